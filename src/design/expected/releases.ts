// The tags that a programme releases in each box and year, once closures, clumps and caps have had their say.
import { type Vector, constant } from '../../inference/tape/vector.js';
import type { ByBox } from '../../observations/observations.js';
import { type Caught, type ReleaseCaps, mostTagsFrom } from '../../scenario/release-caps.js';
import type { Scenario } from '../../scenario/scenario.js';
import { releaseRuleIn, tagsDue } from '../../scenario/tagging.js';
import { inClumps } from '../../simulate/fleet-noise.js';
import type { Noise } from '../../simulate/noise.js';
import { sum } from '../../statistics/vectors.js';
import { type Programme, scenarioWith } from '../programme.js';
import { type Season, sharesOf } from './seasons.js';

/** By the index of a year of tagging. */
export type Releases = (year: number) => Vector;

/** What a search varies in place of a programme's own spread: its shares or, by zone, its tags a tonne. */
export interface UnknownSpread {
  readonly byBox: Vector;
  /** The most tags that the search gives each box. A year whose caps allow all of these needs no capping. */
  readonly room?: ByBox;
}

export function caughtIn({ caught }: Pick<Season, 'caught'>): Caught {
  return { fish: caught.fish.toArray(), tonnes: caught.tonnes.toArray() };
}

/** The scenario's own releases in a year, as the operating model works them out. `noise` deals them out in clumps. */
export function tagsIn(scenario: Scenario, season: Season, year: number, noise?: Noise): number[] {
  const caught = caughtIn(season);
  const tonnes = sum(caught.tonnes);
  const rule = inClumps(scenario, year, releaseRuleIn(scenario, year), caught.fish, tonnes, noise);
  return tagsDue(scenario.tagging.releases, year, rule, tonnes, season.taggableCatch.toArray(), caught);
}

export function releasesOf(
  scenario: Scenario,
  seasons: readonly Season[],
  programme: Programme,
  noise?: Noise,
): Releases {
  const tagged = scenarioWith(scenario, programme);
  const known: Vector[] = [];
  return (year) => (known[year] ??= constant(tagsIn(tagged, seasons[year], year, noise)));
}

/**
 * The same on vectors that can be differentiated, but with no clumps. The tags that full boxes turn away are passed on
 * `rounds` times. Years whose releases are alike share one vector.
 */
export function unknownReleasesOf(
  scenario: Scenario,
  seasons: readonly Season[],
  programme: Programme,
  { byBox, room }: UnknownSpread,
  rounds: number,
): Releases {
  const { tagsPerYear, caps, isZoned } = programme;
  const tagged = scenarioWith(scenario, programme);
  const planned = byBox.times(tagsPerYear);
  const inYear = (year: number): Vector => {
    const { reported } = releaseRuleIn(tagged, year);
    const most = caps && mostTags(caps, reported, seasons[year], isZoned ? ANY_NUMBER : tagsPerYear);
    if (isZoned) return byBox.times(seasons[year].caught.tonnes.times(constant(reported))).min(most ?? ANY_NUMBER);
    const open = scenario.tagging.open?.[year];
    const due = open?.includes(0) ? sharesOf(byBox.times(constant(open))).times(tagsPerYear) : planned;
    const isRoomy = (tags: number, box: number): boolean => tags >= Math.min(tagsPerYear, room?.[box] ?? Infinity);
    if (!most || (due === planned && most.isConstant && most.toArray().every(isRoomy))) return due;
    let scale = constant(1);
    for (let round = 0; round < rounds; round++) {
      const isFull = due.times(scale).isAtLeast(most);
      // The floor keeps the scale finite where every box is full.
      const free = isFull
        .from(1)
        .dot(due)
        .max(1 / tagsPerYear);
      scale = isFull.dot(most).from(tagsPerYear).over(free).max(scale);
    }
    return due.times(scale).min(most);
  };
  const known: Vector[] = [];
  return (year) => (known[year] ??= inYear(year));
}

/** More tags than any box releases. */
const ANY_NUMBER = 1e12;

/** At most `limit`. Where research hooks are still to be placed, the caps are not rounded. */
function mostTags(caps: ReleaseCaps, reported: ByBox, season: Season, limit: number): Vector {
  const { fish, tonnes } = season.caught;
  const finite = (tags: ByBox): Vector => constant(tags.map((most) => Math.min(most, limit)));
  if (fish.isConstant) return finite(mostTagsFrom(caps, reported, caughtIn(season)));
  const allowedBy = (rate: number, amount: Vector): Vector | number =>
    rate === Infinity ? limit : amount.times(constant(reported.map((share) => share * rate)));
  return finite(caps.tags).min(allowedBy(caps.share, fish)).min(allowedBy(caps.perTonne, tonnes));
}
