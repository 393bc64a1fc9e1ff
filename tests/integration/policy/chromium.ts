import { chromium } from "@playwright/test";
import { findProgram } from "../../support/processes";

/** Playwright's own browser is used when the machine has no other. */
export function launchChromium() {
  return chromium.launch({ executablePath: process.env.CHROMIUM_PATH ?? findProgram("chromium") });
}
