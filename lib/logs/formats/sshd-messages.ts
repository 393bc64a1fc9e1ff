// The user's name is the visitor's own text, so each pattern finds the address from an end that sshd wrote.
// "Failed publickey" is left out: an honest client offers key after key, and the line can end with a certificate's
// name, which is the visitor's text too. If no key fits, the connection's last line says so.

export type Step =
  /** A password or a one-time code was wrong. */
  | "guess"
  /** PAM's word of a guess, which sshd may then repeat in its own. */
  | "early guess"
  /** The connection cannot succeed. That counts at once, in place of its first guess. */
  | "doomed"
  | "failed"
  | "closed";

const USER = "(?<user>.*)";
const IP = String.raw`(?<ip>[\da-fA-F.:]+(?:%[\w.-]+)?)`;
const PORT = String.raw`port (?<port>\d+)`;
const PEER = `${IP}(?: ${PORT})?`;
const PREAUTH = String.raw` \[preauth\]$`;
const CLOSED = "^(?:Connection (?:closed|reset) by|Disconnected from)";

const PATTERNS: [Step, string][] = [
  [
    "guess",
    String.raw`^Failed (?:password|keyboard-interactive\S*) for (?:(?:invalid|illegal) user )?${USER} from ${IP} ${PORT}(?: ssh2)?$`,
  ],
  ["doomed", `^(?:Invalid|Illegal) user ${USER} from ${PEER}$`],
  ["closed", `${CLOSED} (?:(?:authenticating|invalid) user ${USER} )?${PEER}${PREAUTH}`],
  ["failed", String.raw`^Received disconnect from ${IP} ${PORT}:.*${PREAUTH}`],
  [
    "early guess",
    `^error: PAM: (?:Authentication failure|User not known to the underlying authentication module) for (?:illegal user )?${USER} from ${IP}$`,
  ],
  [
    "failed",
    `^(?:error: )?maximum authentication attempts exceeded for (?:invalid user )?${USER} from ${IP} ${PORT} ssh2${PREAUTH}`,
  ],
  // Other reasons can end with the visitor's text, so this one is only believed after a name of one word.
  [
    "closed",
    String.raw`^Disconnecting (?:authenticating|invalid) user (?<user>\S*) ${IP} ${PORT}: Too many authentication failures${PREAUTH}`,
  ],
  ["closed", `^(?:fatal: )?Unable to negotiate with ${IP} ${PORT}: `],
  ["closed", `^(?:error: )?banner exchange: Connection from ${IP} ${PORT}: invalid format$`],
  ["closed", `^Bad protocol version identification '.*' from ${PEER}$`],
  ["failed", `^(?:fatal: )?Timeout before authentication for ${IP} ${PORT}$`],
];
const MESSAGES = PATTERNS.map(([step, pattern]) => ({ step, pattern: new RegExp(pattern, "s") }));

/** Rules out most lines in one step. */
const ANY = new RegExp(PATTERNS.map(([, pattern]) => pattern.replace(/\(\?<\w+>/g, "(?:")).join("|"), "s");

/** sshd cuts a message at 500 characters for syslog. A long name could have it end on a made-up address. */
const LONGEST_WHOLE = 480;

export type SshdMessage = { step: Step; ip: string; port: string | undefined; user: string | undefined };

export function readSshdMessage(message: string): SshdMessage | null {
  if (message.length > LONGEST_WHOLE || !ANY.test(message)) return null;
  for (const { step, pattern } of MESSAGES) {
    const found = pattern.exec(message)?.groups;
    if (found) return { step, ip: found.ip!, port: found.port, user: found.user };
  }
  return null;
}

/** Tells sshd's other lines from those of an unknown format, where no prefix names the program. */
export const OTHER_SSHD_MESSAGE =
  /^(?:Accepted|Failed|Postponed|Connection|Disconnect\w+|Received|Server listening|Starting session|pam_\w+\(sshd|debug\d:|error: kex_)/;
