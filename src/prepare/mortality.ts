// Natural mortality from ages (Mormede et al. 2014, equations A3 to A5).
import { groupBy } from '../statistics/groups.js';
import { NORMAL_975 } from '../statistics/normal.js';
import { sumOver } from '../statistics/vectors.js';
import { type Figure, insufficient } from './estimation.js';

interface AgeCount {
  readonly age: number;
  /** 1 if absent. Errors take these to be fish really aged, not numbers scaled up to a catch. */
  readonly fish?: number;
}

interface MortalityFit {
  /** The age of full recruitment. */
  readonly from_age: number;
  /** The least age of the oldest 1% of the fish. */
  readonly oldest_age: number;
  /** Total mortality, so an upper bound on M. */
  readonly chapman_robson: Figure;
  readonly hoenig: Figure;
  readonly punt: Figure;
}

const OLDEST_SHARE = 0.01;

/** `fromAge` is by default the commonest age. Errors are of sampling alone, not of the two regressions. */
export function estimateMortality(records: readonly AgeCount[], fromAge?: number): MortalityFit {
  const ages = [...groupBy(records, ({ age }) => age)]
    .map(([age, group]) => ({ age, fish: sumOver(group, ({ fish = 1 }) => fish) }))
    .filter(({ fish }) => fish > 0)
    .sort((a, b) => b.age - a.age);
  if (ages.length < 2) insufficient('the fish are not of two or more ages', 'Give more aged fish');
  const from_age = fromAge ?? ages.reduce((best, next) => (next.fish > best.fish ? next : best)).age;

  const total = sumOver(ages, ({ fish }) => fish);
  const ageOfOldest = (share: number): number => {
    let fish = 0;
    return (ages.find((next) => (fish += next.fish) >= share * total * (1 - 1e-12)) ?? ages[ages.length - 1]).age;
  };
  const oldest_age = ageOfOldest(OLDEST_SHARE);
  // The error of a quantile, from the order statistics that bound it. Ages are whole, which adds a variance of 1/12.
  const margin = NORMAL_975 * Math.sqrt((OLDEST_SHARE * (1 - OLDEST_SHARE)) / total);
  const spread = (ageOfOldest(OLDEST_SHARE - margin) - ageOfOldest(OLDEST_SHARE + margin)) / (2 * NORMAL_975);
  const ageError = margin < OLDEST_SHARE ? Math.sqrt(spread ** 2 + 1 / 12) : NaN;
  const fromOldest = (intercept: number, slope: number): Figure => {
    const estimate = Math.exp(intercept - slope * Math.log(oldest_age));
    return { estimate, se: (estimate * slope * ageError) / oldest_age };
  };
  return {
    from_age,
    oldest_age,
    chapman_robson: chapmanRobson(
      ages.filter(({ age }) => age >= from_age),
      from_age,
    ),
    hoenig: fromOldest(1.46, 1.01),
    punt: fromOldest(0.97, 0.822),
  };
}

/** ln((1 + a − 1/n) / a), for n fish whose mean age is a years above full recruitment. */
function chapmanRobson(recruited: readonly Required<AgeCount>[], fromAge: number): Figure {
  const n = sumOver(recruited, ({ fish }) => fish);
  const years = sumOver(recruited, ({ age, fish }) => fish * (age - fromAge));
  if (!(n > 1 && years > 0))
    insufficient(`too few fish are older than ${fromAge}`, 'Lower the age of full recruitment');
  const survival = years / (n + years - 1);
  return {
    estimate: -Math.log(survival),
    se: Math.sqrt(survival * (survival - (years - 1) / (n + years - 2))) / survival,
  };
}
