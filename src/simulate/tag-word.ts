// A tagged fish of the age-structured model is one word. From its lowest bit: its box, its class, the years since its
// release, and its box of release. The fields are as wide as the scenario needs.

export interface TagWord {
  readonly classShift: number;
  readonly yearsShift: number;
  readonly yearsMask: number;
  /** What the box of release is multiplied by; 0 where the word has no room for it. */
  readonly originUnit: number;
}

export interface Tag {
  readonly box: number;
  readonly fishClass: number;
  readonly years: number;
  readonly origin: number;
}

const WORD_BITS = 32;

export function tagWordFor(boxes: number, classes: number, liberty: number): TagWord {
  const bitsFor = (largest: number): number => WORD_BITS - Math.clz32(largest);
  const classShift = bitsFor(boxes - 1);
  const yearsShift = classShift + bitsFor(classes - 1);
  const originShift = yearsShift + bitsFor(liberty);
  const originUnit = originShift + classShift <= WORD_BITS ? 2 ** originShift : 0;
  return { classShift, yearsShift, yearsMask: 2 ** bitsFor(liberty) - 1, originUnit };
}

export function packTag(
  { classShift, yearsShift, originUnit }: TagWord,
  { box, fishClass, years, origin }: Tag,
): number {
  return box + (fishClass << classShift) + (years << yearsShift) + origin * originUnit;
}

export function unpackTag({ classShift, yearsShift, yearsMask, originUnit }: TagWord, word: number): Tag {
  return {
    box: word & ((1 << classShift) - 1),
    fishClass: (word & ((1 << yearsShift) - 1)) >>> classShift,
    years: (word >>> yearsShift) & yearsMask,
    origin: Math.floor(word / originUnit),
  };
}
