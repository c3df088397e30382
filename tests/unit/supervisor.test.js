import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { Supervisor } from "../../www/engine/supervisor.ts";

const done = (value) => ({ kind: "done", value });
const CANCELLED = { kind: "cancelled" };

/** A supervisor whose workers take a request's `millis`, and then do as it says. */
function supervised(compile = async () => ({ millis: 0 }), hasThreads = false) {
  const workers = [];
  const spawn = () => {
    const worker = {
      terminate: vi.fn(),
      postMessage({ millis, value, spent, error }) {
        const reply = () => worker.onmessage({ data: { outcome: done(value), spent } });
        setTimeout(error ? () => worker.onerror({ message: error, preventDefault() {} }) : reply, millis);
      },
    };
    workers.push(worker);
    return worker;
  };
  return { supervisor: new Supervisor({ spawn, compile, hasThreads }), workers };
}

async function settled(...promises) {
  await vi.runAllTimersAsync();
  return Promise.all(promises);
}

const quick = (value) => ({ millis: 5, value });
const ENDLESS = { millis: 1e9, value: "late" };

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

test("requests run in order on one worker", async () => {
  const { supervisor, workers } = supervised();
  expect(await settled(supervisor.run(quick(1)), supervisor.run(quick(2)))).toEqual([done(1), done(2)]);
  expect(workers).toHaveLength(1);
});

test("a quick request that is superseded keeps its worker, and its answer reaches nobody", async () => {
  const { supervisor, workers } = supervised();
  const running = supervisor.run(quick(1), { lane: "verdict" });
  await vi.advanceTimersByTimeAsync(2);
  const others = [2, 3].map((value) => supervisor.run(quick(value), { lane: "verdict" }));
  expect(await settled(running, ...others)).toEqual([CANCELLED, CANCELLED, done(3)]);
  expect(workers).toHaveLength(1);
});

test("an abort answers at once, and the requests behind it run on a new worker", async () => {
  const { supervisor, workers } = supervised();
  const controller = new AbortController();
  const running = supervisor.run(ENDLESS, { signal: controller.signal });
  const next = supervisor.run(quick(2));
  await vi.advanceTimersByTimeAsync(50);
  controller.abort();
  expect(await running).toEqual(CANCELLED);
  expect(await settled(next)).toEqual([done(2)]);
  expect(workers.map(({ terminate }) => terminate.mock.calls.length)).toEqual([1, 0]);
});

test.each([
  ["time", ENDLESS],
  ["crash", { millis: 1, error: "unreachable" }],
])("after a failure of kind %s the next request is answered", async (cause, request) => {
  const { supervisor, workers } = supervised();
  const outcomes = await settled(supervisor.run(request, { seconds: 1 }), supervisor.run(quick(2)));
  expect(outcomes).toMatchObject([{ kind: "failed", cause }, done(2)]);
  expect(workers[0].terminate).toHaveBeenCalled();
});

test("a worker with threads is told to stop them before it is terminated", async () => {
  const { supervisor, workers } = supervised(undefined, true);
  const running = supervisor.run(ENDLESS);
  await vi.advanceTimersByTimeAsync(50);
  workers[0].postMessage = vi.fn();
  supervisor.cancel();
  const next = supervisor.run(quick(2));
  await vi.advanceTimersByTimeAsync(1000);
  expect(await Promise.all([running, next])).toEqual([CANCELLED, done(2)]);
  expect(workers[0].postMessage.mock.calls).toEqual([["stop"]]);
  expect(workers[0].terminate).not.toHaveBeenCalled();
  await vi.advanceTimersByTimeAsync(10_000);
  expect(workers.map(({ terminate }) => terminate.mock.calls.length)).toEqual([1, 0]);
});

test("a worker that says it is spent is replaced, and its answer stands", async () => {
  const { supervisor, workers } = supervised();
  const outcomes = await settled(supervisor.run({ ...quick(1), spent: true }), supervisor.run(quick(2)));
  expect(outcomes).toEqual([done(1), done(2)]);
  expect(workers).toHaveLength(2);
});

test("a failed download fails the waiting requests, and the next one tries again", async () => {
  const compile = vi.fn().mockRejectedValueOnce(new Error("offline")).mockResolvedValue({ millis: 0 });
  const { supervisor } = supervised(compile);
  const outcomes = await settled(supervisor.run(quick(1)), supervisor.run(quick(2)));
  expect(outcomes).toMatchObject([{ cause: "load" }, { cause: "load" }]);
  expect(await settled(supervisor.run(quick(3)))).toEqual([done(3)]);
});
