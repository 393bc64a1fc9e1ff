export const between = (low: number, high: number): number =>
  low + Math.floor(Math.random() * (high - low + 1));

/** The earlier items more often, so that rankings have a shape. */
export const pick = <T>(items: T[]): T => items[Math.floor(Math.random() ** 1.8 * items.length)]!;

/** A whole number that is `mean` on average. */
export const about = (mean: number): number =>
  Math.floor(mean * (0.85 + 0.3 * Math.random()) + Math.random());
