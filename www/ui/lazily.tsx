/** A component whose code is fetched when it is first shown. */

import type { FunctionComponent } from "preact";
import { useAnswer } from "./useAnswer";

export function lazily<Props extends object>(
  load: () => Promise<FunctionComponent<Props>>,
): FunctionComponent<Props> {
  let Loaded: FunctionComponent<Props> | undefined;
  return (props) => {
    const { error } = useAnswer("code", async () => {
      Loaded ??= await load();
    });
    if (Loaded) return <Loaded {...props} />;
    if (error === undefined) return null;
    return (
      <p class="note tone-unknown">
        This part of the page could not be fetched. Reload to try again; your text is kept.
      </p>
    );
  };
}
