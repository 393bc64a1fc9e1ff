export { toDrizzle } from "./to-drizzle.ts";
