import { type Vector, concat, grandTotal, sumOf } from '../../../inference/tape/vector.js';
import { yearsIn } from '../../../input/fields.js';
import type { ModelAndData } from '../description.js';
import { type RecordedCatchability, recordAbundances } from '../likelihood/abundances.js';
import { recordAgeLengths } from '../likelihood/age-lengths.js';
import { recordComposition } from '../likelihood/compositions.js';
import { recordRecaptures } from '../likelihood/recaptures.js';
import type { RecordedSeries } from '../likelihood/series.js';
import { type DerivedQuantity, derivedQuantities } from './derived.js';
import { DataVectors } from './inputs.js';
import { Parameters } from './parameters.js';
import { type Population, recordPopulation } from './population.js';
import type { Recording } from './recording.js';
import { Schedules } from './schedules.js';
import { type Term, additionalTerm } from './terms.js';

export interface Recorded extends Recording {
  readonly population: Population;
  readonly series: readonly RecordedSeries[];
  readonly catchabilities: readonly RecordedCatchability[];
  readonly derived: readonly DerivedQuantity[];
  /** The sum of the terms. */
  readonly objective: Vector;
}

/**
 * The whole model, as vectors: the population, what it leads one to expect of each series, and the objective. In the
 * order of Appendix B of Mormede et al. (2014):
 *
 * - the annual cycle is in population.ts, with recruitment.ts, fishing.ts and releases.ts;
 * - selectivity (B1) is in biology/curves, and its shifts in schedules.ts;
 * - catch-at-age (B2) is in likelihood/compositions.ts, and mark-recapture (B3) in likelihood/recaptures.ts;
 * - data weighting is in analyses/reweight.ts.
 */
export function recordModel({ description, observations: shape }: ModelAndData): Recorded {
  const parameters = new Parameters(description.parameters, description.formulas);
  const schedules = new Schedules(description, parameters.vectorOf, shape.lengthBins);
  const terms: Term[] = parameters.priors();
  const recording = {
    description,
    years: yearsIn(description.years),
    shape,
    dataVectors: new DataVectors(),
    parameters,
    schedules,
    terms,
  };

  const population = recordPopulation(recording);
  const catchabilities = description.catchabilities.map((each) => recordAbundances(recording, population, each));
  const series = [
    ...description.series.flatMap((each) => {
      const composition = shape.compositions?.find(({ name }) => name === each.name);
      if (composition) return [recordComposition(recording, population, each, composition)];
      const pairs = shape.ageLengthSamples?.find(({ name }) => name === each.name);
      return pairs ? [recordAgeLengths(recording, population, each, pairs)] : [];
    }),
    ...catchabilities.flatMap((each) => each.series),
    ...(description.tagging ? recordRecaptures(recording, population, description.tagging) : []),
  ].map((each) => {
    const multiplier = description.series.find(({ name }) => name === each.name)?.likelihoodMultiplier ?? 1;
    return { ...each, parts: each.parts.map((part) => part.times(multiplier)) };
  });
  for (const { name, values, target, multiplier } of description.meanPenalties) {
    const mean = sumOf(values.map(parameters.vectorOf)).over(values.length);
    terms.push({ name: `penalty.${name}`, kind: 'penalty', value: mean.minus(target).squared().times(multiplier) });
  }
  for (const prior of description.additionalPriors ?? [])
    terms.push(additionalTerm(prior, concat(prior.values.map(parameters.vectorOf))));

  const objective = grandTotal([...series.flatMap(({ parts }) => parts), ...terms.map(({ value }) => value)]);
  terms.unshift(
    ...series.flatMap(({ name, parts }) =>
      parts.map((part): Term => ({ name, kind: 'observation', value: part.sum() })),
    ),
  );
  return {
    ...recording,
    population,
    series,
    catchabilities,
    derived: derivedQuantities(recording, population),
    objective,
  };
}
