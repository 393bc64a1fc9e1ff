import { type Context, type Entry, Skip } from "../reading";

const ERROR = /^\d{4}\/\d\d\/\d\d \d\d:\d\d:\d\d \[\w+\] \d+#\d+: (\*\d+ )?/;
/** nginx cuts a message at this length. */
const LONGEST_ERROR = 2048;
const ERROR_LOG = new Skip("The line is from nginx's error log.", false);
const MIXED =
  "The log has nginx's error log mixed in. nginx does not escape a visitor's line breaks there, so a visitor can " +
  "make up whole lines. Read the access log by itself, or Docker's own JSON file, which keeps the two apart.";

/** Keeps out nginx's error log, where a file's name is written as the visitor sent it, line breaks and all. */
export class NginxErrors {
  /** How much more of an error that has not ended can follow. */
  #open = 0;
  #service: string | undefined;

  constructor(
    private readonly context: Context,
    /** The container's standard error has shown itself to be that log. */
    public isStderr = false,
  ) {}

  skip({ message, program, service, stream }: Entry): Skip | null {
    // The slash after the year rules out most lines at less cost.
    const error = message[4] === "/" ? ERROR.exec(message) : null;
    if (stream === "stderr") {
      this.isStderr ||= error !== null;
      return this.isStderr ? ERROR_LOG : null;
    }
    const goesOn = this.#open > 0 && service === this.#service;
    if (error === null && !goesOn) return null;
    if (goesOn || (error![1] !== undefined && program === undefined && stream === undefined)) {
      this.context.notice(MIXED);
      this.#service = service;
      this.#open = message.includes(", client: ")
        ? 0
        : (goesOn ? this.#open : LONGEST_ERROR) - message.length;
      // Only a name in quotes is the visitor's.
      if (!goesOn && !message.includes('"')) this.#open = 0;
    }
    return ERROR_LOG;
  }
}
