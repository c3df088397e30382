/** The box that holds a view's answer. Its text starts with the answer's one word. */

import type { ComponentChildren } from "preact";
import { Icon } from "../../ui/Icon";
import type { Form } from "../views";
import "./verdict.css";

const HEADS = {
  valid: "Valid",
  invalid: "Invalid",
  unknown: "Unknown",
  error: "Error",
  waiting: "Checking…",
};

/** A lone formula counts as valid if some state satisfies it. */
const FORMULA_HEADS = { ...HEADS, valid: "Satisfiable", invalid: "Unsatisfiable" };

export const headOf = (kind: keyof typeof HEADS, form: Form | undefined) =>
  (form?.question === "formula" ? FORMULA_HEADS : HEADS)[kind];

interface Props {
  /** Without a kind there is no answer and none is coming. */
  kind?: keyof typeof HEADS | undefined;
  form?: Form | undefined;
  /** A page has one live status; the others, as in a lesson, pass false. */
  live?: boolean | undefined;
  /** Buttons, which stand outside what is announced. */
  actions?: ComponentChildren;
  children?: ComponentChildren;
}

export function Status({ kind, form, live = true, actions, children }: Props) {
  return (
    <div class={`status tone-${kind && kind !== "waiting" ? kind : "plain"}`}>
      {kind && (
        <span class="status-badge">
          <Icon name={kind} />
        </span>
      )}
      <div class="status-text" role={live ? "status" : undefined}>
        {kind && <strong class="status-head">{headOf(kind, form)} </strong>}
        {children}
      </div>
      {actions}
    </div>
  );
}
