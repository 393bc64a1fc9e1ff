const PAGE = 65_536;

/** A list of numbers outside the JavaScript heap. It grows by pages, so nothing is ever copied. */
export class Column {
  length = 0;
  private readonly pages: (Uint32Array | Float64Array)[] = [];

  constructor(private readonly Page: Uint32ArrayConstructor | Float64ArrayConstructor) {}

  push(value: number): void {
    if (this.length % PAGE === 0) this.pages.push(new this.Page(PAGE));
    this.set(this.length++, value);
  }

  get(index: number): number {
    return this.pages[Math.floor(index / PAGE)]![index % PAGE]!;
  }

  set(index: number, value: number): void {
    this.pages[Math.floor(index / PAGE)]![index % PAGE] = value;
  }
}
