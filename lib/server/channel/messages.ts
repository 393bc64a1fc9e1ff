// All that the two processes say to each other. It travels over the socket pair that Node makes for a child, which
// has no name: no other user can open it, and it leaves no file behind.
import type { Client } from "@/lib/address";
import type { Installation } from "@/lib/config/settings";

/** What the front has found out about a request that it passes on. */
export interface Arrival {
  /** Names the request while it lasts. A visitor cannot guess it. */
  token: string;
  client: Client;
  /** Whether the browser reached us over https. */
  secure: boolean;
  /** The host that the browser asked for. */
  host: string;
  /** How far the front has followed the changes. */
  position: number;
}

export type TunnelMessage =
  /** Null closes the tunnel. */
  { type: "bytes"; id: number; bytes: Buffer | null } | { type: "more"; id: number };

export interface CallFailure {
  message: string;
  /** Of a `DoorwardError`. */
  known?: { status: number; code: string; field?: string; problem?: string };
}

export interface Start {
  type: "start";
  installation: Installation;
  /** Reaches the front, whatever `DOORWARD_URL` says. */
  frontUrl: string;
  dev: boolean;
}

export type ToDashboard =
  | Start
  | { type: "open"; id: number; arrival: Arrival }
  | { type: "answer"; id: number; result?: unknown; failure?: CallFailure }
  | { type: "stopping" | "stop" }
  | TunnelMessage;

export type ToFront =
  | { type: "ready" | "beat" | "signalled" }
  | { type: "call"; id: number; name: string; args: unknown[] }
  /** Asks for a turn to write, and gives it back. */
  | { type: "borrow turn"; id: number }
  | { type: "return turn" }
  | TunnelMessage;

/** How often the dashboard says that it is alive. */
export const BEAT_MS = 200;
