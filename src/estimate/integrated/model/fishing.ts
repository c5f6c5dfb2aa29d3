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
    const selectivity = schedules.selectivity(fishery.gear, year);
    const vulnerable = biomassOf(schedules, fish, step, selectivity);
    const tonnes = catches[index].at(year - years[0]);
    return [
      { fishery, tonnes, vulnerable, rates: selectivity.times(tonnes.over(vulnerable.max(LEAST_VULNERABLE_TONNES))) },
    ];
  });
  const rates = sumOf(wanted.map((each) => each.rates));
  if (wanted.length === 0) return { harvests: new Map(), rates };

  const { maxHarvestRate } = description.steps[step];
  const achieved = rates.largest().max(maxHarvestRate).into(maxHarvestRate);
  for (const { fishery, tonnes } of wanted)
    if (fishery.penalty) terms.push(shortfallTerm(fishery.penalty, tonnes, achieved));
  return {
    harvests: new Map(
      wanted.map(({ fishery, vulnerable, rates }) => [fishery.name, { vulnerable, rates: rates.times(achieved) }]),
    ),
    rates: rates.times(achieved),
  };
}
