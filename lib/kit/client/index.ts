export {
  createClient,
  type Attempt,
  type CastResult,
  type CheckResult,
  type DoorwardClient,
} from "./client.ts";
export { ClientError, isClientError } from "./client-error.ts";
export type { ClientOptions } from "./options.ts";
export type { AddressSource } from "./visitor-address.ts";
export type { EventsResult, VisitorEvent } from "./events.ts";
