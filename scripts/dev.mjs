// npm run dev: the front runs from source, and Next.js reloads pages as they change.
import { generate } from "./build.mjs";
import { install } from "./install.mjs";

await install();
await generate();
(await import("tsx/esm/api")).register();
const { main } = await import("../lib/cli/main.ts");
await main(["start", ...process.argv.slice(2)], { dev: true });
