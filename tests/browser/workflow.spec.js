// It needs no browser, but shares the harness and the tools that these tests have.
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { bearings, expect, fixture, test } from "./harness.js";

test("the Snakemake workflow gives the unsharded report", () => {
  const [cwd, recipe, inputs] = [
    test.info().outputPath(),
    resolve(fixture("recipes/v1-scans.json")),
    resolve(fixture("scans")),
  ];
  const settings = Object.entries({
    recipe,
    inputs,
    shards: 3,
    out: "my results",
    bearings: process.env.BEARINGS_COMMAND,
  });
  mkdirSync(cwd, { recursive: true });
  execFileSync(
    "snakemake",
    [
      "--snakefile",
      resolve("workflow/Snakefile"),
      "--cores",
      "2",
      "--config",
      ...settings.map((pair) => pair.join("=")),
    ],
    { cwd, stdio: "pipe" },
  );
  expect(JSON.parse(readFileSync(`${cwd}/my results/report.json`))).toEqual(bearings("run", recipe, inputs));
});
