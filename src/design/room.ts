// The room that the catch leaves for tags.
import type { ByBox } from '../observations/observations.js';
import { type ReleaseCaps, mostTagsFrom } from '../scenario/release-caps.js';
import { mean, sum } from '../statistics/vectors.js';
import type { UsualYear } from './fleet.js';

/** The most that one constraint allows in each box. */
export interface Constraint {
  readonly name: string;
  readonly most: ByBox;
}

/** Tags a year. */
export interface Room {
  readonly constraints: readonly Constraint[];
  readonly byBox: ByBox;
  readonly total: number;
}

/** A box's catch is steady if its leanest year has this share of its best. */
const STEADY = 0.5;

export function tightest(constraints: readonly Constraint[]): ByBox {
  return constraints[0].most.map((_, box) => Math.min(...constraints.map(({ most }) => most[box])));
}

/**
 * The `fixed` constraints, with those that the catch of these years of tagging adds. A box with a steady catch has
 * room for the tags of its leanest year. Any other has room for those of its average year fished, and passes on what
 * a lean year cannot take.
 */
export function roomOf(fixed: readonly Constraint[], caps: ReleaseCaps, years: readonly UsualYear[]): Room {
  const anyNumber = caps.tags.map(() => Infinity);
  const byYearUnder = (some: Partial<ReleaseCaps>): ByBox[] =>
    years.map(({ reported, caught }) =>
      mostTagsFrom({ share: Infinity, perTonne: Infinity, tags: anyNumber, ...some }, reported, caught),
    );
  const usualUnder = (some: Partial<ReleaseCaps>): ByBox => {
    const byYear = byYearUnder(some);
    return anyNumber.map((_, box) => {
      const fished = byYear.map((most) => most[box]).filter((most) => most > 0);
      if (fished.length === 0) return 0;
      return Math.min(...fished) >= STEADY * Math.max(...fished) ? Math.min(...fished) : Math.floor(mean(fished));
    });
  };
  const constraints = [
    ...fixed,
    { name: 'max_tagged_share', most: usualUnder({ share: caps.share }) },
    { name: 'max_tags_per_tonne', most: usualUnder({ perTonne: caps.perTonne }) },
  ];
  const byBox = tightest(constraints);
  const bestYear = Math.max(...byYearUnder({ ...caps, tags: tightest(fixed) }).map(sum));
  return { constraints, byBox, total: Math.min(sum(byBox), bestYear) };
}
