import { Queue } from "./queue";

type Around = <T>(job: () => T | Promise<T>) => Promise<T>;

/** The writes of one process, one after another. */
export class WriteTurns {
  /** The writes that have not begun. */
  waiting = 0;
  readonly #queue = new Queue();
  #around: Around | undefined;

  /** From here on each write also waits for a turn of another process's, so that neither starves the other. */
  within(around: Around): void {
    this.#around = around;
  }

  run<T>(job: () => T | Promise<T>): Promise<T> {
    this.waiting++;
    return this.#queue.run(() => {
      this.waiting--;
      return this.#around ? this.#around(job) : job();
    });
  }
}
