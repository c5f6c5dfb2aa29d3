// A tagged fish of the age-structured model is one word. src/simulate/tag-word.ts lays it out.
import { classShift, originUnit, yearsMask, yearsShift } from './age-plan';

export function newTag(box: u32, fishClass: u32): u32 {
  return box + (fishClass << classShift) + box * originUnit;
}

/** Added to a tag, this makes it a year longer at liberty and, if it grows, one class older. */
export function yearStep(grows: bool): u32 {
  return (1 << yearsShift) + ((<u32>grows) << classShift);
}

export function boxOf(tag: u32): u32 {
  return tag & ((1 << classShift) - 1);
}

export function classOf(tag: u32): u32 {
  return (tag & ((1 << yearsShift) - 1)) >> classShift;
}

export function yearsOf(tag: u32): u32 {
  return (tag >> yearsShift) & yearsMask;
}

export function inBox(tag: u32, box: u32): u32 {
  return tag - boxOf(tag) + box;
}
