// Lengths scaled to the catch, turned into ages by an age-length key (Mormede et al. 2014).
import { groupBy } from '../statistics/groups.js';
import { mean, sumOver, zeros } from '../statistics/vectors.js';
import { type Figure, insufficient, ratioOf } from './estimation.js';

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
}

interface AgeFrequency {
  /** The share of each length bin's aged fish that are of each age. */
  readonly key: readonly { sex?: string; length_cm: number; age: number; fish: number; proportion: number }[];
  /** Adding up to 1 over the sexes. */
  readonly ages: readonly { sex?: string; age: number; proportion: Figure }[];
  /** That of the multinomial whose CVs best match these on the log scale. */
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
}

/** The scaled age frequency of one year and fishery. Its variance is that among hauls, plus that of the key. */
export function scaleAges(measured: readonly MeasuredFish[], aged: readonly KeyFish[], binCm = 10): AgeFrequency {
  const edgeOf = (lengthCm: number): number => binCm * Math.floor(lengthCm / binCm + 1e-9);
  const binName = ({ sex, length_cm }: MeasuredFish): string => `${edgeOf(length_cm)} ${sex}`;
  const className = ({ sex, age }: KeyFish): string => `${age} ${sex}`;
  const ordered = aged.toSorted(
    (a, b) =>
      (a.sex ?? '').localeCompare(b.sex ?? '', 'en') || edgeOf(a.length_cm) - edgeOf(b.length_cm) || a.age - b.age,
  );
  const classes = [...groupBy(ordered, className).values()].map(([{ sex, age }]) => ({ sex, age }));
  classes.sort((a, b) => (a.sex ?? '').localeCompare(b.sex ?? '', 'en') || a.age - b.age);
  const classOf = ({ sex, age }: KeyFish): number =>
    classes.findIndex((other) => other.sex === sex && other.age === age);
  const bins = [...groupBy(ordered, binName).values()].map((group): Bin => ({
    sex: group[0].sex,
    length_cm: edgeOf(group[0].length_cm),
    aged: group.length,
    shares: new Map(
      [...groupBy(group, className).values()].map((same) => [classOf(same[0]), same.length / group.length]),
    ),
  }));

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
    const ofKey = sumOver(inBins, ([bin, share]) => {
      const inClass = bin.shares.get(index) ?? 0;
      return (share ** 2 * inClass * (1 - inClass)) / Math.max(1, bin.aged - 1);
    });
    return { ...fishClass, proportion: { estimate, se: Math.sqrt(se ** 2 + ofKey) } };
  });
  const logSizes = ages.map(({ proportion: { estimate, se } }) => Math.log((estimate * (1 - estimate)) / se ** 2));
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
    sample_size: Math.exp(mean(logSizes.filter(Number.isFinite))),
    borrowed,
  };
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

  const proportions = zeros(classes).map((_, index): Figure => {
    const amongHauls = ratioOf(
      hauls,
      ({ atAge }) => atAge[index],
      ({ caught }) => caught,
    );
    if (hauls.length > 1) return amongHauls;
    const spread = sumOver(inBins, ([bin, share]) => share * ((bin.shares.get(index) ?? 0) - amongHauls.estimate) ** 2);
    return { estimate: amongHauls.estimate, se: Math.sqrt(spread / sumOver(measured, countOf)) };
  });
  return { proportions, inBins };
}
