// @age_length of type data: a table of mean lengths by year and age, measured in one time step.
import type { Growth } from '../../estimate/integrated/description.js';
import { InputError } from '../../input/errors.js';
import { yearsIn } from '../../input/fields.js';
import { suggest } from '../../input/nearest.js';
import { mean } from '../../statistics/vectors.js';
import { type Block, expand, numberIn } from '../syntax/block.js';
import type { Translation } from './translation.js';

const SHORTEST_CM = 1e-6;

/** `growthYears` are by Casal2's time step. The unfished stock has the mean of all the table's years. */
export function measuredGrowth(
  translation: Translation,
  block: Block,
  growthYears: readonly number[],
): NonNullable<Growth['measured']> {
  const { years, steps, calendar } = translation;
  const table = readTable(translation, block);
  const usual = [...table.values()][0].map((_, age) => mean([...table.values()].map((row) => row[age])));
  const rows = years.map((year) => table.get(year) ?? filledGap(block, table, usual, year));

  const key = 'time_step_measurements_were_made';
  const labels = steps.map((step) => step.block.label);
  const measured = labels.indexOf(block.word(key));
  if (measured < 0) block.refuse(key, 'there is no such time step', suggest(block.word(key), labels));
  const ageing = steps.findIndex(({ processes }) => processes.some(({ type }) => type === 'ageing'));
  const cyclic = (step: number): number => (step - measured + steps.length) % steps.length;

  /** On the line between the measurements of a year class before and after, or at the table's edge the nearest two. */
  const lengthAt = (step: number, age: number, year?: number): number => {
    if (step === measured) return (year === undefined ? usual : rows[year])[age];
    const back = Number(ageing !== measured && cyclic(ageing) <= cyclic(step));
    const [fromAge, fromYear] = [age - back, year === undefined ? 0 : year - Number(step < measured)];
    const fits = (move: number): boolean =>
      fromAge + move >= 0 &&
      fromAge + move + 1 < usual.length &&
      (year === undefined || (fromYear + move >= 0 && fromYear + move + 1 < rows.length));
    const move = [0, -1, 1].find(fits);
    if (move === undefined) return year === undefined ? usual[age] : lengthAt(step, age);
    const [before, after] = [0, 1].map(
      (later) => (year === undefined ? usual : rows[fromYear + move + later])[fromAge + move + later],
    );
    return Math.max(SHORTEST_CM, before + (back + growthYears[step] - growthYears[measured] - move) * (after - before));
  };
  const byStep = (year?: number): number[][] =>
    calendar.steps.map(({ origin }) => usual.map((_, age) => lengthAt(origin, age, year)));
  return { usual: byStep(), byYear: Object.fromEntries(years.map((year, index) => [year, byStep(index)])) };
}

function readTable({ ages }: Translation, block: Block): Map<number, number[]> {
  const [header, ...lines] = block.table('data');
  const width = yearsIn(ages).length;
  if (lines.length === 0 || header.words[0].toLowerCase() !== 'year')
    block.refuse(
      'data',
      'the table lacks its headings or its rows',
      'Head it with year and the ages, and give a row for each year measured',
    );
  const table = new Map<number, number[]>();
  for (const { words, place } of lines) {
    const [year, ...lengths] = expand(words, place).map((word) => numberIn(word, { min: 0 }, place));
    if (table.has(year)) throw new InputError({ ...place, message: `${year} has a second row`, remedy: 'Keep one' });
    if (lengths.length !== width)
      throw new InputError({
        ...place,
        message: `the row has ${lengths.length} lengths`,
        remedy: `Give ${width}, one for each of the model's ages`,
      });
    table.set(
      year,
      lengths.map((length) => Math.max(length, SHORTEST_CM)),
    );
  }
  return table;
}

function filledGap(block: Block, table: ReadonlyMap<number, number[]>, usual: number[], year: number): number[] {
  const known = [...table].sort(([a], [b]) => a - b);
  const [before, after] = [known.findLast(([each]) => each < year), known.find(([each]) => each > year)];
  if (!before || !after)
    return block.choice('external_gaps', ['mean', 'nearest_neighbour']) === 'mean'
      ? usual
      : ((before ?? after)?.[1] ?? usual);
  const method = block.choice('internal_gaps', ['mean', 'nearest_neighbour', 'interpolate']);
  if (method === 'mean') return usual;
  const along = (year - before[0]) / (after[0] - before[0]);
  const share = method === 'interpolate' ? along : Number(along > 0.5);
  return before[1].map((length, age) => length + share * (after[1][age] - length));
}
