export interface Row {
  name: string;
  /** Exactly what each side does. */
  does: string;
  /** The program that it needs and this machine does not have. */
  lacks?: string | undefined;
  run: () => Promise<void>;
}

/** One round of one side. It checks its own answers and gives its figure. */
export type Side = () => number | Promise<number>;

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1]! + sorted[sorted.length >> 1]!) / 2;
}

export function percentile99(values: number[]): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length * 0.99)]!;
}

/** The sides take turns at going first, so that a machine that grows busy slows both alike. */
export async function alternate(
  ours: Side,
  theirs: Side,
  rounds: number,
  warmUps = 1,
): Promise<[number, number]> {
  const sides = [ours, theirs].map((side) => ({ side, figures: [] as number[] }));
  for (let round = -warmUps; round < rounds; round++) {
    for (const { side, figures } of round % 2 === 0 ? sides : sides.toReversed()) {
      const figure = await side();
      if (round >= 0) figures.push(figure);
    }
  }
  return [median(sides[0]!.figures), median(sides[1]!.figures)];
}

export async function millisecondsOf(work: () => unknown): Promise<number> {
  const started = performance.now();
  await work();
  return performance.now() - started;
}

export async function rateOf(count: number, work: () => unknown): Promise<number> {
  return (count * 1000) / (await millisecondsOf(work));
}

export function figure(value: number): string {
  return value.toLocaleString("en-US", { maximumSignificantDigits: 3 });
}

type Goal = { atLeast: number } | { atMost: number };

export function verdict(value: number, goal: Goal, unit: string): string {
  return "atLeast" in goal
    ? `(goal ${goal.atLeast}${unit}: ${value >= goal.atLeast ? "met" : "SHORT"})`
    : `(goal at most ${goal.atMost}${unit}: ${value <= goal.atMost ? "met" : "SHORT"})`;
}

export function printRatio(label: string, [ours, theirs]: [number, number], unit: string, goal?: Goal): void {
  const ratio = ours / theirs;
  const against = `${figure(ours)}${unit} against ${figure(theirs)}${unit}`;
  console.log(
    `  ${label}: ${against} = ${figure(ratio)}× ${goal ? verdict(ratio, goal, "×") : ""}`.trimEnd(),
  );
}

const cleanUps: (() => unknown)[] = [];

export function afterwards(step: () => unknown): void {
  cleanUps.push(step);
}

export async function cleanUp(): Promise<void> {
  for (const step of cleanUps.splice(0).reverse()) await step();
}
