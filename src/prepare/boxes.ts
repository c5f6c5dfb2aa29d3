import { groupBy } from '../statistics/groups.js';
import { sumOver } from '../statistics/vectors.js';
import { type Figure, insufficient, ratioOf } from './estimation.js';

export interface BoxHaul {
  readonly box: string;
  readonly year: number;
  readonly hooks: number;
  readonly catch_kg: number;
  readonly catch_fish?: number;
}

export interface BoxRelease {
  readonly box: string;
  readonly year: number;
  /** 1 if absent. */
  readonly tags?: number;
}

interface BoxTables {
  readonly boxes: readonly { box: string; hauls: number; cpue_t_per_1000_hooks: Figure; mean_weight_t: Figure }[];
  readonly effort: readonly { year: number; box: string; thousand_hooks: number }[];
  readonly releases: readonly { year: number; box: string; tags: number }[];
}

/**
 * Each box's CPUE and mean weight, pooled over the hauls of `cpueYears` (Agnew et al. 2006), and its effort and releases
 * by year. A figure is NaN where the box has no hauls that give it.
 */
export function summariseBoxes(
  names: readonly string[],
  hauls: readonly BoxHaul[],
  releases: readonly BoxRelease[] = [],
  [first, last]: readonly [number, number] = [-Infinity, Infinity],
): BoxTables {
  const pooled = groupBy(
    hauls.filter(({ year }) => year >= first && year <= last),
    ({ box }) => box,
  );
  const byYearAndBox = <Item extends BoxRelease | BoxHaul>(
    items: readonly Item[],
  ): { year: number; box: string; items: Item[] }[] =>
    [...groupBy(items, ({ year }) => year)]
      .sort(([a], [b]) => a - b)
      .flatMap(([year, ofYear]) => {
        const byBox = groupBy(ofYear, ({ box }) => box);
        return names.filter((box) => byBox.has(box)).map((box) => ({ year, box, items: byBox.get(box) ?? [] }));
      });

  const known = new Set(names);
  const stray = [...hauls, ...releases].find(({ box }) => !known.has(box));
  if (stray) insufficient(`a record is in box "${stray.box}", which is not listed`, 'List it, or leave the record out');

  return {
    boxes: names.map((box) => {
      const own = pooled.get(box) ?? [];
      const counted = own.filter(({ catch_fish = 0 }) => catch_fish > 0);
      return {
        box,
        hauls: own.length,
        // Kilograms a hook are tonnes per 1,000 hooks.
        cpue_t_per_1000_hooks: ratioOf(
          own,
          ({ catch_kg }) => catch_kg,
          ({ hooks }) => hooks,
        ),
        mean_weight_t: ratioOf(
          counted,
          ({ catch_kg }) => catch_kg / 1000,
          ({ catch_fish = 0 }) => catch_fish,
        ),
      };
    }),
    effort: byYearAndBox(hauls).map(({ items, ...at }) => ({
      ...at,
      thousand_hooks: sumOver(items, ({ hooks }) => hooks) / 1000,
    })),
    releases: byYearAndBox(releases).map(({ items, ...at }) => ({
      ...at,
      tags: sumOver(items, ({ tags = 1 }) => tags),
    })),
  };
}
