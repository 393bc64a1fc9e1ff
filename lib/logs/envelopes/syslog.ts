import type { Entry } from "../reading";
import { isoTime, syslogTime } from "../time";

const TIME = String.raw`([A-Z][a-z]{2} {1,2}\d\d? \d\d:\d\d:\d\d(?:\.\d{1,9})?)|(\d{4}-\d\d-\d\dT[\d:.]{8,18}(?:Z|[+-][\d:]{4,5})?)`;
/** BusyBox and the BSDs can add the facility and the level. */
const LEVEL = String.raw`<?[a-z\d]+\.(?:emerg|alert|crit|err|warn|warning|notice|info|debug)>? `;
// A host never ends with a colon. If it could, one program's message could pass for another program's name.
const TRADITIONAL = new RegExp(
  String.raw`^(?:<\d{1,3}>)?(?:${TIME}) (?:${LEVEL})?(?:\S*[^\s:] )?(?:${LEVEL})?([^\s:[]+)(?:\[(\d+)\])?:(?: |$)(?:\[ID \d+ \S+\] )?`,
);
const RFC_5424 = /^<\d{1,3}>1 (\S+) \S+ (\S+) (\S+) \S+ (?:-|(?:\[(?:[^\]\\]|\\.)*\])+)(?: \uFEFF?|$)/;

/** `Jan 31 12:00:00 host sshd[1]: …`, the same with an ISO time, or RFC 5424. */
export function openSyslog(entry: Entry): void {
  const { message } = entry;
  const old = TRADITIONAL.exec(message);
  const prefix = old ?? RFC_5424.exec(message);
  if (prefix === null) return;
  const time = old ? (old[1] ? syslogTime(old[1]) : isoTime(old[2]!)) : isoTime(prefix[1]!);
  const pid = prefix[old ? 4 : 3];
  entry.program = prefix[old ? 3 : 2]!;
  if (pid !== undefined && pid !== "-") entry.pid = pid;
  entry.time = time ?? entry.time;
  entry.message = message.slice(prefix[0].length);
}
