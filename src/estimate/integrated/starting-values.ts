// Where a fit starts. Nothing goes in but the description and the data.
import { meanLengths } from '../../biology/growth.js';
import { clamped } from '../../inference/quasi-newton.js';
import { constant } from '../../inference/tape/vector.js';
import type { Observations } from '../../observations/observations.js';
import { sum, zeros } from '../../statistics/vectors.js';
import type { Description, Sampling, Value } from './description.js';
import type { Model } from './model.js';
import { named } from './model/inputs.js';

/** The search for B0 begins at this many times the whole catch, where the catch can surely be taken. */
const B0_OVER_CATCH = 4;
/** The objective is far from a parabola where the stock nears the catch, so short steps follow long ones. */
const LOG_B0_STEPS = [0.7, 0.2];
const MOST_STEPS = 12;

/** A function that gives the starting point for whatever data the model then holds. */
export function starter(model: Model): () => number[] {
  const { parameters, description, recorded } = model;
  const unset = (value: Value): number =>
    parameters.list.findIndex(({ name, start }) => name === value && start === undefined);
  const freeQs = description.catchabilities.map((each) => ('q' in each ? unset(each.q) : -1));
  const bestQs = model.reader(recorded.catchabilities.map(({ bestQ }) => bestQ));
  const withBestQs = (point: number[]): number[] => {
    if (freeQs.every((index) => index < 0)) return point;
    bestQs(point).forEach(([q], at) => freeQs[at] >= 0 && (point[freeQs[at]] = parameters.coordinateOf(freeQs[at], q)));
    return clamped(point, parameters.bounds);
  };

  return () => {
    const { observations } = model.inputs;
    const gears = new Set(parameters.list.flatMap(({ start }) => (typeof start === 'object' ? start.gear : [])));
    const modalAges = new Map([...gears].map((name) => [name, modalAge(model, observations, name)]));
    const values = parameters.list.map(({ start = 1 }) =>
      typeof start === 'number' ? start : start.timesModalAge * (modalAges.get(start.gear) ?? NaN),
    );
    const point = clamped(
      values.map((value, index) => parameters.coordinateOf(index, value)),
      parameters.bounds,
    );
    const b0 = unset(description.recruitment.b0);
    if (b0 < 0) return withBestQs(point);
    const at = (logB0: number): number[] =>
      withBestQs(clamped(point.with(b0, parameters.coordinateOf(b0, Math.exp(logB0))), parameters.bounds));
    const first = Math.log(B0_OVER_CATCH * Math.max(1, sum(observations.catchTonnes)));
    return at(walkDownhill((logB0) => model.objective.value(at(logB0)), first));
  };
}

/** Steps until the function rises, and then takes the vertex of the parabola through the last three values. */
function walkDownhill(valueAt: (x: number) => number, start: number): number {
  let [x, here, vertex] = [start, valueAt(start), start];
  for (const length of LOG_B0_STEPS) {
    let [step, ahead] = [-length, valueAt(x - length)];
    let behind = NaN;
    if (!(ahead < here)) [step, behind, ahead] = [length, ahead, valueAt(x + length)];
    for (let steps = 0; steps < MOST_STEPS && ahead < here; steps++) {
      x += step;
      [behind, here, ahead] = [here, ahead, valueAt(x + step)];
    }
    const offset = (behind - ahead) / (2 * (behind - 2 * here + ahead));
    vertex = Math.abs(offset) <= 0.5 ? x + step * offset : x;
  }
  return vertex;
}

/** The commonest age in a gear's samples: from ages if there are any, else from lengths, else a fifth of the oldest. */
function modalAge(model: Model, observations: Observations, gear: string): number {
  const { description } = model;
  const own = (name: string): boolean =>
    description.series.some((each) => each.name === name && gearOf(description, each.sampling) === gear);
  const compositions = observations.compositions?.filter(({ name }) => own(name)) ?? [];
  for (const { classes, proportions } of compositions) {
    const mode = classes !== 'length' && modeOf(proportions, classes.maxAge - classes.minAge + 1, classes.plusGroup);
    if (typeof mode === 'number' && classes !== 'length') return Math.max(1, classes.minAge + mode);
  }
  const { edgesCm = [], plusGroup = false } = observations.lengthBins ?? {};
  const tables = [
    ...compositions.filter(({ classes }) => classes === 'length').map(({ proportions }) => proportions),
    ...(observations.abundancesAtLength ?? []).filter(({ name }) => own(name)).map(({ numbers }) => numbers),
    observations.tagLengths?.scanned ?? [],
  ];
  for (const rows of tables) {
    const mode = modeOf(rows, edgesCm.length - Number(!plusGroup), plusGroup);
    if (mode !== undefined)
      return ageAtLength(model, edgesCm[Math.floor(mode)] + ((mode % 1) + 0.5) * (edgesCm[1] - edgesCm[0]));
  }
  return description.ages[1] / 5;
}

/** The centre of the fullest three neighbouring columns, with years and sexes pooled and any plus group left out. */
function modeOf(rows: readonly (readonly number[])[], columns: number, plusGroup: boolean): number | undefined {
  const pooled = zeros(Math.max(0, columns));
  for (const row of rows) row.forEach((value, cell) => (pooled[cell % columns] += value || 0));
  if (plusGroup) pooled.pop();
  const totals = pooled.map((value, at) => (pooled[at - 1] ?? 0) + value + (pooled[at + 1] ?? 0));
  const best = totals.indexOf(Math.max(...totals));
  return totals[best] > 0 ? best + ((pooled[best + 1] ?? 0) - (pooled[best - 1] ?? 0)) / totals[best] : undefined;
}

function ageAtLength({ description, recorded: { schedules } }: Model, lengthCm: number): number {
  const startOf = (value: Value): number =>
    typeof value === 'number' ? value : Number(named(description.parameters, value).start);
  const lengths = meanLengths(description.sexes[0].growth, schedules.ages, (value) =>
    constant(startOf(value)),
  ).toArray();
  return Math.max(1, schedules.ages[lengths.findLastIndex((length) => length <= lengthCm)] ?? 1);
}

function gearOf({ fisheries }: Description, sampling: Sampling): string | undefined {
  return sampling.from === 'stock' ? sampling.gear : fisheries.find(({ name }) => name === sampling.fishery)?.gear;
}
