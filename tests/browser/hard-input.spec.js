// The limits, and text that must stay text.

import { expectNoSidewaysScroll, explore, stage, star, step, tab } from "./explorer-handles.js";
import { expect, linkTo, test } from "./fixtures.js";
import { button, editor, paste, status, VALID } from "./handles.js";

const nested = (depth) => `${"(".repeat(depth)}x -> 1${")".repeat(depth)} |- Array(x, x)`;
const numeral = (digits) => `${"9".repeat(digits)} -> ${"8".repeat(digits)} |- emp`;
const atoms = (count) => `${star(count, (x) => `${x} -> 0`)} |- emp`;

/** The browser takes minutes to type a megabyte into a field; a paste is the editor's own work. */
function pasteEvent(field, text) {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text/plain", text);
  field.dispatchEvent(new ClipboardEvent("paste", { clipboardData, cancelable: true, bubbles: true }));
}

test("past each limit the error names it, and the page goes on", async ({ page }) => {
  await page.goto("./");
  for (const [text, limit] of [
    [nested(201), /200/],
    [nested(20_000), /200/],
    [numeral(1001), /1,?000 digits/],
    [atoms(1001), /1,?000 atoms/],
    [`x -> 0${" + 1".repeat(1 << 18)} |- emp`, /1 MiB/],
  ]) {
    await editor(page).press("ControlOrMeta+a");
    await editor(page).evaluate(pasteEvent, text);
    await expect(status(page)).toHaveText(/^Error/);
    await expect(status(page)).toHaveText(limit);
    await paste(page, VALID);
    await expect(status(page)).toHaveText(/^Valid/);
  }
});

test("just below the limits the steps are drawn, and what is shortened says so", async ({ page }) => {
  await explore(page, nested(199));
  await expect(status(page)).toHaveText(/^Valid/);
  await paste(page, numeral(1000));
  const countermodel = page.getByRole("region", { name: "Countermodel" });
  await expect(countermodel.getByRole("img")).toContainText("(1,000 digits)");
  await countermodel.getByText("As text").click();
  await expect(countermodel.locator("pre")).toHaveText(`${"9".repeat(1000)} ↦ ${"8".repeat(1000)}`);
  await expect(step(page)).toContainText("more characters");
  await expectNoSidewaysScroll(page);
});

test("a pane that takes long can be stopped, and asked again", async ({ page }) => {
  const cells = star(14, (x) => `${x} -> 0`);
  await page.goto(linkTo(`${cells} |- ${cells}`, "&frame=off&prune=off&seconds=600"));
  await tab(page, "Frame").click();
  await expect(stage(page)).toContainText("F is switched off");
  await tab(page, "Unfold").click();
  await stage(page).getByRole("button", { name: "Stop" }).click();
  await expect(stage(page)).toContainText("You cancelled it");
  await button(page, "Try again").click();
  await expect(button(page, "Stop")).toBeVisible();
  await paste(page, VALID);
  await expect(step(page)).toContainText("(Arr↦)");
});

test("no name, comment or error becomes markup, and odd names keep their meaning", async ({ page }) => {
  const markup = '<img src="x" class="injected"><script>window.ran = true</script>';
  const names = ["__proto__", "constructor", "and", "div", "assert", "z", "z₁", "x'", "script"];
  const facts = names.map((name, index) => `${name} = ${index + 1}`).join(" & ");
  await explore(
    page,
    `// ${markup}\n${facts} & Array(z, z) |- z -> __proto__ | Ex img. 0<img & img>div & z -> img`,
  );
  const store = names.map((name, index) => `${name} is ${index + 1}`).join(", ");
  await expect(page.getByRole("region", { name: "Countermodel" }).getByRole("img")).toHaveAccessibleName(
    new RegExp(store),
  );
  await expect(step(page)).toContainText("z ↦ zz₁");
  await tab(page, "Formula").click();
  await expect(stage(page)).toContainText("∃img.");
  await paste(page, `x -> 1 |- ${markup}`);
  await expect(status(page)).toHaveText(/^Error/);
  await expect(page.locator("main :is(img, script, .injected)")).toHaveCount(0);
});
