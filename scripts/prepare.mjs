// npm runs this after an install in the checkout, before packing, and when installing from a git URL.
import { build } from "./build.mjs";
import { install } from "./install.mjs";

if (!process.env.DOORWARD_SKIP_PREPARE) {
  await install();
  await build();
}
