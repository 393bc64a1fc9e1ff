import { InputError } from "@/lib/errors";
import { hasLine, type Head, startOf } from "./head";

const TIME = String.raw`\d\d:\d\d:\d\d`;
const METHOD = "(?:GET|POST|HEAD|PUT|DELETE|PATCH|OPTIONS|CONNECT)";
const LOG_LINES = [
  // Apache, nginx, HAProxy and Traefik
  String.raw`\[\d\d?/\w{3}/\d{4}:${TIME}`,
  String.raw`\b${METHOD}["\s,;|]+\S+ HTTP/\d.*\b[1-5]\d\d\b`,
  String.raw`\b${METHOD}["\s,;|]+(?:/|https?:)[^\s,;|]*["\s,;|]+[1-5]\d\d\b(?! [a-z])`,
  String.raw`${TIME}.*\b${METHOD}["\s,;|]+/`,
  String.raw`["\s,;|]/[a-z][^\s,;|]*["\s,;|]+[1-5]\d\d(?:$|["\s]*[,;|\d])`,
  // syslog, the journal, and Apache's error log
  String.raw`^(?:<\d+>)?\[?(?:\w{3} )?[A-Z][a-z]{2} +\d\d? ${TIME}`,
  String.raw`^(?:<\d+>\d? ?)?\[?\d{4}[-/]\d\d[-/]\d\d[T ]${TIME}(?:[.,]\d+)?(?:Z|[+-][\d:]+)?\]? +\S+ +\S`,
  String.raw`\b(?:sshd|postfix/\w+|dovecot|kernel)(?:\[\d+\]:|: \[)|\bSRC=\S+ DST=`,
  String.raw`^(?:time|ts|level)=\S+ .*=|^\d{10}\.\d{3} +\d+ |^\d \d{12} eni-|^type=\w+ msg=audit`,
  String.raw`${TIME}.*\b(?:INFO|WARN|WARNING|ERROR|DEBUG|NOTICE|[Ff]ailed password|[Ll]og(?:in|ged in)|[Aa]ccepted|(?:[Dd]is)?[Cc]onnect(?:ed|ion from))\b`,
];
const LOG_LINE = new RegExp(LOG_LINES.join("|"));

const REQUEST_KEY = /^(?:(?:http|request|cs|clientrequest)?(?:method|uri|uristem|path|request)|requestline)$/;
const ANSWER_KEY =
  /^(?:(?:http|response|sc|downstream|edgeresponse|elb)?status(?:code)?|(?:http)?useragent|bytes|bodybytessent)$/;
const LOG_KEY =
  /^(?:realtimetimestamp|syslogidentifier|httprequest|requestmethod|httpmethod|clientrequestmethod|eventid|loglevel|logger)$/;
const LIST_KEY = /^(?:reason|comment|notes?|expir|duration|until|banned|blocked|threat|malware)/;

export function refuseLog(): never {
  throw new InputError(
    "file",
    "It is a log, not a block list: importing it would block every visitor in it. See doorward replay, which " +
      "shows who in a log went over a limit. If it is a list, name its format.",
  );
}

export function looksLikeLog({ lines }: Head): boolean {
  const entries = lines.map(startOf).filter((text) => /\d/.test(text));
  return entries.length > 0 && entries.filter(isLogLine).length * 2 >= entries.length;
}

/** Comments do not count: a list may cite the log line that earned the ban. */
export function isLogLine(text: string): boolean {
  return LOG_LINE.test(text.slice(0, 1000).split(/\s#|\s;\s|\s\/\//, 1)[0]!);
}

/** Whether columns or JSON fields with these `fieldKey`s tell of requests and events, and not of bans. */
export function areLogFields(keys: readonly string[]): boolean {
  const has = (pattern: RegExp): boolean => keys.some((key) => pattern.test(key));
  if (has(LIST_KEY) && !has(/^(?:logger|level)$/) && !(has(REQUEST_KEY) && has(ANSWER_KEY))) return false;
  return (
    has(LOG_KEY) ||
    (has(/^url$/) && has(ANSWER_KEY) && has(/^(?:time|ts$|date)/)) ||
    (has(REQUEST_KEY) &&
      (has(ANSWER_KEY) || (has(/method$/) && has(/(?:path|uri|url)$/)) || has(/^(?:time|ts$)/))) ||
    (has(/^(?:level|severity)$/) && has(/^(?:msg|message)$/)) ||
    (has(/^(?:time|ts$)/) &&
      (has(/^(?:event|eventtype|msg|message)$/) || (has(/^user(?:name)?$/) && !has(/^email$/))))
  );
}

/** An error page often shows an address, the caller's own, and may have text before its first tag. */
export function refuseWebPage(head: Head): void {
  if (hasLine(head, /^\s*<(?:[!?]|\/?[a-z]\w*[\s/>])/i))
    throw new InputError("file", "It is an HTML page, not a list. Check that the URL leads to the raw file.");
}

/** What holds addresses, but in a shape that no reader knows. */
export function refuseOtherKinds(head: Head): void {
  if (/^<[!?a-z]/i.test(head.lines[0]?.text.trim() ?? ""))
    throw new InputError("file", "It is HTML or XML, not a list. If it was downloaded, fetch the raw file.");
  if (hasLine(head, /^(?:add )?table (?:ip6?|inet|bridge|netdev) \S+/))
    throw new InputError(
      "file",
      "It is an nftables ruleset, whose sets may allow as well as block. Import the addresses of one set as a plain list.",
    );
}
