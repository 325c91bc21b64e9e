import { button, enter, expect, savedReport, settled, test, visit } from "./harness.js";

const setPermutations = (page, count) => enter(page, "Permutations", count);

test("long work shows progress, leaves the page usable, and can be cancelled", async ({ page }) => {
  await visit(page, "voxels");
  await page.getByLabel("One sample", { exact: true }).check();
  await setPermutations(page, "99999");
  await expect(page.locator(".progress")).toContainText(/[1-9]\d+ of \d+/);
  await page.getByRole("link", { name: "Ring", exact: true }).click();
  await expect(page.locator(".headline")).toContainText("The head faces");
  await page.goBack();
  await button(page, "Cancel").click();
  await expect(page.getByText("Cancelled")).toBeVisible();
  await expect.poll(() => page.workers().length).toBe(0);
  await expect(page.locator(".headline")).not.toContainText("permutation p");
  await setPermutations(page, "19");
  await expect(page.locator(".headline")).toContainText("permutation p = 0.050");
});

test("Back keeps a change that was made just before following a link", async ({ page }) => {
  await visit(page, "voxels");
  const choice = page.getByLabel("One sample", { exact: true });
  await expect(choice).not.toBeChecked();
  const link = await page.getByRole("link", { name: "Ring", exact: true }).elementHandle();
  await choice.evaluate(async (input, link) => {
    input.click();
    await new Promise((resolve) => setTimeout(resolve));
    link.click();
  }, link);
  await expect(page.locator(".headline")).toContainText("The head faces");
  await page.goBack();
  await expect(choice).toBeChecked({ timeout: 5000 });
});

test("a worker that dies is replaced, the user is told, and the report is the same", async ({ page }) => {
  await visit(page, "voxels");
  const whole = await savedReport(page);
  await setPermutations(page, "0");
  await settled(page);
  await page.workers()[0].evaluate(() => {
    self.onmessage = () => {
      throw new Error("planted fault");
    };
  });
  await setPermutations(page, "199");
  await expect(page.getByText("A worker stopped unexpectedly")).toBeVisible();
  await settled(page);
  expect({ ...(await savedReport(page)), recipe: whole.recipe }).toEqual(whole);
});

test("figures follow the theme", async ({ page }) => {
  await visit(page, "voxels");
  const corner = () =>
    page
      .locator("canvas")
      .first()
      .evaluate((canvas) => canvas.getContext("2d").getImageData(0, 0, 1, 1).data[0]);
  expect(await corner()).toBe(255);
  await page.emulateMedia({ colorScheme: "dark" });
  await expect.poll(corner).toBeLessThan(50);
});
