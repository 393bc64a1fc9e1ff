import { defineConfig } from "@playwright/test";
import base from "../../playwright.config";

export default defineConfig(base, {
  testDir: ".",
  outputDir: "../../test-results/package",
  globalSetup: "./pack.ts",
  // An install from git builds the whole application, and may compile SQLite twice.
  timeout: 1_200_000,
});
