/** Writes to standard output no faster than it is read, and stops quietly when its reader has, as `head` does. */
export async function print(text: AsyncIterable<string | Uint8Array>): Promise<void> {
  // The callback below gets the same error. Unheard, the event would end the process.
  process.stdout.on("error", () => undefined);
  for await (const chunk of text) {
    const error = await new Promise<NodeJS.ErrnoException | null | undefined>((resolve) =>
      process.stdout.write(chunk, resolve),
    );
    if (error?.code === "EPIPE") return;
    if (error) throw error;
  }
}
