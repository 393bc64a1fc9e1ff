// npm run demo -- [--port 3000]: serves made-up data from ./demo-data, which is made anew each time.
import { rmSync } from "node:fs";
import { build } from "./build.mjs";
import { install } from "./install.mjs";

await install();
await build();

// No setting of a real installation may reach the demo: not its database, and not its mail server.
for (const name of Object.keys(process.env)) if (name.startsWith("DOORWARD_")) delete process.env[name];
process.env.DOORWARD_DATA_DIR = "demo-data";
rmSync("demo-data", { recursive: true, force: true });

(await import("tsx/esm/api")).register();
await import(new URL("demo/main.ts", import.meta.url).href);
