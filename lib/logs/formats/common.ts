// The common and combined formats, with a virtual host first or a forwarded address last:
//   example.com:443 198.51.100.7 - ann [31/Jan/2030:12:00:00 +0000] "GET / HTTP/1.1" 200 5 "-" "curl/8" "203.0.113.9"
import { parseAddress } from "@/lib/address";
import { AMBIGUOUS, type Context, type Entry, NO_SUCH_TIME, type Reading, Skip } from "../reading";
import { commonTime } from "../time";
import { readPlainRequest } from "./plain-request";
import { lastHop, type LoggedRequest, sightingOf, unescaped } from "./request";
import { traefikTail } from "./traefik-text";

// The user name before the time is the visitor's own text and can look like a time. Servers escape any quote
// in it, so the real time is the one that the request's opening quote follows.
const TIME = /\[(\d\d?\/[a-z]{3}\/\d{4}:\d\d:\d\d:\d\d(?:\.\d{1,9})?\s+[+-]\d\d:?\d\d)\]\s+"/i;
const QUOTED = String.raw`([^"\\]*(?:\\.[^"\\]*)*)`;
/** Each part may be the last, since a line that was cut short is still a request. */
const TAIL = new RegExp(
  String.raw`^${QUOTED}(?:"\s+(\d{3})(?:\s+\S+(?:\s+"${QUOTED}"\s+"${QUOTED}(?:"\s+(?:"${QUOTED}"|([\da-f.:, ]+)$))?)?)?)?`,
  "s",
);
const NOT_FIRST = new Skip("The line does not start with an address.");

type Head = Pick<LoggedRequest, "peer" | "forwardedFor" | "host" | "user">;
/** What the log's plain lines have shown to stand beside the client. */
export type Layout = "host first" | "host second";

export class CommonFormat {
  constructor(
    private readonly context: Context,
    public layout?: Layout,
  ) {}

  /** Null if the line is of another format. */
  read(entry: Entry): Reading | null {
    return readPlainRequest(entry, this.context) ?? this.#readAny(entry);
  }

  #readAny({ message, line }: Entry): Reading | null {
    const stamp = TIME.exec(message);
    if (stamp === null) return null;
    const time = commonTime(stamp[1]!);
    if (time === null) return NO_SUCH_TIME;
    const head = this.#head(message.slice(0, stamp.index).trim());
    if (head instanceof Skip) return head;

    const rest = message.slice(stamp.index + stamp[0].length).trimEnd();
    const traefik = traefikTail(rest);
    const tail = traefik ?? TAIL.exec(rest)!;
    return sightingOf(
      {
        peer: head.peer,
        forwardedFor: head.forwardedFor ?? tail[5] ?? tail[6],
        time,
        request: unescaped(tail[1]),
        host: head.host,
        status: tail[2],
        userAgent: unescaped(tail[4]),
        user: head.user === '""' ? undefined : unescaped(head.user),
        line,
      },
      this.context,
    );
  }

  /** Reads `[host] client ident user`, in which the visitor chooses the host and the user, spaces and all. */
  #head(text: string): Head | Skip {
    const alone = text.endsWith(" - -") ? peerIn(text.slice(0, -4)) : null;
    if (alone) return alone;
    const words = text.split(/\s+/);
    let end = 1;
    while (end < words.length && words[end - 1]!.endsWith(",")) end++;
    const list = words.slice(0, end).join("");
    const first = list.includes(",") ? lastHop(list) : peerIn(list);
    const second = end === 1 && words[1] !== "-" ? peerIn(words[1] ?? "") : null;
    const mayHaveHost = first === null || (words.length >= 4 && this.layout !== "host second");
    const isHostFirst = second !== null && (mayHaveHost || /^[\d.]+:\d+$/.test(list)) && words.length >= 3;
    const client = isHostFirst ? second : first;
    if (client === null) return NOT_FIRST;

    const user = words.slice(isHostFirst ? 3 : end + 1);
    if (user.length > 1 && holdsClient(user, isHostFirst || end > 1 || this.layout === "host first"))
      return AMBIGUOUS;
    // Another program's sentence can have an address for its second word.
    if (isHostFirst && (list.endsWith(":") || words[2] !== "-")) return NOT_FIRST;
    if (isHostFirst && first === null) this.layout = "host first";
    else if (!isHostFirst && second === null && /^[a-z].*\./i.test(words[1] ?? ""))
      this.layout = "host second";
    const host = isHostFirst ? list.replace(/:\d+$/, "") : undefined;
    return { peer: client.peer, forwardedFor: client.forwardedFor, host, user: user.join(" ") };
  }
}

function peerIn(word: string): Head | null {
  const peer = parseAddress(word);
  return peer && { peer };
}

/**
 * Whether what was taken for the user's name could hold the real client, behind a made-up one. That needs a log that
 * starts with text from the visitor: a host, or a forwarded list, which shows by its comma.
 */
function holdsClient(user: string[], startsWithVisitor: boolean): boolean {
  return user.some(
    (word, at) =>
      user[at + 1] === "-" &&
      (startsWithVisitor || word.includes(",") || user[at - 1]?.endsWith(",") === true) &&
      lastHop(word) !== null,
  );
}
