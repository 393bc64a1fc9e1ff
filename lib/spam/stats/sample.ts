/** Of a site between two saves. Up to here, the top lists are exact. */
export const SAMPLE_SIZE = 500;

/** A fair sample of however many items are offered, in fixed memory (reservoir sampling). */
export class Sample<T> {
  readonly items: T[] = [];
  offered = 0;

  /** Where in `items` the next one belongs, or -1 if it is left out. So it need not be made before it is wanted. */
  place(): number {
    if (++this.offered <= SAMPLE_SIZE) return this.items.length;
    const place = Math.floor(Math.random() * this.offered);
    return place < SAMPLE_SIZE ? place : -1;
  }
}
