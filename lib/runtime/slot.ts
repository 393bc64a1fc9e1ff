export interface Slot<T> {
  get: () => T;
  peek: () => T | undefined;
  set: (value: T | undefined) => void;
}

/**
 * Holds one of the things that a process has exactly one of. They live on `globalThis`, since the front
 * and Next.js are separate bundles, and `lib/server` fills them at start.
 */
export function slot<T>(name: string): Slot<T> {
  const cells = globalThis as Record<symbol, { value?: T } | undefined>;
  const cell = (cells[Symbol.for(`doorward.${name}`)] ??= {});
  return {
    get() {
      if (cell.value === undefined) {
        throw new Error(`Doorward's ${name} is not open. Start the server with "doorward start".`);
      }
      return cell.value;
    },
    peek: () => cell.value,
    set(value) {
      cell.value = value;
    },
  };
}
