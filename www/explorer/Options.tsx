/** How to decide: the solver, the method, the two switches and the time limit. */

import type { Settings } from "../state/settings";

interface Props {
  settings: Settings;
  onChange: (patch: Partial<Settings>) => void;
}

const SOLVERS = { cooper: "Cooper", z3: "z3", both: "Both" };
const METHODS = { auto: "Automatic", translation: "Translation P", direct: "Direct" };
const SECONDS = [1, 3, 10, 30, 60, 300];

export function TimeLimit({ settings: { seconds }, onChange }: Props) {
  // A link may carry a limit that the list lacks.
  const limits = [...new Set([...SECONDS, seconds])].sort((a, b) => a - b);
  return (
    <span class="row">
      <label for="time-limit">Time limit</label>
      <select
        id="time-limit"
        value={seconds}
        onChange={(event) => onChange({ seconds: Number(event.currentTarget.value) })}
      >
        {limits.map((limit) => (
          <option value={limit}>{limit} s</option>
        ))}
      </select>
    </span>
  );
}

export function Options({ settings, onChange }: Props) {
  return (
    <div class="options">
      <span class="row" role="radiogroup" aria-labelledby="solver">
        <span id="solver">Solver</span>
        <span class="segments">
          {Object.entries(SOLVERS).map(([solver, name]) => (
            <label>
              <input
                type="radio"
                name="solver"
                checked={settings.solver === solver}
                onChange={() => onChange({ solver: solver as Settings["solver"] })}
              />
              {name}
            </label>
          ))}
        </span>
      </span>
      <span class="row">
        <label for="method">Method</label>
        <select
          id="method"
          value={settings.method}
          onChange={(event) => onChange({ method: event.currentTarget.value as Settings["method"] })}
        >
          {Object.entries(METHODS).map(([method, name]) => (
            <option value={method}>{name}</option>
          ))}
        </select>
      </span>
      <TimeLimit settings={settings} onChange={onChange} />
    </div>
  );
}

export function Switches({ settings, onChange }: Props) {
  const names = { frame: "Frame rule F", prune: "Pruning U" };
  return (
    <div class="options">
      {(["frame", "prune"] as const).map((key) => (
        <label class="switch">
          <input
            type="checkbox"
            checked={settings[key]}
            onChange={() => onChange({ [key]: !settings[key] })}
          />
          {names[key]}
        </label>
      ))}
    </div>
  );
}
