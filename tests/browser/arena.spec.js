import { button, expect, figure, headline, pixels, savedReport, settled, test, visit } from "./harness.js";

const isMoving = async (page) => {
  const before = await pixels(page.locator("figure").first());
  await page.waitForTimeout(600);
  return before !== (await pixels(page.locator("figure").first()));
};

test("it is the home page, and wanders until a key or a touch takes over", async ({ page }) => {
  await page.goto("");
  await expect(page.getByRole("heading", { level: 1 })).toContainText("an illustration");
  await expect(page.locator("figure:visible")).toHaveCount(7);
  await expect(page).toHaveURL(/#\/arena$/);
  await expect.poll(() => isMoving(page)).toBe(true);
  await page.keyboard.down("ArrowLeft");
  await button(page, "Let it wander").click();
  await page.keyboard.up("ArrowLeft");
  await page.locator("figure canvas").first().click();
  await expect(button(page, "Let it wander")).toBeVisible();
});

test("nothing moves under reduced motion until it is asked to", async ({ page }) => {
  await page.emulateMedia({ reducedMotion: "reduce" });
  for (const route of ["ring", "arena"]) {
    await visit(page, route);
    expect(await isMoving(page)).toBe(false);
  }
  await button(page, "Play").click();
  await expect.poll(() => isMoving(page)).toBe(true);
});

test("it is silent until the game, which hides the point and scores a guess", async ({ page }) => {
  await page.addInitScript(() => {
    window.clicks = 0;
    AudioBufferSourceNode.prototype.start = () => window.clicks++;
  });
  await visit(page, "arena");
  await page.waitForTimeout(1000);
  expect(await page.evaluate(() => window.clicks)).toBe(0);
  await button(page, "Find it by ear").click();
  await expect(page.locator("figure:visible")).toHaveCount(5);
  await page.keyboard.down("ArrowLeft");
  await expect.poll(() => page.evaluate(() => window.clicks)).toBeGreaterThan(5);
  await page.keyboard.up("ArrowLeft");
  await button(page, "It is here").click();
  await expect(headline(page)).toContainText(/Your guess was \d+ cm from the point/);
});

test("a point is placed on the map, and the real analyses recover the walk", async ({ page }) => {
  await visit(page, "arena");
  const map = page.locator("figure canvas").nth(1);
  const { width, height } = await map.boundingBox();
  await map.click({ position: { x: 0.45 * width, y: 0.6 * height } });
  await expect(page).toHaveURL(/point=/);
  const planted = JSON.parse(new URLSearchParams(page.url().split("?")[1]).get("point"));
  await button(page, "Send to Cells").click();
  await expect(figure(page, "Reference field")).toBeVisible();
  await settled(page);
  const [bearing, direction] = (await savedReport(page)).cells.map((cell) => cell.verdict);
  expect([bearing.egocentric, direction.egocentric]).toEqual([true, false]);
  expect(Math.hypot(...planted.map((at, axis) => at - bearing.point[axis]))).toBeLessThan(6);

  await page.getByRole("link", { name: "Arena" }).click();
  await button(page, "Send to Voxels").click();
  await expect(page.getByRole("heading", { level: 1 })).toContainText("Your simulated walk");
  await settled(page);
  expect((await savedReport(page)).best_width_deg).toBe(45);
});
