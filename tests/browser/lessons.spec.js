import { readFileSync, readdirSync } from "node:fs";
import { button, expect, fixture, open, saved, test, textFile, visit } from "./harness.js";

for (const file of readdirSync("www/lessons")) {
  test(`every step of ${file} drives a real screen`, async ({ page }) => {
    const text = readFileSync(`www/lessons/${file}`, "utf8");
    const title = text.match(/^title: (.*)/m)[1];
    await visit(page, "lessons");
    expect((await saved(page, button(page, `Download ${title}`))).bytes.toString()).toBe(text);
    await button(page, `Start ${title}`).click();
    for (const [, question] of text.matchAll(/^question: (.*)/gm)) {
      await expect(page.locator(".question")).toHaveText(question);
      await expect(page.locator("figure:visible:not(.stale)").first()).toBeVisible();
      await expect(page.getByRole("alert")).toHaveCount(0);
      await page.getByRole("button", { name: /^(Next|Finish)$/ }).click();
    }
    await expect(page.getByRole("heading", { level: 1 })).toHaveText("Lessons");
  });
}

test("a teacher's own lesson opens, travels in its link, and is presented in large type", async ({ page, browser }) => {
  await visit(page, "lessons");
  await open(page, textFile("broken.txt", "bearings-lesson: 1\ntitle: x\n# y\nlink: #/ring?death=3"));
  await expect(page.getByRole("alert")).toContainText("broken.txt, line 4");
  await open(page, fixture("saved/v1-lesson.txt"));
  const size = (on) => on.locator(".question").evaluate((words) => parseFloat(getComputedStyle(words).fontSize));
  const usual = await size(page);
  await button(page, "Present").click();
  await expect(page).toHaveURL(/present=true/);

  const pupil = await browser.newPage();
  await pupil.goto(page.url());
  await expect(pupil.getByText("A <b>short</b> lesson")).toBeVisible();
  await expect(button(pupil, "Switch light on")).toBeVisible();
  await expect(pupil.getByLabel("Neuron death")).toBeHidden();
  expect(await size(pupil)).toBeGreaterThan(1.4 * usual);
  await pupil.close();
});
