// How the page's time and memory grow with the workers and with the job.
import { test } from "../tests/browser/harness.js";
import * as jobs from "./jobs.js";
import { expectAtMost, inPage } from "./timing.js";

for (const [name, job] of [
  ["verdicts", () => jobs.verdict(16, 12_000)],
  ["orientation task", () => jobs.task({ death: 7 }, 8)],
]) {
  test(`two workers: ${name}`, async ({ browser, baseURL }) => {
    const files = job();
    const [one, two] = [await inPage(browser, baseURL, ...files, 1), await inPage(browser, baseURL, ...files, 2)];
    expectAtMost(
      `Two workers' share of one's time, ${name} (${(one.seconds / two.seconds).toFixed(2)}×)`,
      two.seconds / one.seconds,
      1 / 1.7,
    );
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
