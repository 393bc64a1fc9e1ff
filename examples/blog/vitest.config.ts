import { defineConfig } from "vitest/config";

// Without this file, vitest would use that of the project around this example.
export default defineConfig({});
