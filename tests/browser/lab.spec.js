import {
  bearings,
  button,
  drop,
  expect,
  expectFiguresToSave,
  figure,
  fixture,
  headline,
  open,
  pixels,
  publicData,
  saved,
  savedReport,
  settled,
  test,
  textFile,
  visit,
} from "./harness.js";

const findings = (report) => ({ ...report, recipe: null, warnings: null });

async function choose(page, preset) {
  await button(page, preset).click();
  await settled(page);
}

test.beforeEach(async ({ page }) => {
  await visit(page, "ring/lab");
});

test("the single ring collapses at one speed and passes at another", async ({ page }) => {
  await expect(headline(page)).toContainText(
    "single ring's bump collapses with one dead neuron. The three rings' bump completes a lap",
  );
  await expectFiguresToSave(page, 4);
  await page.getByLabel("Turning speed", { exact: true }).fill("60");
  await expect(headline(page)).toContainText("At 60°/s the single ring's bump completes a lap");
});

for (const [preset, command, words] of [
  ["At rest", "rest", "a resting bump strays"],
  ["Resting places", "places", "resting places"],
  ["Getting stuck", "stuck", "get stuck at 10°/s"],
  ["Calibration", "calibrate", "once recalibrated"],
  ["Two noises", "sweep", "the error is largest"],
]) {
  test(`${preset} gives the command's numbers`, async ({ page }) => {
    await choose(page, preset);
    await expect(headline(page)).toContainText(words);
    expect(await savedReport(page)).toEqual(bearings("ring", command));
  });
}

test("the task streams, cancels, runs again, and replays a trial", async ({ page }) => {
  await button(page, "Task by noise").click();
  await expect(headline(page)).toContainText("agents answer");
  await button(page, "Cancel").click();
  await expect(page.getByText("Cancelled.")).toBeVisible();
  await expect(button(page, "Save report")).toBeDisabled();
  await button(page, "Run again").click();
  await settled(page);
  const { trials } = await savedReport(page);
  expect(trials).toHaveLength(4 * 5 * 10);

  await page.getByText("Replay a trial").click();
  await page.getByLabel("Trial", { exact: true }).fill("7");
  await page.getByLabel("Trial", { exact: true }).blur();
  const trial = trials.find(({ agent, trial, settings }) => agent === 1 && trial === 7 && settings.weight_noise === 5);
  await expect(page.locator(".replay .headline")).toContainText(
    new RegExp(`In trial 7, agent 1 .* ${trial.error_deg.toFixed(1)}°`),
  );
  const ring = figure(page, "The ring in the trial");
  await page.getByLabel("Time in the trial").fill("0");
  const first = await pixels(ring);
  await page.getByLabel("Time in the trial").press("End");
  await expect.poll(() => pixels(ring)).not.toBe(first);
});

test("agents take their speeds from a table, and a recipe restores its experiment", async ({ page }) => {
  await choose(page, "Task, own noise");
  await open(page, textFile("speeds.csv", "turn_speed,answer_speed\n88,77\n88,77\n"));
  const report = await savedReport(page);
  expect(Math.round(report.trials[0].movement.answer_speed)).toBe(77);
  await choose(page, "Use stand-in speeds");
  await choose(page, "Calibration");
  await drop(page, [fixture("recipes/v1-ring-lab.json")]);
  await expect(button(page, "Task by noise")).toHaveAttribute("aria-pressed", "true");
  expect(await savedReport(page)).toEqual(bearings("run", fixture("recipes/v1-ring-lab.json")));
});

test("a change of wiring recalibrates, and one that splits the bump is refused", async ({ page }) => {
  await choose(page, "Calibration");
  const before = await savedReport(page);
  await page.getByLabel("Width of inhibition").fill("62");
  await settled(page);
  const after = await savedReport(page);
  expect(Math.abs(after.calibration.coefficients[0] - before.calibration.coefficients[0])).toBeGreaterThan(0.01);
  after.gains.forEach(({ gain }) => expect(Math.abs(gain - 1)).toBeLessThan(0.01));
  await page.getByLabel("Width of inhibition").fill("45");
  await page.getByLabel("Shift of inhibition").fill("95");
  await expect(page.getByRole("alert")).toContainText("single bump");
});

test("a wrong file is refused and the followed headings stay", async ({ page }) => {
  await choose(page, "Follow a path");
  const sentence = await headline(page).textContent();
  await open(page, textFile("notes.csv", "a,b\n1,2\n3,4\n"));
  await expect(page.getByRole("alert")).toContainText("notes.csv: no column is named heading");
  await expect(headline(page)).toHaveText(sentence);
});

test("real headset and scanner headings are followed as by the command", async ({ page }) => {
  const files = [publicData("fmri/nau2020_heading/heading.csv"), publicData("fmri/vr_head_yaw/user1_euler.txt")];
  await choose(page, "Follow a path");
  await open(page, files);
  expect(findings(await savedReport(page))).toEqual(findings(bearings("ring", "follow", ...files)));
  await page.getByLabel("In detail").selectOption("user1_euler");
  await page.getByText("Table: Drift").click();
  const rows = (await saved(page, button(page, "Save Drift as CSV"))).bytes.toString().trim().split("\n");
  expect(rows).toHaveLength(1 + 2 * 6);
});

test("the fit takes a table of errors and draws a region for each group", async ({ page }) => {
  await button(page, "Fit to people").click();
  await expect(headline(page)).toContainText("come closest");
  await open(page, textFile("errors.csv", "subject,delay,error\na,0,3.5\na,20,4\nb,0,4.1\nb,20,3.7\n"));
  await expect(headline(page)).toContainText('"all" come closest at 0% weight noise and 0% neuron death');
  await expect(figure(page, "Fit to all")).toBeVisible();
});
