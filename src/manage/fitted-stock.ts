// From the integrated model at a point to a stock that can be projected.
import { type StockWithPast, latestShares } from '../biology/single-area/stock.js';
import { UnsuitableError } from '../estimate/estimator.js';
import type { Description } from '../estimate/integrated/description.js';
import type { Model, Point } from '../estimate/integrated/model.js';
import { type Vector, concat } from '../inference/tape/vector.js';
import { suggest } from '../input/nearest.js';
import { shares, tabulate } from '../statistics/vectors.js';
import type { StockOptions } from './options.js';

/**
 * A function that gives the stock at any point, for the inputs then loaded. Make it once and call it often. Fisheries
 * keep their selectivity of the last year, fish their sizes of that year, and tagged fish count as untagged.
 */
export function stockReader(model: Model, options: StockOptions): (point: Point) => StockWithPast {
  const { description, parameters, recorded } = model;
  const { schedules, population, years } = recorded;
  const { steps, fisheries, sexes, spawning, recruitment, turnover } = description;
  const lastYear = years[years.length - 1];
  const estimated = years.filter((year) => isEstimated(recruitment, year));
  const known = years.filter((year) => estimated.includes(year) || (recruitment.strengths[year] ?? 1) !== 1);
  refuseUnsuitable(description, options, estimated, known);
  const firstRandomYear = options.first_random_year ?? (known.at(-1) ?? lastYear) + 1;

  // A stock's first class is empty when a year begins, so one is added where the year ends with recruits unaged.
  const byClass = (vector: Vector): Vector =>
    turnover?.[0].event === 'ageing'
      ? concat(vector.blocks(schedules.ages.length).flatMap((ofSex) => [0, ofSex]))
      : vector;
  const weightsIn = (step: number, ogive?: Vector): Vector =>
    byClass(schedules.weights({ step, year: lastYear, tagged: false }, ogive));
  const readState = model.reader([
    population.unfished.b0,
    population.unfished.r0,
    parameters.vectorOf(recruitment.steepness),
    byClass(population.finalNumbers),
    byClass(schedules.naturalMortality().times(schedules.byClass(() => 1))),
    weightsIn(spawning.step, schedules.maturity(lastYear)),
  ]);
  const readYears = model.reader(population.years.flatMap(({ ssb, strength }) => [ssb, strength]));
  const readFisheries = model.reader(
    fisheries.flatMap(({ gear, step }, index) => [
      byClass(schedules.selectivity(gear, lastYear, step)),
      weightsIn(step),
      population.catches[index],
    ]),
  );

  return (point) => {
    const [[b0], [r0], [steepness], numbers, mortality, tonnesPerFish] = readState(point);
    const [pastSsb, strengths] = unzip(readYears(point).flat(), 2);
    const [selectivities, weights, catches] = unzip(readFisheries(point), 3);
    const given = options.catch_shares && new Map(Object.entries(options.catch_shares));
    const catchShares = given ? shares(fisheries.map(({ name }) => given.get(name) ?? 0)) : latestShares(catches);
    const cycleSteps = steps.map(({ mortalityShare, maxHarvestRate }, step) => ({
      naturalMortality: mortality.map((rate) => rate * mortalityShare),
      fisheries: fisheries.flatMap((fishery, index) =>
        fishery.step === step && catchShares[index] > 0
          ? [
              {
                catchShare: catchShares[index],
                selectivity: selectivities[index],
                tonnesPerFish: weights[index],
                maxHarvestRate: fishery.maxHarvestRate ?? maxHarvestRate,
              },
            ]
          : [],
      ),
    }));
    return {
      cycle: {
        recruitShares: sexes.map(({ recruitShare }) => recruitShare),
        steepness,
        steps: cycleSteps,
        ...(recruitment.isRicker && { isRicker: true }),
        ...(turnover && { turnover }),
        ...(schedules.growthVaries && { ssbPerRecruit: b0 / r0 }),
        spawning: { step: spawning.step, proportion: spawning.share, tonnesPerFish },
      },
      b0,
      numbers,
      pastSsb,
      pendingSsb: tabulate(recruitment.lagYears, (index) => pastSsb.at(index - recruitment.lagYears) ?? b0),
      assumedYearClasses: lastYear + 1 - firstRandomYear,
      strengths: estimated.map((year) => strengths[year - years[0]]),
    };
  };
}

function isEstimated({ strengths, simplex }: Description['recruitment'], year: number): boolean {
  return typeof strengths[year] === 'string' || (simplex?.years.includes(year) ?? false);
}

/** The items of a list that interleaves several, dealt back into those lists. */
function unzip<Item>(items: readonly Item[], lists: number): Item[][] {
  return tabulate(lists, (list) => items.filter((_, index) => index % lists === list));
}

function refuseUnsuitable(
  { fisheries, years }: Description,
  options: StockOptions,
  estimated: readonly number[],
  known: readonly number[],
): void {
  const names = fisheries.map(({ name }) => name);
  const unknown = Object.keys(options.catch_shares ?? {}).find((name) => !names.includes(name));
  if (unknown !== undefined) {
    throw new UnsuitableError(`there is no fishery called "${unknown}"`, suggest(unknown, names), [
      'catch_shares',
      unknown,
    ]);
  }
  if (options.recruitment === 'resampled' && estimated.length === 0) {
    throw new UnsuitableError('no year-class strength is estimated, so there are none to resample', 'Use lognormal', [
      'recruitment',
    ]);
  }
  const earliest = Math.max(years[0] - 1, ...known) + 1;
  const { first_random_year: first = earliest } = options;
  if (first < earliest || first > years[1] + 1) {
    const remedy = `Choose a year from ${earliest} to ${years[1] + 1}`;
    throw new UnsuitableError(
      'this must follow the estimated or fixed year classes, and be no later than the first projected year',
      remedy,
      ['first_random_year'],
    );
  }
}
