import { type Square, squareOf } from '../../inference/cholesky.js';
import { yearsIn } from '../../input/fields.js';
import { sum, zeros } from '../../statistics/vectors.js';
import type { Parameter, Series } from './description.js';
import type { Model } from './model.js';

/** Recaptures by length tell of the year classes too. */
const GAIN_FROM_TAG_LENGTHS = 1.5;
/** How far the tagged part of the stock follows a year class, over that year class's share of the fish aged. */
const STOCK_RESPONSE = 0.8;

const ageOverlaps = new WeakMap<Series, Square>();

/**
 * A rough Hessian, from how much data there is. It saves many steps of a fit, and unlike the Hessian at a start far
 * from the minimum it costs next to nothing. It changes the path to a minimum, and not where that lies.
 */
export function startingMetric(model: Model): Square {
  const { parameters, description } = model;
  const { observations, weights } = model.inputs;
  const sampled = sum(
    (observations.compositions ?? []).map(
      ({ name, sampleSizes }) => sum(sampleSizes) * (weights[name]?.multiplier ?? 1),
    ),
  );
  const recaptured = sum(
    (description.tagging?.cohorts ?? []).map(
      ({ name, year }) => sum(observations.recaptures[year - description.years[0]]) / (weights[name]?.dispersion ?? 1),
    ),
  );
  const perCurve = sampled / sum(description.gears.map(({ curves }) => curves.length));
  const curvatureOf = ({ name, start }: Parameter): number => {
    if (name === description.recruitment.b0) return 2 * recaptured;
    if (name === description.tagging?.overlapByLength) return recaptured;
    // Data fix the age at which a curve rises far more closely than how fast it does.
    if (typeof start === 'object')
      return start.timesModalAge > 0.5 && start.timesModalAge <= 1 ? 2 * perCurve : perCurve / 6;
    return sampled / 170;
  };
  const metric = squareOf(parameters.list.length);
  const aged = addYearClasses(metric, model);
  parameters.list.forEach(
    (parameter, index) => (metric[index][index] += 5 + (aged[index] > 0 ? 0 : curvatureOf(parameter))),
  );

  // Tags measure the size of the stock, which a strong year class raises as B0 does.
  const { b0, standardisedYears } = description.recruitment;
  const size = parameters.list.findIndex(({ name, scale }) => name === b0 && scale === 'log');
  if (size < 0 || standardisedYears.length > 0 || !(sampled > 0)) return metric;
  const responses = aged.map((fish, index) => (index === size ? 1 : (STOCK_RESPONSE * fish) / sampled));
  const curvature = metric[size][size];
  metric[size][size] = 0;
  addOuterProduct(metric, curvature, responses);
  return metric;
}

/**
 * Adds what samples of ages tell of the logarithms of the year classes: Σ √(nᵢ·nⱼ)·K over the samples, where n counts
 * the fish of a year class and K is how far the readings of their two ages overlap. Returns Σ n by parameter.
 */
function addYearClasses(metric: Square, { parameters, description, inputs }: Model): number[] {
  const { recruitment, tagging, series, ages, years } = description;
  const gain = tagging?.recaptures.byLength ? GAIN_FROM_TAG_LENGTHS : 1;
  const byYear = yearsIn(years).map((year) =>
    parameters.list.findIndex(({ name, scale }) => name === recruitment.strengths[year] && scale === 'log'),
  );
  const aged = zeros(metric.length);
  for (const { name, classes, years: sampleYears, proportions, sampleSizes } of inputs.observations.compositions ??
    []) {
    const own = series.find((each) => each.name === name);
    if (!own || classes === 'length') continue;
    const overlaps = ageOverlaps.get(own) ?? overlapsOfAges(ages[1], own.ageingCv);
    ageOverlaps.set(own, overlaps);
    const width = classes.maxAge - classes.minAge + 1;
    for (let row = 0; row < sampleYears.length; row++) {
      const fishAged = sampleSizes[row] * (inputs.weights[name]?.multiplier ?? 1);
      const seen: { index: number; age: number; root: number }[] = [];
      for (let column = 0; column < width - Number(classes.plusGroup); column++) {
        const age = classes.minAge + column;
        const born = sampleYears[row] - age + ages[0] - years[0];
        if (born < 0 || !(byYear[born] >= 0) || age > ages[1]) continue;
        const shares = proportions[row];
        const fish = fishAged * (shares[column] + (shares.length > width ? shares[width + column] : 0));
        if (!(fish > 0)) continue;
        aged[byYear[born]] += fish;
        seen.push({ index: byYear[born], age, root: Math.sqrt(gain * fish) });
      }
      for (const first of seen) {
        const [target, overlap] = [metric[first.index], overlaps[first.age]];
        for (const second of seen) target[second.index] += first.root * second.root * overlap[second.age];
      }
    }
  }
  return aged;
}

/** By two ages: the density at 0 of the difference between their readings, each rounded to a whole year. */
function overlapsOfAges(oldest: number, cv = 0): Square {
  const overlaps = squareOf(oldest + 1);
  overlaps.forEach((row, age) => {
    for (let other = 0; other <= oldest; other++) {
      const variance = cv ** 2 * (age ** 2 + other ** 2) + 1 / 6;
      row[other] = Math.exp(-((age - other) ** 2) / variance / 2) / Math.sqrt(2 * Math.PI * variance);
    }
  });
  return overlaps;
}

function addOuterProduct(metric: Square, factor: number, vector: readonly number[]): void {
  for (let row = 0; row < vector.length; row++) {
    for (let column = 0; column < vector.length; column++) metric[row][column] += factor * vector[row] * vector[column];
  }
}
