// The expected course of a cohort of tags. With e its release by box, P a year's movement and h the harvest rates,
//
//   g₁ = e·P, and gₖ₊₁ = (gₖ ∘ (1 − hₖ))·P
//
// are the tags not yet caught when fishing starts, k years later. Death and shedding are the same in every box, so they
// stay out of g: multiply it by `tagSurvival`.
import type { Movement } from '../habitat/movement.js';
import { expectedScatter } from '../statistics/vectors.js';

/** The steps of a tag's year, on tags by box in any form: plain numbers, or vectors on a tape, with or without ages. */
export interface TagYear<Tags> {
  /** Any movement that tags are given at release. */
  mixed(tags: Tags): Tags;
  moved(tags: Tags): Tags;
  /** Those that the fishing of the year at this index leaves. */
  uncaught(tags: Tags, year: number): Tags;
}

/** g₁, g₂ and so on. A year's harvest is not asked for until the tags of the year after it are. */
export function* followCohort<Tags>(steps: TagYear<Tags>, released: Tags, releaseYear: number): Generator<Tags, never> {
  let tags = steps.moved(steps.mixed(released));
  for (let year = releaseYear + 1; ; year++) {
    yield tags;
    tags = steps.moved(steps.uncaught(tags, year));
  }
}

/**
 * The same course in reverse, which serves every box of release at once. From what a tag in each box is `worth` when
 * fishing starts in `year`, it gives the worth of one released a year earlier, two years earlier, and so on. `steps`
 * must move by the transpose of P.
 */
export function* traceToRelease<Tags>(steps: TagYear<Tags>, worth: Tags, year: number): Generator<Tags, never> {
  for (let earlier = year - 1; ; earlier--) {
    const yearBefore = steps.moved(worth);
    yield steps.mixed(yearBefore);
    worth = steps.uncaught(yearBefore, earlier);
  }
}

/** The steps for plain numbers. `harvestIn` gives a year's harvest rates by box, or nothing if it has no fishing. */
export function plainTagYear(
  { movement, mixing }: { readonly movement: Movement; readonly mixing?: Movement },
  harvestIn: (year: number) => readonly number[] | undefined,
): TagYear<readonly number[]> {
  return {
    mixed: (tags) => (mixing ? expectedScatter(mixing, tags) : tags),
    moved: (tags) => expectedScatter(movement, tags),
    uncaught(tags, year) {
      const harvest = harvestIn(year);
      return harvest ? tags.map((number, box) => number * (1 - harvest[box])) : tags;
    },
  };
}
