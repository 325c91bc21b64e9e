import {
  bearings,
  button,
  drop,
  expect,
  expectFiguresToSave,
  fixture,
  saved,
  savedReport,
  settled,
  test,
  visit,
} from "./harness.js";

/** Drags across the view. Its whole width is half a circle, and positive is left. */
async function turn(page, degrees) {
  const box = await page.locator(".player canvas").boundingBox();
  const [x, y] = [box.x + box.width / 2, box.y + box.height / 2];
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x - (box.width * degrees) / 180, y, { steps: 3 });
  await page.mouse.up();
}

/** Follows the instructions until `done`, and answers each trial with a quarter turn to the left. */
async function play(page, done) {
  while (!(await done())) {
    const words = await page.locator(".player .headline").textContent();
    if (words.includes("until the arrow goes")) {
      await turn(page, words.includes("left") ? 60 : -60);
    } else if (words.includes("Count backwards")) {
      const count = Number(words.match(/\d+/)[0]);
      await button(page, String(count - 2)).click();
      await expect(page.locator(".player .headline")).toContainText(`What follows ${count - 2}?`);
      await page.clock.fastForward(20_000);
      await expect(button(page, "Answer")).toBeVisible();
    } else {
      if (words.includes("face the landmark")) await turn(page, 90);
      await page.keyboard.press("Space");
    }
  }
}

test("a classroom run survives a reload, and ends with its errors beside the agents'", async ({ page }) => {
  await page.clock.install();
  await visit(page, "ring/task");
  await expect(page.getByText("A screen gives no vestibular cue")).toBeVisible();
  await page.getByLabel("Name").fill("<b>Ada</b>");
  await button(page, "Start a new run").click();
  await play(page, () => page.getByText("2 of 4 test trials done").isVisible());
  await page.reload();
  await button(page, "Resume").click();
  await play(page, () => page.locator(".lobby").isVisible());

  await expect(page.locator("h2.headline")).toContainText("<b>Ada</b> answers");
  const [header, ...rows] = (await saved(page, button(page, "Download my trials (CSV)"))).bytes
    .toString()
    .trim()
    .split("\n");
  const trials = rows.map((row) =>
    Object.fromEntries(row.split(",").map((value, i) => [header.split(",")[i], Number(value)])),
  );
  expect(trials.map((trial) => `${trial.delay_s} ${trial.rotation_deg}`).sort()).toEqual([
    "0 0",
    "0 90",
    "20 0",
    "20 90",
  ]);
  trials.forEach((trial) => expect(Math.abs(trial.answer_deg - (90 - trial.rotation_deg))).toBeLessThan(1));
  await settled(page);
  const report = await savedReport(page);
  expect([report.people.length, report.agents.length]).toEqual([1, 12]);
});

test("a held arrow key makes a guided turn, which stops by itself", async ({ page }) => {
  await visit(page, "ring/task");
  await page.getByLabel("Full").check();
  await button(page, "Start a new run").click();
  await expect(page.locator(".standing")).toContainText("at most 100 trials, until the last 5 average under 8°");
  await button(page, "Begin").click();
  await expect(page.locator(".player .headline")).toContainText("until the arrow goes");
  const left = (await page.locator(".player .headline").textContent()).includes("left");
  await page.keyboard.down(left ? "ArrowLeft" : "ArrowRight");
  await expect(button(page, "Light off")).toBeEnabled();
});

test("a class's table gives the command's analysis", async ({ page }) => {
  await visit(page, "ring/task");
  await expect(page.locator("h2.headline")).toContainText("24 participants answer");
  await drop(page, [fixture("ring/class.csv")]);
  await expect(page.locator("h2.headline")).toContainText("group p = 0.007");
  const [ours, theirs] = [await savedReport(page), bearings("ring", "answers", fixture("ring/class.csv"))];
  // The distributions of t and F use each platform's own logarithm.
  const measures = JSON.parse(JSON.stringify(theirs.measures), (key, value) =>
    key === "p" ? expect.closeTo(value, 12) : value,
  );
  expect([ours.measures, ours.agents]).toEqual([measures, theirs.agents]);
  await expectFiguresToSave(page, 5);
});
