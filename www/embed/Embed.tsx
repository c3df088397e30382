/** The compact view for an iframe. It needs no cross-origin isolation, no storage and no service worker. */

import { useState } from "preact/hooks";
import type { StageName } from "../explorer/stages/Pipeline";
import { WithoutP } from "../explorer/stages/WithoutP";
import { isForP } from "../explorer/views";
import type { ViewProps } from "../state/session";
import { Fold } from "../ui/Fold";
import { lazily } from "../ui/lazily";
import { LiveText } from "./LiveText";

const Pipeline = lazily(async () => (await import("../explorer/stages/Pipeline")).Pipeline);

export function Embed({ session, state: { settings } }: ViewProps) {
  const [stage, setStage] = useState<StageName>("unfolding");
  const whole = session.link({ embed: false });
  return (
    <div class="stack tight">
      <h1 class="unseen">heapfold</h1>
      <LiveText live settings={settings} onEdit={(patch) => session.edit(patch)}>
        {({ subject, reply }) =>
          subject?.form && !isForP(subject) ? (
            <WithoutP form={subject.form} />
          ) : (
            subject && (
              <Fold summary="Step by step" open={settings.step.length > 0}>
                <h2 class="unseen">Steps</h2>
                <div class="stack">
                  <Pipeline
                    key={subject.text}
                    {...{ subject, reply, stage }}
                    onStage={setStage}
                    exact={settings.exact}
                    onExact={(exact) => session.edit({ exact })}
                    step={settings.step.join(".")}
                    onStep={(path) => session.edit({ step: path.split(".") })}
                  />
                </div>
              </Fold>
            )
          )
        }
      </LiveText>
      {"url" in whole && (
        <a class="link small embed-origin" href={whole.url} target="_blank" rel="noopener">
          Open in heapfold
        </a>
      )}
    </div>
  );
}
