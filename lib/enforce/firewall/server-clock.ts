/** A Date header has whole seconds, and a proxy may keep one for a moment. */
const SLACK_MS = 3000;

/** Ends come by the server's clock. A machine whose own is off would lift bans early, or hold them too long. */
export class ServerClock {
  /** Added to a time of the server's, it gives this machine's. */
  offset = 0;

  constructor(private readonly say: (text: string) => void) {}

  /** Takes the Date header of an answer that just came, to a request sent at `sentAt`. */
  compare(header: string | undefined, sentAt: number): void {
    const [date, now] = [Date.parse(header ?? ""), Date.now()];
    const explains = (offset: number): boolean =>
      date + offset >= sentAt - SLACK_MS && date + offset <= now + SLACK_MS;
    if (Number.isNaN(date) || explains(this.offset)) return;
    this.offset = Math.abs(now - date) <= SLACK_MS ? 0 : now - date;
    if (this.offset === 0) return;
    const by = `${Math.round(Math.abs(this.offset) / 1000)} s ${this.offset > 0 ? "ahead of" : "behind"}`;
    this.say(`warning: this machine's clock is ${by} the server's. Bans end by the server's.`);
  }
}
