// npm start -- [--port 3000] [--host 127.0.0.1]
import { build } from "./build.mjs";
import { install } from "./install.mjs";

await install();
await build();
// In this process, so that a signal meant for the server reaches it.
process.argv.splice(2, 0, "start");
await import(new URL("../bin/doorward.mjs", import.meta.url).href);
