// Lengths scaled to the catch, turned into ages by an age-length key (Mormede et al. 2014).
import { groupBy } from '../statistics/groups.js';
import { sumOver, zeros } from '../statistics/vectors.js';
import { type Figure, insufficient } from './estimation.js';

interface MeasuredFish {
  readonly length_cm: number;
  readonly sex?: string;
  /** 1 if absent. */
  readonly fish?: number;
  /** Without it, every fish is taken to be sampled independently. */
  readonly haul?: string;
  /** The haul's whole catch, to which its sample is scaled. */
  readonly catch_fish?: number;
}

interface KeyFish {
  readonly length_cm: number;
  readonly age: number;
  readonly sex?: string;
  /** 1 if absent. */
  readonly fish?: number;
}

interface AgeFrequency {
  /** The share of each length bin's aged fish that are of each age. */
  readonly key: readonly { sex?: string; length_cm: number; age: number; fish: number; proportion: number }[];
  /** Adding up to 1 over the sexes. */
  readonly ages: readonly { sex?: string; age: number; proportion: Figure }[];
  /** That of the multinomial with the same total variance: Σ p(1 − p) / Σ variance. */
  readonly sample_size: number;
  /** Length bins with no aged fish, which take the nearest bin's ages. */
  readonly borrowed: readonly { sex?: string; length_cm: number; fish: number }[];
}

/** One sex's length bin, with the ages found in it. */
interface Bin {
  readonly sex?: string;
  readonly length_cm: number;
  readonly aged: number;
  /** By the index of a sex and age. */
  readonly shares: ReadonlyMap<number, number>;
  /** Of those shares, as estimates. */
  readonly variances: ReadonlyMap<number, number>;
}

/** The scaled age frequency of one year and fishery. Its variance is that among hauls, plus that of the key. */
export function scaleAges(measured: readonly MeasuredFish[], aged: readonly KeyFish[], binCm = 10): AgeFrequency {
  const edgeOf = (lengthCm: number): number => binCm * Math.floor(lengthCm / binCm + 1e-9);
  const binName = ({ sex, length_cm }: MeasuredFish): string => `${edgeOf(length_cm)} ${sex}`;
  const className = ({ sex, age }: KeyFish): string => `${age} ${sex}`;
  const ordered = aged
    .filter((fish) => countOf(fish) > 0)
    .sort(
      (a, b) =>
        (a.sex ?? '').localeCompare(b.sex ?? '', 'en') || edgeOf(a.length_cm) - edgeOf(b.length_cm) || a.age - b.age,
    );
  const classes = [...groupBy(ordered, className).values()].map(([{ sex, age }]) => ({ sex, age }));
  classes.sort((a, b) => (a.sex ?? '').localeCompare(b.sex ?? '', 'en') || a.age - b.age);
  const classOf = ({ sex, age }: KeyFish): number =>
    classes.findIndex((other) => other.sex === sex && other.age === age);
  const sharesOf = (group: readonly KeyFish[]): Map<number, number> => {
    const fish = sumOver(group, countOf);
    return new Map(
      [...groupBy(group, className).values()].map((same) => [classOf(same[0]), sumOver(same, countOf) / fish]),
    );
  };
  const bins = [...groupBy(ordered, binName).values()].map((group): Bin => {
    const fish = sumOver(group, countOf);
    const shares = sharesOf(group);
    return {
      sex: group[0].sex,
      length_cm: edgeOf(group[0].length_cm),
      aged: fish,
      shares,
      variances:
        fish >= 2
          ? new Map([...shares].map(([index, share]) => [index, (share * (1 - share)) / (fish - 1)]))
          : variancesOfOne(shares, sharesOf(nearestInLength(group, ordered))),
    };
  });

  const borrowed: AgeFrequency['borrowed'][number][] = [];
  const binOf = new Map<MeasuredFish, Bin>();
  for (const group of groupBy(measured, binName).values()) {
    const [sex, length_cm] = [group[0].sex, edgeOf(group[0].length_cm)];
    const gap = (bin: Bin): number => Math.abs(bin.length_cm - length_cm);
    const [bin] = bins.filter((candidate) => candidate.sex === sex).sort((a, b) => gap(a) - gap(b));
    if (!bin)
      insufficient(
        `no fish${sex === undefined ? '' : ` of sex "${sex}"`} was aged`,
        'Add aged fish, or pool the sexes',
      );
    if (gap(bin) > 0) borrowed.push({ sex, length_cm, fish: sumOver(group, countOf) });
    for (const fish of group) binOf.set(fish, bin);
  }

  const { proportions, inBins } = sampleAges(measured, (fish) => binOf.get(fish) as Bin, classes.length);
  const ages = classes.map((fishClass, index) => {
    const { estimate, se } = proportions[index];
    const ofKey = sumOver(inBins, ([bin, share]) => share ** 2 * (bin.variances.get(index) ?? 0));
    return { ...fishClass, proportion: { estimate, se: Math.sqrt(se ** 2 + ofKey) } };
  });
  return {
    key: bins.flatMap(({ sex, length_cm, aged: fish, shares }) =>
      [...shares].map(([index, proportion]) => ({
        sex,
        length_cm,
        age: classes[index].age,
        fish: Math.round(proportion * fish),
        proportion,
      })),
    ),
    ages,
    sample_size: effectiveSize(ages.map(({ proportion }) => proportion)),
    borrowed,
  };
}

