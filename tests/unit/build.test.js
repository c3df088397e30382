// What the build promises before it starts, and what it adds to the product.

import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseAst } from "vite";
import { expect, test } from "vitest";
import { RANGE, refusal, satisfies } from "../../scripts/node-version.mjs";
import { packageNotices, siteNotices, workIn } from "../../scripts/notices.mjs";
import { ROOT } from "../../scripts/system.mjs";
import config from "../../vite.config.js";

const read = (...path) => readFileSync(join(ROOT, ...path), "utf8");
const syntaxOf = (...path) => JSON.stringify(parseAst(read(...path)));

const ACCEPTED = ["20.19.0", "20.20.2", "22.12.0", "24.0.0", "27.3.1"];

test("the versions of Node that are accepted are ones that the tools support", () => {
  for (const version of ["12.22.9", "18.20.4", "20.18.3", "21.7.3", "22.0.0", "22.11.0", "23.5.0"]) {
    expect(refusal(version)).toContain(`Node ${version}`);
  }
  const tools = ["vite", "vitest", "rolldown", "@playwright/test", "typescript"];
  const ranges = tools.map((name) => JSON.parse(read("node_modules", name, "package.json")).engines.node);
  for (const version of ACCEPTED) {
    expect([RANGE, ...ranges].filter((range) => !satisfies(version, range))).toEqual([]);
  }
});

test("every command gives a wrong version of Node one line, and starts nothing", () => {
  const pretend = `data:text/javascript,Object.defineProperty(process.versions, "node", { value: "22.11.0" })`;
  for (const script of Object.values(JSON.parse(read("package.json")).scripts)) {
    const words = ["--import", pretend, ...script.split(" ").slice(1)];
    const { status, stdout, stderr } = spawnSync(process.execPath, words, {
      cwd: ROOT,
      encoding: "utf8",
      env: { PATH: "" },
    });
    expect({ status, stdout }).toEqual({ status: 1, stdout: "" });
    expect(stderr).toMatch(
      /^heapfold: this is Node 22\.11\.0, and the build needs Node 20 from 20\.19, .*\n$/,
    );
  }
});

test("what turns an old Node or browser away is in a syntax that it reads", () => {
  for (const name of ["run.mjs", "node-version.mjs"]) {
    expect(syntaxOf("scripts", name)).not.toMatch(/ChainExpression|AwaitExpression|"\?\?/);
  }
  const later = /Arrow|Template|Chain|Spread|Pattern|ForOf|"(const|let|\?\?)"|"param":null/;
  expect(syntaxOf("www", "public", "browser-check.js")).not.toMatch(later);
});

test("the docs and the page name the browsers that the build is for", () => {
  expect(config.build.target).toHaveLength(3);
  for (const target of config.build.target) {
    const named = new RegExp(target.replace(/\d/, " $&"), "i");
    expect(read("docs", "hosting.md")).toMatch(named);
    expect(read("www", "public", "browser-check.js")).toMatch(named);
  }
});

test("the notices name every dependency that is shipped, with its text, and none that only builds", () => {
  const [site, npm] = [siteNotices(), packageNotices()];
  for (const name of Object.keys(JSON.parse(read("package.json")).dependencies)) {
    expect(site).toContain(`npm package ${name} `);
  }
  expect(site).toContain(read("node_modules", "entities", "LICENSE").trim());
  expect(site).toContain(read("www", "fonts", "OFL.txt").trim().split(/\r?\n/).at(-1));
  for (const text of [site, npm]) {
    for (const name of ["num-bigint", "pest", "serde", "wasm-bindgen"])
      expect(text).toContain(`crate ${name} `);
    expect(text).not.toMatch(/crate (clap|fastrand|syn) |npm package vitest/);
    expect(text).not.toContain(ROOT);
  }
  expect(JSON.parse(read("pkg", "package.json")).files).toContain("NOTICES.txt");
});

test("a dependency with no licence file stops the build", () => {
  const folder = mkdtempSync(join(tmpdir(), "heapfold-"));
  expect(() => workIn("crate bare", folder)).toThrow(/crate bare has no licence file/);
  rmSync(folder, { recursive: true });
});
