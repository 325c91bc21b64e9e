// Puppeteer drives this one, since Playwright cannot drive Firefox's extended-support release.
import puppeteer from "puppeteer-core";
import { bearings, expect, fixture, test } from "./harness.js";

test("Firefox draws the arena, tests cells, and decodes an opened file as the command does", async ({ baseURL }) => {
  const browser = await puppeteer.launch({ browser: "firefox", executablePath: process.env.BEARINGS_FIREFOX });
  try {
    const [page, errors] = [await browser.newPage(), []];
    const shows = (selector, words) =>
      expect.poll(() => page.$$eval(selector, (all) => all.map((each) => each.textContent).join())).toContain(words);
    page.on("pageerror", (error) => errors.push(error));
    page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
    await page.goto(baseURL);
    await shows(".headline", "the ring says");
    await page.click('a[href*="#/cells"]');
    await shows(".headline", "Fires most when the point");
    await page.click('a[href*="#/voxels"]');
    await shows("figure", "Confusion");
    await (await page.$("input[type=file]")).uploadFile(fixture("voxels/long.csv"));
    await shows("h1", "long.csv");
    await shows(".headline", `${(100 * bearings("decode", fixture("voxels/long.csv")).accuracy).toFixed(1)}%`);
    expect(errors).toEqual([]);
  } finally {
    await browser.close();
  }
});