/** The other aged fish of the group's sex that are closest to it in length. */
function nearestInLength(group: readonly KeyFish[], aged: readonly KeyFish[]): KeyFish[] {
  const [{ sex, length_cm }] = group;
  const others = aged.filter((fish) => fish.sex === sex && !group.includes(fish));
  const gap = (fish: KeyFish): number => Math.abs(fish.length_cm - length_cm);
  const least = others.reduce((best, fish) => Math.min(best, gap(fish)), Infinity);
  return others.filter((fish) => gap(fish) === least);
}

/**
 * One otolith shows no scatter, though its bin is the least certain of all. As with collapsed strata, the variance is
 * half its mean squared difference from its neighbours.
 */
function variancesOfOne(own: ReadonlyMap<number, number>, near: ReadonlyMap<number, number>): Map<number, number> {
  return new Map(
    [...own.keys(), ...near.keys()].map((index) => {
      const [a, b] = [own.get(index) ?? 0, near.get(index) ?? 0];
      return [index, (a * (1 - b) + b * (1 - a)) / 2];
    }),
  );
}

/**
 * Σ p(1 − p) / Σ variance. The sums are steady where each age's own ratio is not, and need no term for an age that was
 * missed. An estimate's p(1 − p) falls short of the truth's by its variance, which is added back.
 */
function effectiveSize(proportions: readonly Figure[]): number {
  const variance = sumOver(proportions, ({ se }) => se ** 2);
  return variance > 0 ? 1 + sumOver(proportions, ({ estimate }) => estimate * (1 - estimate)) / variance : NaN;
}

function countOf({ fish = 1 }: MeasuredFish): number {
  return fish;
}

/** The proportions at age with the key taken as exact, and the share of the scaled catch in each bin. */
function sampleAges(
  measured: readonly MeasuredFish[],
  binOf: (fish: MeasuredFish) => Bin,
  classes: number,
): { proportions: Figure[]; inBins: [Bin, number][] } {
  const scaled = new Map<Bin, number>();
  const hauls = [...groupBy(measured, ({ haul }) => haul).values()].map((sample) => {
    const sampled = sumOver(sample, countOf);
    const caught = sample[0].catch_fish ?? sampled;
    const atAge = zeros(classes);
    for (const [bin, group] of groupBy(sample, binOf)) {
      const fish = sampled > 0 ? (sumOver(group, countOf) * caught) / sampled : 0;
      scaled.set(bin, (scaled.get(bin) ?? 0) + fish);
      for (const [index, share] of bin.shares) atAge[index] += fish * share;
    }
    return { caught: sampled > 0 ? caught : 0, atAge };
  });
  const total = sumOver(hauls, ({ caught }) => caught);
  if (!(total > 0)) insufficient('no fish was measured', 'Add lengths');
  const inBins = [...scaled].map(([bin, fish]): [Bin, number] => [bin, fish / total]);

  const fished = hauls.filter(({ caught }) => caught > 0);
  const fishMeasured = sumOver(measured, countOf);
  const proportions = zeros(classes).map((_, index): Figure => {
    const estimate = sumOver(fished, ({ atAge }) => atAge[index]) / total;
    // The jackknife, since a large haul draws the estimate towards itself and so hides its own residual.
    const amongHauls = (): number =>
      (1 - 1 / fished.length) *
      sumOver(fished, ({ caught, atAge }) => ((atAge[index] - estimate * caught) / (total - caught)) ** 2);
    const amongFish = (): number =>
      sumOver(inBins, ([bin, share]) => share * ((bin.shares.get(index) ?? 0) - estimate) ** 2) /
      Math.max(1, fishMeasured - 1);
    return { estimate, se: Math.sqrt(fished.length > 1 ? amongHauls() : amongFish()) };
  });
  return { proportions, inBins };
}
