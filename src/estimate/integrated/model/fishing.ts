import { type Vector, sumOf } from '../../../inference/tape/vector.js';
import type { Recording } from './recording.js';
import { type Fish, type StepHistory, biomassOf } from './samples.js';
import { shortfallTerm } from './terms.js';

/** No catch is less, so that "the catch of all fisheries" has an age structure even in a year without any. */
const LEAST_TONNES = 1e-12;
/** Keeps a rate finite where a curve selects nothing. */
const LEAST_VULNERABLE_TONNES = 1e-30;

/** Each fishery's tonnes by year. */
export function catchesOf({ description, dataVectors, years }: Recording): Vector[] {
  return description.fisheries.map(({ name }) =>
    dataVectors
      .add(years.length, ({ observations }) =>
        (observations.fisheries?.find((each) => each.name === name) ?? observations).catchTonnes.slice(0, years.length),
      )
      .max(LEAST_TONNES),
  );
}

/** U = C / Σ N·S·w for each fishery of a step. Where Σ U·S passes the limit at any age, all are scaled down to it. */
export function harvest(
  { description, schedules, terms, years }: Recording,
  catches: readonly Vector[],
  fish: Fish,
  year: number,
  step: number,
): Pick<StepHistory, 'harvests' | 'rates'> {
  const wanted = description.fisheries.flatMap((fishery, index) => {
    if (fishery.step !== step) return [];
    const selectivity = schedules.selectivity(fishery.gear, year, step);
    const vulnerable = biomassOf(schedules, fish, { step, year }, selectivity);
    const tonnes = catches[index].at(year - years[0]);
    return [{ fishery, tonnes, vulnerable, selectivity, rate: tonnes.over(vulnerable.max(LEAST_VULNERABLE_TONNES)) }];
  });
  const rates = sumOf(wanted.map(({ selectivity, rate }) => selectivity.times(rate)));
  if (wanted.length === 0) return { harvests: new Map(), rates };

  const largestRate = (sex?: number): Vector =>
    wanted.length === 1
      ? schedules.largestOf(wanted[0].selectivity, sex).times(wanted[0].rate)
      : schedules.largestOf(rates, sex);
  const shares = new Map<string, Vector>();
  const achieved = wanted.map(({ fishery: { sex, maxHarvestRate = description.steps[step].maxHarvestRate } }) => {
    const key = [sex, maxHarvestRate].join();
    const share = shares.get(key) ?? largestRate(sex).max(maxHarvestRate).into(maxHarvestRate);
    shares.set(key, share);
    return share;
  });
  wanted.forEach(({ fishery, tonnes }, index) => {
    if (!fishery.penalty) return;
    const { value, ...term } = shortfallTerm(fishery.penalty, tonnes, achieved[index]);
    // A fishery with no catch falls short of nothing, however hard the others fish.
    terms.push({ ...term, value: wanted.length > 1 ? value.times(tonnes.isAtLeast(2 * LEAST_TONNES)) : value });
  });
  const taken = wanted.map(({ selectivity, rate }, index) => selectivity.times(rate.times(achieved[index])));
  return {
    harvests: new Map(
      wanted.map(({ fishery, vulnerable }, index) => [fishery.name, { vulnerable, rates: taken[index] }]),
    ),
    rates: wanted.length === 1 ? taken[0] : shares.size === 1 ? rates.times(achieved[0]) : sumOf(taken).min(1),
  };
}
