export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let index = 0; index < values.length; index++) total += values[index];
  return total;
}

export function sumOver<Item>(items: Iterable<Item>, value: (item: Item) => number): number {
  let total = 0;
  for (const item of items) total += value(item);
  return total;
}

export function mean(values: ArrayLike<number>): number {
  return sum(values) / values.length;
}

/** The sample variance, on n − 1 degrees of freedom. */
export function variance(values: ArrayLike<number>): number {
  const centre = mean(values);
  let squares = 0;
  for (let index = 0; index < values.length; index++) squares += (values[index] - centre) ** 2;
  return values.length > 1 ? squares / (values.length - 1) : NaN;
}

export function dot(left: ArrayLike<number>, right: ArrayLike<number>): number {
  let total = 0;
  for (let index = 0; index < left.length; index++) total += left[index] * right[index];
  return total;
}

/** Each value over the total; all zero where the total is. */
export function shares(values: readonly number[]): number[] {
  const total = sum(values);
  return values.map((value) => (total > 0 ? value / total : 0));
}

/** Rounds the running total, so that each amount is within 1 of its due and so is their sum. */
export function wholeNumbers(amounts: readonly number[]): number[] {
  let due = 0;
  return amounts.map((amount) => {
    const before = Math.round(due);
    due += amount;
    return Math.round(due) - before;
  });
}

/** The quantile of values in ascending order, interpolated as R does by default (type 7). */
export function quantileOfSorted(sorted: ArrayLike<number>, probability: number): number {
  if (sorted.length === 0) return NaN;
  const position = (sorted.length - 1) * probability;
  const below = Math.floor(position);
  return position === below ? sorted[below] : sorted[below] + (position - below) * (sorted[below + 1] - sorted[below]);
}

/** `[make(0), make(1), ...]` */
export function tabulate<Item>(length: number, make: (index: number) => Item): Item[] {
  const items: Item[] = [];
  for (let index = 0; index < length; index++) items.push(make(index));
  return items;
}

export function zeros(length: number): number[] {
  return new Array<number>(length).fill(0);
}

/** As `Array.from`, which is many times slower on a typed array. */
export function listOf(values: ArrayLike<number>): number[] {
  const list = zeros(values.length);
  for (let index = 0; index < list.length; index++) list[index] = values[index];
  return list;
}

/** The mean column totals, when each row's count is scattered over the columns by that row's chances. */
export function expectedScatter(chances: readonly (readonly number[])[], counts: ArrayLike<number>): number[] {
  const totals = zeros(chances[0].length);
  for (let row = 0; row < chances.length; row++) {
    const [count, rowChances] = [counts[row], chances[row]];
    for (let column = 0; column < totals.length; column++) totals[column] += count * rowChances[column];
  }
  return totals;
}
