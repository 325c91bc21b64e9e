// The bearing test and PLS in the page, beside their peers. Both sides report their best of several.
import { readFileSync } from "node:fs";
import { expect, open, publicData, savedReport, test, textFile, visit } from "../tests/browser/harness.js";
import { expectRatio, python, timeTasks } from "./timing.js";

/** Opens the files three times with a recipe, and gives each task's best time and the last report. */
async function measure(page, route, folder, names, recipe) {
  const seconds = await timeTasks(page);
  await visit(page, route);
  const runs = [];
  for (const seed of [1, 2, 3]) {
    const files = names.map((name) => textFile(name, readFileSync(`${folder}/${name}`)));
    await open(page, [...files, textFile("recipe.json", JSON.stringify({ bearings_recipe: 1, seed, ...recipe }))]);
    runs.push(await seconds());
  }
  return [runs[0].map((_, task) => Math.min(...runs.map((run) => run[task]))), await savedReport(page)];
}

test("published bearing test, 30,000 bins and 101 shifts", async ({ page }) => {
  const folder = test.info().outputPath();
  const peer = python("benches/peers.py", "bearing", folder, publicData("../reference/bearing.py"));
  const recipe = { analysis: { cells: { surrogates: 101, only: ["bearing"] } }, import: { arena: "circle:0,0,5000" } };
  const [seconds, report] = await measure(page, "cells", folder, ["tracking.csv", "spikes.csv"], recipe);
  expect(report.recordings[0].bins).toBe(30_000);
  peer.f.forEach((f, i) => expect(Math.abs(report.cells[0].bearing.f[i] - f)).toBeLessThan(1e-6));
  expectRatio("First cell, with binning and design", seconds[0], peer.first, 1);
  expectRatio("Each further cell", Math.min(...seconds.slice(1, report.cells.length)), peer.each, 1);
});

test("PLS, 54 × 7,639, K = 30, leave-one-out", async ({ page }) => {
  const folder = test.info().outputPath();
  const peer = python("benches/peers.py", "pls", folder);
  const [seconds, report] = await measure(page, "voxels", folder, ["table.csv"], { analysis: { decode: { permutations: 0 } } });
  peer.scores.flat().forEach((score, i) => expect(Math.abs(report.scores.flat()[i] - score)).toBeLessThan(1e-6));
  expectRatio("Leave-one-out, with the products", seconds[0], peer.seconds, 10);
});
