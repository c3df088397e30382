// Compiles a WebAssembly module once, for all the workers that will ever run it.

export type Compile = () => Promise<WebAssembly.Module>;

/** Compiling a stream needs this type, and not every host knows it. */
export function compileStream(body: ReadableStream): Promise<WebAssembly.Module> {
  const headers = { "content-type": "application/wasm" };
  return WebAssembly.compileStreaming(new Response(body, { headers }));
}

/** A function that gives the module. After a failure, its next call tries again. */
export function once(compile: Compile): Compile {
  let module: Promise<WebAssembly.Module> | undefined;
  return () => {
    module ??= compile().catch((error: unknown) => {
      module = undefined;
      throw error;
    });
    return module;
  };
}

async function download(url: string, cache: RequestCache): Promise<WebAssembly.Module> {
  const response = await fetch(url, { cache });
  if (!response.ok || !response.body) throw new Error(`the host answered ${response.status}`);
  return compileStream(response.body).catch((error: unknown) => {
    const isPage = response.headers.get("content-type")?.includes("html");
    throw isPage ? new Error("the host sent a page in its place") : error;
  });
}

/** The browser's own cache may hold a damaged copy, and the second attempt goes past it. */
export function moduleAt(url: string): Compile {
  return once(() => download(url, "default").catch(() => download(url, "reload")));
}
