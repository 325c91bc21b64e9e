// How the page's time and memory grow with the workers and with the job.
import { expect, savedReport, test } from "../tests/browser/harness.js";
import * as jobs from "./jobs.js";
import { expectAtMost, inPage, runCommand, timedPage } from "./timing.js";

// A shared machine's speed changes from second to second, so one worker and two take turns, and their
// times are added up. The best of each would compare one lucky core with two.
const ROUNDS = 10;

for (const [name, job, target] of [
  ["verdicts", () => jobs.verdict(16, 12_000), 1.7],
  ["orientation task", () => jobs.task({ death: 7 }, 8), 1.7],
  ["PLS permutations", () => jobs.pls(1, 1000), 1.7],
  // These two are too short for the target. docs/benchmarks.md gives the arithmetic.
  ["bearing test", () => jobs.bearing()],
  ["encoding", () => jobs.encode()],
]) {
  test(`two workers: ${name}`, async ({ browser, baseURL }) => {
    const files = job();
    const pages = [await timedPage(browser, baseURL, 1), await timedPage(browser, baseURL, 2)];
    // The first run also starts the workers and compiles their code.
    for (const { run } of pages) await run(...files, 0);
    const total = { page: [0, 0], command: [0, 0], idle: [0, 0] };
    for (let seed = 1; seed <= ROUNDS; seed++) {
      for (const side of seed % 2 ? [0, 1] : [1, 0]) {
        const { seconds, idle } = await pages[side].run(...files, seed);
        total.page[side] += seconds / ROUNDS;
        total.idle[side] += idle / ROUNDS;
        total.command[side] += runCommand(...files, seed, side + 1).seconds / ROUNDS;
      }
    }
    expect(await savedReport(pages[1].page)).toEqual(await savedReport(pages[0].page));
    for (const { page } of pages) await page.close();
    const gain = ([one, two]) => `${one.toFixed(2)} s to ${two.toFixed(2)} s, ${(one / two).toFixed(2)}×`;
    console.log(
      `Two workers, ${name} | page ${gain(total.page)}, one idle for ${total.idle[1].toFixed(2)} s` +
        ` | command ${gain(total.command)}`,
    );
    if (target) expect(total.page[0] / total.page[1]).toBeGreaterThanOrEqual(target);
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
