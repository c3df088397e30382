/** A named section. A lesson shows many cards of one kind, and no two regions of a page may have one name. */

import { type ComponentChildren, createContext } from "preact";
import { useContext } from "preact/hooks";

/** What tells the regions below it from the others, such as ` in exercise 2`. */
export const Whereabouts = createContext("");

interface Props {
  name: string;
  class?: string;
  children: ComponentChildren;
}

export function Region({ name, ...rest }: Props) {
  return <section {...rest} aria-label={name + useContext(Whereabouts)} />;
}
