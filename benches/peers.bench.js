// Each job in the page on one worker, in the command on one thread, and in its Python peer.
import { bearings, expect, test } from "../tests/browser/harness.js";
import * as jobs from "./jobs.js";
import { compare, expectClose, inCommand, inPage, python } from "./timing.js";

async function race({ browser, baseURL }, [folder, recipe], peer) {
  return {
    page: await inPage(browser, baseURL, folder, recipe),
    command: inCommand(folder, recipe),
    peer: peer && python("benches/peers.py", peer, folder),
  };
}

test("published bearing test", async ({ browser, baseURL }) => {
  const all = await race({ browser, baseURL }, jobs.bearing(), "bearing");
  expect(all.page.report.recordings[0].bins).toBe(30_000);
  expectClose(
    all.page.report.cells.flatMap((cell) => cell.bearing.f),
    all.peer.answers,
    1e-6,
  );
  compare("Bearing test, 40 cells × 30,000 bins × 101 shifts", all, 5);
});

test("PLS", async ({ browser, baseURL }) => {
  const all = await race({ browser, baseURL }, jobs.pls(), "pls");
  expectClose(all.page.report.scores.flat(), all.peer.answers, 1e-6);
  // The second task only gives the picture of the components, which the peer does not make.
  all.page.seconds = all.page.first;
  compare("PLS, 54 × 7,639, K = 30, leave-one-out", all, 50);
});

test("nested SVM", async ({ browser, baseURL }) => {
  const all = await race({ browser, baseURL }, jobs.svm(), "svm");
  // Both solvers stop at a tolerance of 0.001.
  expectClose(all.page.report.scores.flat(), all.peer.answers, 0.01);
  compare("Nested SVM, 160 × 1,000", all, 100);
});

test("encoding model", async ({ browser, baseURL }) => {
  const all = await race({ browser, baseURL }, jobs.encode(), "encode");
  const [ours, theirs] = [all.page.report.widths, (place) => all.peer.answers.filter((_, i) => i % 2 === place)];
  expectClose(
    ours.map((width) => width.mean_r),
    theirs(0),
    1e-6,
  );
  // Each side draws its own 500 shuffles. This is the standard error of the difference in one voxel's Z.
  theirs(1).forEach((z, width) => expectClose([ours[width].mean_z], [z], Math.sqrt((2 + z * z) / 500)));
  compare("Encoding, 10,000 voxels, 8 widths, 500 shuffles", all, 1);
});

for (const [noise, level, target] of [
  ["death", 7, 20],
  ["weight_noise", 15, 10],
]) {
  test(`orientation task with ${noise}`, async ({ browser, baseURL }) => {
    const [all, dense] = [
      await race({ browser, baseURL }, jobs.task({ [noise]: level })),
      python("benches/dense_ring.py"),
    ];
    expectClose([bearings("ring", "turn", "--speed", "60", "--seconds", "2").turned_deg], [dense.turned_deg], 2);
    // The dense loop takes as long for every step of 2 ms, so it need not run them all.
    const steps = all.page.report.trials.reduce((sum, trial) => sum + trial.phase_end_s[5], 0) / 0.002;
    compare(
      `Task, 120 trials, ${level}% ${noise} (peer ${(1e6 * dense.step).toFixed(0)} µs a step)`,
      { ...all, peer: { seconds: steps * dense.step } },
      target,
    );
  });
}
