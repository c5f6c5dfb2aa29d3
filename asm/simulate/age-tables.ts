// Ways into the age-structured model's tables.
import { Fate } from '../../src/simulate/fates';
import { ages, fisheries, paddedBoxes, selectivity, sexes, tagLedger } from './age-plan';
import { Reals } from './arrays';
import { boxOf, classOf, yearsOf } from './tag';

export function classes(): u32 {
  return sexes * ages;
}

/** The size of a working table of [class, padded box]. */
export function cells(): u32 {
  return classes() * paddedBoxes;
}

export function ofClass(table: Reals, fishClass: u32): Reals {
  return table.row(fishClass, paddedBoxes);
}

export function cellOf(tag: u32): u32 {
  return classOf(tag) * paddedBoxes + boxOf(tag);
}

/** The row of a [year, fishery, ...] table. */
export function ofFishery(table: Reals, year: u32, fishery: u32, length: u32): Reals {
  return table.row(year * fisheries + fishery, length);
}

export function selectivityOf(year: u32, fishery: u32): Reals {
  return ofFishery(selectivity, year, fishery, classes());
}

export function recordFate(tag: u32, year: u32, fate: Fate): void {
  const sex = <u32>(classOf(tag) >= ages);
  tagLedger.row((year - yearsOf(tag)) * sexes + sex, Fate.Count).add(fate, 1);
}
