/** The foot of the page: the credit, whether the site works offline, and the licences. */

import { canMend, mendOffline, type Offline } from "../engine/offline";

function readiness({ isReady, trouble, hasZ3, upgradeTrouble }: Offline): string {
  if (isReady === undefined) return "Getting ready for offline use…";
  if (!isReady) return `Not ready for offline use: ${trouble}.`;
  const ready = `Ready for offline use, ${hasZ3 ? "with" : "except"} z3.`;
  return upgradeTrouble ? `${ready} A newer release could not be fetched: ${upgradeTrouble}.` : ready;
}

export function Foot({ offline }: { offline: Offline }) {
  return (
    <footer class="small muted stack tight">
      <p>
        The procedure is that of Daisuke Kimura and Makoto Tatsuta,{" "}
        <cite>Decision Procedure for Entailment of Symbolic Heaps with Arrays</cite> (APLAS 2017), with three
        repairs. Everything runs in your browser.
      </p>
      <p class="row spread">
        {import.meta.env.PROD && (
          <span>
            <span id="offline">{readiness(offline)}</span>{" "}
            {canMend(offline) && (
              <button type="button" class="link" onClick={mendOffline}>
                Fetch again
              </button>
            )}
          </span>
        )}
        <a class="link" href="notices.txt" target="_blank" rel="noopener">
          Licences
        </a>
      </p>
    </footer>
  );
}
