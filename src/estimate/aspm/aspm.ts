import type { Context } from '../../observations/assumptions.js';
import type { Observations } from '../../observations/observations.js';
import { sum, tabulate } from '../../statistics/vectors.js';
import { type Estimate, type Method, type Target, UnsuitableError, failed, requireTonnes } from '../estimator.js';
import { type Series, seriesOf } from './likelihood.js';
import { type ProductionModel, type Trajectory, productionModel } from './model.js';
import { type AspmOptions, aspmOptions, biologyOf } from './options.js';
import { forceK, leastLeft, profileK } from './search.js';

/** A series has its own q and σ, so it says nothing about K with fewer values than this. */
const FEWEST_POINTS = 3;

/** A target, and how it follows from K. */
interface Output extends Target {
  readonly value: (k: number, trajectory: Trajectory) => number;
  /** Whether it grows without limit as K does. */
  readonly absolute: boolean;
}

/** The age-structured production model, fitted to indices of abundance, with likelihood-profile intervals. */
export const aspm: Method<typeof aspmOptions> = {
  name: 'aspm',
  options: aspmOptions,
  create(options, context) {
    const model = checkedModel(options, context);
    const outputs = outputsOf(options, context.years, model);
    const future = tabulate(options.projection?.years ?? 0, () => options.projection?.catch_t ?? 0);

    function estimate(observations: Observations): Estimate[] {
      requireTonnes(observations);
      const { catchTonnes } = observations;
      const found = findK(model, options, observations, chosenSeries(options, context, observations));
      if (typeof found === 'string') return outputs.map(() => failed(found));

      const run = (k: number): Trajectory => model.run(k, [...catchTonnes, ...future]);
      const best = run(found.k);
      const others = found.plausible.map((k) => ({ k, trajectory: run(k) }));
      const short = leastLeft(best, catchTonnes) < 0;
      return outputs.map(({ year, value, absolute }) => {
        const isProjected = year !== null && !context.years.includes(year);
        if (isProjected && found.openEnded) return failed('not_determined');
        const range = others.map(({ k, trajectory }) => value(k, trajectory));
        const [lower, upper] = range.length > 0 ? [Math.min(...range), Math.max(...range)] : [NaN, NaN];
        return {
          estimate: value(found.k, best),
          se: NaN,
          lower,
          upper: found.openEnded && absolute ? Infinity : upper,
          status: short ? 'catch_exceeds_biomass' : 'ok',
        };
      });
    }
    return { targets: outputs.map(({ quantity, year }) => ({ quantity, year })), estimate };
  },
};

function checkedModel(options: AspmOptions, { years, assumptions }: Context): ProductionModel {
  if (options.known_biomass && !years.includes(options.known_biomass.year)) {
    const remedy = `Choose a year from ${years[0]} to ${years.at(-1)}`;
    throw new UnsuitableError('this is not a year of the fishery', remedy, ['known_biomass', 'year']);
  }
  const model = productionModel(biologyOf(options, assumptions), options.selectivity);
  if (!(model.vulnerablePerK > 0 && model.vulnerablePerK < Infinity)) {
    throw new UnsuitableError('no fish is ever mature, or none is ever selected', 'Put both curves below max_age');
  }
  return model;
}

function chosenSeries({ indices }: AspmOptions, { assumptions }: Context, observations: Observations): Series[] {
  const all = observations.indices ?? [];
  if (indices?.some((wanted) => !all.some(({ name }) => name === wanted))) return [];
  const surveys = assumptions.stock?.surveys.map(({ name }) => name) ?? [];
  return all
    .filter(({ name, source }) => indices?.includes(name) ?? !surveys.includes(source))
    .map((index) => seriesOf(index, observations.years));
}

/** K with the values that its interval holds, or the reason why there is none. */
function findK(
  model: ProductionModel,
  { known_biomass: known }: AspmOptions,
  { years, catchTonnes }: Observations,
  series: readonly Series[],
): { k: number; plausible: number[]; openEnded: boolean } | string {
  if (!(sum(catchTonnes) > 0)) return 'no_catch';
  if (known) {
    const k = forceK(model, catchTonnes, years.indexOf(known.year), known.biomass_t);
    return Number.isNaN(k) ? 'no_solution' : { k, plausible: [], openEnded: false };
  }
  if (series.length === 0) return 'no_index';
  const usable = series.filter(({ points }) => points.length >= FEWEST_POINTS);
  if (usable.length === 0) return 'index_too_short';
  const { best, tried, plausible } = profileK(model, catchTonnes, usable);
  if (best === tried[0]) return 'no_decline';
  return { k: best.k, plausible: plausible.map(({ k }) => k), openEnded: plausible[0] === tried[0] };
}

function outputsOf({ msy, projection }: AspmOptions, fished: readonly number[], model: ProductionModel): Output[] {
  const years = tabulate(fished.length + (projection?.years ?? 0), (index) => fished[0] + index);
  const yearly = (
    quantity: string,
    absolute: boolean,
    at: (trajectory: Trajectory, year: number) => number,
  ): Output[] =>
    years.map((year, index) => ({ quantity, year, absolute, value: (_, trajectory) => at(trajectory, index) }));
  const outputs: Output[] = [
    { quantity: 'b0', year: null, absolute: true, value: (k) => k },
    ...yearly('ssb', true, ({ ssb }, year) => ssb[year]),
    ...yearly('status', false, ({ ssb }, year) => ssb[year] / ssb[0]),
    ...yearly('vulnerable_biomass', true, ({ vulnerableTonnes }, year) => vulnerableTonnes[year]),
  ];
  if (!msy) return outputs;
  const { yieldPerK, level } = model.maximumYield();
  return [
    ...outputs,
    { quantity: 'msy', year: null, absolute: true, value: (k) => yieldPerK * k },
    { quantity: 'msy_level', year: null, absolute: false, value: () => level },
  ];
}
