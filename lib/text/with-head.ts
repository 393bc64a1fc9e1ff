/**
 * Lets `read` look at the start of a stream and then read all of it from the beginning. `head` holds at least
 * `size` units unless the stream is shorter. The source is closed however reading ends.
 */
export async function* withHead<Chunk extends { length: number }, Result>(
  source: AsyncIterable<Chunk>,
  size: number,
  read: (head: Chunk[], all: AsyncIterable<Chunk>) => AsyncIterable<Result>,
): AsyncGenerator<Result> {
  const iterator = source[Symbol.asyncIterator]();
  const head: Chunk[] = [];

  async function* all(): AsyncGenerator<Chunk> {
    yield* head;
    for (let next = await iterator.next(); !next.done; next = await iterator.next()) yield next.value;
  }

  try {
    for (let length = 0; length < size;) {
      const next = await iterator.next();
      if (next.done) break;
      head.push(next.value);
      length += next.value.length;
    }
    yield* read(head, all());
  } finally {
    await iterator.return?.();
  }
}
