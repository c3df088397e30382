/**
 * Draws the tokens of a lesson.
 *
 * Invariant: a lesson may be a stranger's text. It never becomes markup: each element is made here, from a fixed
 * list, and the only attributes taken from the text are an address that has passed a test, a number and plain words.
 */

import { type ComponentChildren, h } from "preact";
import { Maths } from "../math/Maths";
import { Scroller } from "../ui/Scroller";
import { pretty } from "./notation";
import { parseInline, type Token } from "./parser";

const PLAIN = new Set("p ul li blockquote em strong s thead tbody tr th td h2 h3 h4 h5 h6".split(" "));
const FOLLOWABLE = /^(?:https?:\/\/|mailto:|#)/i;
/** A picture inside the text. Any other would have to be fetched. */
const INLINE_PICTURE = /^data:image\/(?:png|gif|jpeg|webp);/;
/** Emphasis can nest without end, and drawing recurses. */
const MOST_DEPTH = 40;

/** What stands in place of a fence, if it is a live block. */
type Live = (fence: Token) => ComponentChildren;

function link(address: string, children: ComponentChildren) {
  if (!FOLLOWABLE.test(address)) return children;
  const away = address.startsWith("#") ? {} : { target: "_blank", rel: "noopener noreferrer" };
  return (
    <a href={address} {...away}>
      {children}
    </a>
  );
}

export function Listing({ text }: { text: string }) {
  return (
    <Scroller label="Code" class="listing">
      <pre>{text}</pre>
    </Scroller>
  );
}

function leaf(token: Token, live?: Live): ComponentChildren {
  switch (token.type) {
    case "inline":
      return draw(token.children ?? []);
    case "maths":
      return <Maths text={pretty(token.content)} />;
    case "code_inline":
      return <code>{token.content}</code>;
    case "fence":
    case "code_block":
      return live?.(token) ?? <Listing text={token.content} />;
    case "softbreak":
      return " ";
    case "hardbreak":
      return <br />;
    case "hr":
      return <hr />;
    case "image": {
      const source = String(token.attrGet("src"));
      if (INLINE_PICTURE.test(source)) return <img src={source} alt={token.content} />;
      return link(source, `[Picture not loaded: ${token.content || source}]`);
    }
    default:
      return token.content;
  }
}

function branch(token: Token, children: ComponentChildren[]): ComponentChildren {
  switch (token.tag) {
    case "a":
      return link(String(token.attrGet("href")), children);
    case "ol":
      return <ol start={Number(token.attrGet("start") ?? 1)}>{children}</ol>;
    case "h1":
      return <h2>{children}</h2>;
    case "table":
      return (
        <Scroller label="Table">
          <table class="ruled">{children}</table>
        </Scroller>
      );
    default:
      return PLAIN.has(token.tag) && !token.hidden ? h(token.tag, null, children) : children;
  }
}

export function draw(tokens: readonly Token[], live?: Live): ComponentChildren[] {
  const open: { token: Token; before: ComponentChildren[] }[] = [];
  let drawn: ComponentChildren[] = [];
  let depth = 0;
  for (const token of tokens) {
    const isTooDeep = Math.max(depth, depth + token.nesting) > MOST_DEPTH;
    depth += token.nesting;
    if (token.nesting === 0) drawn.push(leaf(token, live));
    else if (isTooDeep) continue;
    else if (token.nesting === 1) {
      open.push({ token, before: drawn });
      drawn = [];
    } else {
      const { token: opener, before } = open.pop() ?? { token, before: [] };
      before.push(branch(opener, drawn));
      drawn = before;
    }
  }
  return drawn;
}

/** One line of Markdown. */
export function Inline({ text }: { text: string }) {
  return <>{draw(parseInline(text))}</>;
}
