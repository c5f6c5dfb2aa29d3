// Ways into the age-structured model's tables.
import { Fate } from '../../src/simulate/fates';
import { ages, fisheries, levels, paddedBoxes, selectivity, sexes, survivalBefore, tagLedger } from './age-plan';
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

export function ledgerOf(releaseYear: u32, fishClass: u32): Reals {
  return tagLedger.row(releaseYear * sexes + <u32>(fishClass >= ages), Fate.Count);
}

export function recordFate(tag: u32, year: u32, fate: Fate): void {
  ledgerOf(year - yearsOf(tag), classOf(tag)).add(fate, 1);
}

/** Whether the word that moved a tag also decides its fate. It can, if tags keep their places in the list until then. */
export function sharesWord(): bool {
  return levels === 1 && survivalBefore === 1;
}
