import { defineConfig } from "@playwright/test";

// The page is served under a sub-path, so that every test also shows that dist/ works under one.
const site = `http://127.0.0.1:${process.env.BEARINGS_PORT ?? 8471}/some/folder/`;

export default defineConfig({
  forbidOnly: true,
  reporter: "list",
  timeout: 180_000,
  expect: { timeout: 60_000 },
  workers: 1,
  projects: [
    { name: "tests", testDir: "tests/browser" },
    { name: "bench", testDir: "benches", testMatch: "*.bench.js", timeout: 900_000 },
  ],
  use: {
    baseURL: site,
    serviceWorkers: "block",
    viewport: { width: 1440, height: 900 },
    launchOptions: { executablePath: process.env.BEARINGS_CHROMIUM },
  },
  webServer: { command: `node scripts/static-server.js dist ${site}`, url: site },
});
