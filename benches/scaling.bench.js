// How the page's time and memory grow with the workers and with the job.
import { test } from "../tests/browser/harness.js";
import * as jobs from "./jobs.js";
import { expectAtMost, inPage } from "./timing.js";

for (const [name, job] of [
  ["verdicts", () => jobs.verdict(16, 12_000)],
  ["orientation task", () => jobs.task({ death: 7 }, 8)],
]) {
  test(`two workers: ${name}`, async ({ browser, baseURL }) => {
    const [files, seconds] = [job(), { 1: [], 2: [] }];
    // In turns, since a shared machine's speed drifts.
    for (const workers of [1, 2, 1, 2])
      seconds[workers].push((await inPage(browser, baseURL, ...files, workers)).seconds);
    const [one, two] = [1, 2].map((workers) => Math.min(...seconds[workers]));
    expectAtMost(`Two workers' share of one's time, ${name} (${(one / two).toFixed(2)}×)`, two / one, 1 / 1.7);
  });
}

for (const [name, scales] of [
  ["bearing", [0.1, 1]],
  ["pls", [1, 10]],
  ["svm", [1, 10]],
  ["encode", [0.1, 1]],
]) {
  test(`ten times the size: ${name}`, async ({ browser, baseURL }) => {
    const [small, large] = [
      await inPage(browser, baseURL, ...jobs[name](scales[0])),
      await inPage(browser, baseURL, ...jobs[name](scales[1])),
    ];
    for (const measure of ["seconds", "megabytes"])
      expectAtMost(`Growth in ${measure}, ${name}`, large[measure] / small[measure], 10);
  });
}
