// Timing the page's one worker, and a Python peer on one thread, in the same run.
import { execFileSync } from "node:child_process";
import { expect } from "../tests/browser/harness.js";

/** Gives the page one worker, and has it note the seconds from each task's request to its reply. */
export async function timeTasks(page) {
  await page.addInitScript(() => {
    Object.defineProperty(navigator, "hardwareConcurrency", { value: 1 });
    window.taskSeconds = [];
    const post = Worker.prototype.postMessage;
    Worker.prototype.postMessage = function (message, buffers) {
      const start = performance.now();
      const note = () => (window.taskSeconds[message.Run.task] = (performance.now() - start) / 1000);
      if (message.Run) this.addEventListener("message", note, { once: true });
      post.call(this, message, buffers);
    };
  });
  return () => page.evaluate(() => window.taskSeconds);
}

/** The JSON that a Python script prints. OpenBLAS gets one thread and picks its own best kernel. */
export function python(...words) {
  const env = { ...process.env, OPENBLAS_NUM_THREADS: "1", OPENBLAS_CORETYPE: undefined, OPENBLAS_L2_SIZE: undefined };
  return JSON.parse(execFileSync("python3", words, { env }));
}

export function expectRatio(job, ours, theirs, target) {
  console.log(`${job}: ${(1000 * ours).toFixed(1)} ms against ${(1000 * theirs).toFixed(1)} ms, ${(theirs / ours).toFixed(1)}× (target ${target}×)`);
  expect.soft(theirs / ours).toBeGreaterThanOrEqual(target);
}
