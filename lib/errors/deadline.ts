import { UnavailableError } from "./index";

/** The work may yet be done. */
export class NoAnswerError extends UnavailableError {}

/** Gives up on `work` after `ms`. The work itself goes on; only the caller stops waiting. */
export function withDeadline<T>(work: PromiseLike<T>, ms: number, what: string): Promise<T> {
  return new Promise((resolve, reject) => {
    const giveUp = (): void => reject(new NoAnswerError(`${what} did not answer within ${ms} ms.`));
    // If it was this process that stood still, the answer is waiting in a socket: let it be read first.
    const timer = setTimeout(() => setImmediate(giveUp), ms);
    work.then(
      (value) => {
        clearTimeout(timer);
        resolve(value);
      },
      (error: Error) => {
        clearTimeout(timer);
        reject(error);
      },
    );
  });
}
