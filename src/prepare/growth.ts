import { meanLengths } from '../biology/growth.js';
import { constant } from '../inference/tape/vector.js';
import { type Counted, eachFish } from '../input/each-fish.js';
import { groupBy } from '../statistics/groups.js';
import { regressionLine } from '../statistics/regression.js';
import { mean, sum, sumOver, variance } from '../statistics/vectors.js';
import { type Figure, insufficient, maximiseLikelihood } from './estimation.js';

interface AgedFish extends Counted {
  readonly age: number;
  readonly length_cm: number;
}

interface WeighedFish extends Counted {
  readonly length_cm: number;
  readonly weight_kg: number;
}

type GrowthFit = { readonly converged: boolean } & Readonly<Record<'linf_cm' | 'k' | 't0' | 'cv', Figure>>;
type WeightFit = Readonly<Record<'a_t' | 'b', Figure>>;

/** Von Bertalanffy growth, with lengths normal about it at a constant CV (Mormede et al. 2014, equations A7 and A8). */
export function fitGrowth(records: readonly AgedFish[]): GrowthFit {
  const fish = eachFish(records);
  const groups = [...groupBy(fish, ({ age }) => age)].map(([age, group]) => {
    const length = sumOver(group, ({ length_cm }) => length_cm) / group.length;
    return { age, count: group.length, length, squares: sumOver(group, ({ length_cm }) => (length_cm - length) ** 2) };
  });
  if (groups.length < 3 || fish.length < 5)
    insufficient('there are too few fish to fit a curve', 'Give five or more, of three or more ages');
  const [ages, counts, lengths, squares] = (['age', 'count', 'length', 'squares'] as const).map((field) =>
    groups.map((group) => group[field]),
  );

  const longest = lengths.reduce((most, length) => Math.max(most, length));
  const youngest = ages.reduce((least, age) => Math.min(least, age));
  const line = regressionLine(
    ages,
    lengths.map((length) => -Math.log(1 - length / (1.2 * longest))),
  );
  const start = [
    Math.log(1.2 * longest),
    Math.log(Math.max(line.slope, 0.01)),
    Math.min(youngest - 0.5, -line.intercept / line.slope || 0),
    Math.log(0.1),
  ];

  const fit = maximiseLikelihood(
    (point) => {
      const [linf_cm, k, t0, cv] = [point.at(0).exp(), point.at(1).exp(), point.at(2), point.at(3).exp()];
      const expected = meanLengths({ linf_cm, k, t0, cv }, ages, (value) => value);
      const deviation = expected.times(cv);
      const residuals = expected.minus(constant(lengths)).squared().times(constant(counts)).plus(constant(squares));
      return deviation
        .weightedLog(constant(counts))
        .plus(residuals.over(deviation.squared().times(2)))
        .sum();
    },
    start,
    fish.length,
  );
  const [linf_cm, k, t0, cv] = fit.figures((point) =>
    point.map((value, index) => (index === 2 ? value : Math.exp(value))),
  );
  return { converged: fit.converged, linf_cm, k, t0, cv };
}

/** Tonnes = a × cm^b, by least squares on the logs. `a_t` is raised by e^(σ²/2), to give the mean and not the median. */
export function fitWeight(records: readonly WeighedFish[]): WeightFit {
  const fish = eachFish(records);
  const x = fish.map(({ length_cm }) => Math.log(length_cm));
  const y = fish.map(({ weight_kg }) => Math.log(weight_kg / 1000));
  const n = fish.length;
  if (n < 3 || x.every((value) => value === x[0]))
    insufficient('there are too few fish to fit weight to length', 'Give three or more, of different lengths');
  const { intercept, slope } = regressionLine(x, y);
  const scatter = sum(y.map((value, index) => (value - intercept - slope * x[index]) ** 2)) / (n - 2);
  const slopeVariance = scatter / ((n - 1) * variance(x));
  const a = Math.exp(intercept + scatter / 2);
  return {
    a_t: { estimate: a, se: a * Math.sqrt(scatter / n + mean(x) ** 2 * slopeVariance + scatter ** 2 / (2 * (n - 2))) },
    b: { estimate: slope, se: Math.sqrt(slopeVariance) },
  };
}
