import axe from "axe-core";
import { ROUTES, button, expect, figure, headline, pixels, settled, test, visit } from "./harness.js";

for (const route of ROUTES) {
  test(`${route} has no serious axe finding, light or dark, and fits a phone`, async ({ page }) => {
    await page.emulateMedia({ reducedMotion: "reduce" });
    await visit(page, route);
    await button(page, "Share").click();
    // Long tables only repeat their rows.
    await page
      .locator("summary")
      .evaluateAll((all) =>
        all.filter((each) => !each.textContent.startsWith("Table")).forEach((each) => each.click()),
      );
    await settled(page);
    await page.evaluate(axe.source);
    for (const colorScheme of ["light", "dark"]) {
      await page.emulateMedia({ colorScheme });
      await expect(page.locator("html")).toHaveAttribute("data-theme", colorScheme);
      const { violations } = await page.evaluate(() => window.axe.run({ resultTypes: ["violations"] }));
      const serious = violations.filter(({ impact }) => ["serious", "critical"].includes(impact));
      expect(serious.map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`)).toEqual([]);
    }
    await page.setViewportSize({ width: 390, height: 800 });
    await expect.poll(() => page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
  });
}

test("a cell is chosen, its point moved and a figure saved by keyboard alone", async ({ page }) => {
  const tabTo = async (control) => {
    for (
      let presses = 0;
      presses < 80 && !(await control.evaluate((element) => element === document.activeElement));
      presses++
    )
      await page.keyboard.press("Tab");
    await expect(control).toBeFocused();
  };
  await visit(page, "arena");
  await tabTo(page.getByRole("link", { name: "Cells" }));
  await page.keyboard.press("Enter");
  await tabTo(page.locator("input[type=file]"));
  await settled(page);
  await tabTo(button(page, "bearing_ahead"));
  await page.keyboard.press("Space");
  await expect(headline(page)).toContainText("bearing_ahead");
  await tabTo(figure(page, "Reference field").locator("canvas"));
  const before = await pixels(figure(page, "Bearing tuning"));
  await page.keyboard.press("ArrowLeft");
  await expect.poll(() => pixels(figure(page, "Bearing tuning"))).not.toBe(before);
  await tabTo(button(page, "Save Bearing tuning as SVG"));
  const [download] = await Promise.all([page.waitForEvent("download"), page.keyboard.press("Enter")]);
  expect(download.suggestedFilename()).toMatch(/bearing-tuning\.svg$/);
});
