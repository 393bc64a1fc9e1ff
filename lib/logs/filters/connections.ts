import { RecentMap } from "../recent-map";
import type { Groups } from "./match-line";

/** Whom a line is about. */
export type Party = { ip?: string | undefined; name?: string | undefined; user?: string | undefined };

interface Connection extends Party {
  hasSeveralUsers?: boolean;
  /** A line told of a failure before any had told the address. */
  isOwed?: boolean;
  opened: number;
}

export type ConnectionMemory = [string, Connection][];

// As in fail2ban. Process ids come round again, and a stranger's old one must not stick to a new connection.
const MOST_CONNECTIONS = 100;
const KEPT_MS = 5 * 60_000;

export function partyOf(groups: Groups): Party {
  const address = groups.ip4 ?? groups.ip6;
  const ip = address !== undefined && groups.cidr ? `${address}/${groups.cidr}` : address;
  return { ip, name: groups.dns, user: groups.user || undefined };
}

/** What `<F-MLFID>` ties together: one line may give the address, and another the failure. */
export class Connections {
  readonly open: RecentMap<Connection>;

  constructor(memory?: ConnectionMemory) {
    this.open = new RecentMap(MOST_CONNECTIONS, memory);
  }

  /** Adds a line to its connection, and gives who failed, if that is now known. */
  add(id: string, groups: Groups): Party | null {
    const now = Date.now();
    const known = this.open.get(id);
    const connection = known && now - known.opened < KEPT_MS ? known : { opened: now };
    if (groups.mlfforget || connection !== known) this.open.delete(id);
    if (!groups.mlfforget && connection !== known) this.open.set(id, connection);

    const { ip, name, user } = partyOf(groups);
    connection.hasSeveralUsers ||=
      user !== undefined && connection.user !== undefined && user !== connection.user;
    connection.user = user ?? connection.user;
    connection.ip = ip ?? connection.ip;
    connection.name = name ?? connection.name;
    // Signing in wipes out what was owed, but not the trying of other people's names.
    const isFailure =
      connection.hasSeveralUsers || (!groups.mlfgained && (!groups.nofail || connection.isOwed === true));
    connection.isOwed = isFailure && connection.ip === undefined && connection.name === undefined;
    return isFailure && !connection.isOwed ? connection : null;
  }
}
