// The six-phase task in the page, beside a dense numpy loop over the same simulated time.
import { bearings, button, expect, open, savedReport, test, textFile, visit } from "../tests/browser/harness.js";
import { expectRatio, python, timeTasks } from "./timing.js";

const STEP = 0.002;

for (const [noise, level, target] of [["death", 1, 10], ["death", 7, 10], ["weight_noise", 5, 5], ["weight_noise", 30, 5]]) {
  test(`the task with ${level}% ${noise}`, async ({ page }) => {
    const peer = python("benches/dense_ring.py");
    expect(Math.abs(peer.turned_deg - bearings("ring", "turn", "--speed", "60", "--seconds", "2").turned_deg)).toBeLessThan(2);
    const seconds = await timeTasks(page);
    await visit(page, "ring/lab");
    await button(page, "Task, own noise").click();
    const analysis = { ring_lab: { experiment: "task", settings: { [noise]: level }, agents: 5, trials: 30 } };
    await open(page, textFile("recipe.json", JSON.stringify({ bearings_recipe: 1, analysis })));
    const { trials } = await savedReport(page);
    expect(trials).toHaveLength(150);
    const simulated = trials.reduce((sum, trial) => sum + trial.phase_end_s[5], 0);
    const ours = (await seconds()).slice(0, 5).reduce((sum, task) => sum + task);
    console.log(`Per 2 ms: ${((1e6 * ours * STEP) / simulated).toFixed(2)} µs against ${(1e6 * peer.step).toFixed(1)} µs`);
    expectRatio(`150 trials, ${level}% ${noise}`, ours, (peer.step * simulated) / STEP, target);
  });
}
