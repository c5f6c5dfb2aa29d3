// A tagged fish of the age-structured model is one word: its box, its class, and the years since its release.

const BOX_BITS: u32 = 12;
const CLASS_BITS: u32 = 8;
const BOX_MASK: u32 = (1 << BOX_BITS) - 1;

/** Added to a tag, these make it one class older and one year longer at liberty. */
export const ONE_CLASS: u32 = 1 << BOX_BITS;
export const ONE_YEAR: u32 = 1 << (BOX_BITS + CLASS_BITS);

export function newTag(box: u32, fishClass: u32): u32 {
  return box | (fishClass << BOX_BITS);
}

export function boxOf(tag: u32): u32 {
  return tag & BOX_MASK;
}

export function classOf(tag: u32): u32 {
  return (tag >> BOX_BITS) & ((1 << CLASS_BITS) - 1);
}

export function yearsOf(tag: u32): u32 {
  return tag >> (BOX_BITS + CLASS_BITS);
}

export function inBox(tag: u32, box: u32): u32 {
  return (tag & ~BOX_MASK) | box;
}
