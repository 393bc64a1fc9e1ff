import { defineConfig } from "@playwright/test";
import { findChromium } from "./scripts/browser.mjs";

export default defineConfig({
  testDir: "tests/e2e",
  workers: 2,
  forbidOnly: true,
  timeout: 180_000,
  expect: { timeout: 20_000 },
  reporter: "list",
  use: {
    screenshot: "only-on-failure",
    actionTimeout: 30_000,
    launchOptions: { executablePath: findChromium(), args: ["--disable-gpu", "--disable-quic"] },
  },
});
