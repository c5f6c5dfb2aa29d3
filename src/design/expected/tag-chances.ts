// What becomes of a tag, by the box of its release. Each chance is worked backward from the year of recapture, which
// gives it for all boxes at once; any spread's expected recaptures are then one sum over the boxes.
import type { PooledRates } from '../../estimate/yearly-rates.js';
import { type Vector, constant, sumOf } from '../../inference/tape/vector.js';
import { libertyOf } from '../../scenario/context.js';
import type { Scenario } from '../../scenario/scenario.js';
import { tabulate } from '../../statistics/vectors.js';
import { type TagYear, traceToRelease } from '../../tags/cohort.js';
import { type TagRates, tagSurvival } from '../../tags/rates.js';
import type { ClassesByBox } from './classes-by-box.js';
import type { Season } from './seasons.js';

/** How an estimator counts tags. */
export interface Counting extends PooledRates {
  readonly rates: TagRates;
  readonly subtractsOwn: boolean;
  /** The overlap factors that it expects in a year, by years at liberty from 1 and then by box of release. */
  readonly overlap?: (year: number, longest: number) => Vector[];
}

/** For one tag of a cohort in a later year, by box of release. */
export interface TagChances {
  readonly released: number;
  /** The chance that it is reported. */
  readonly reported: Vector;
  readonly reportedSquared: Vector;
  /** What it adds, on average, to the estimator's count of the tags available. */
  readonly counted: Vector;
}

/** The tagChances in each year of the cohorts that the estimator uses then. Years are indices. */
export function tagChancesOf(
  scenario: Scenario,
  grid: ClassesByBox,
  seasons: readonly Season[],
  { rates, detection, taggingMortality, subtractsOwn, overlap }: Counting,
): (year: number) => TagChances[] {
  const liberty = Math.min(libertyOf(scenario), rates.max_years_at_liberty);
  const chances: Vector[][] = [];
  const reportedIn = (year: number, released: number): Vector =>
    (chances[year] ??= reportingChances(scenario, grid, seasons, year, liberty))[year - released - 1];

  const known: TagChances[][] = [];
  const inYear = (year: number): TagChances[] => {
    const longest = Math.min(liberty, year);
    const factors = overlap?.(year, longest);
    const all = tabulate(longest, (index) => {
      const released = year - index - 1;
      // As `tagCounter` has it, with each recapture at its expectation.
      const taken = tabulate(subtractsOwn ? index + 1 : index, (earlier) =>
        reportedIn(released + earlier + 1, released).over(
          (tagSurvival(rates, earlier + 1) * detection[released + earlier + 1]) / detection[year],
        ),
      );
      const counted = constant(scenario.boxes.map(() => detection[year] * (1 - taggingMortality[released])))
        .minus(sumOf(taken))
        .times(tagSurvival(rates, index + 1));
      const reported = reportedIn(year, released);
      return { released, reported, reportedSquared: reported.squared(), counted: counted.times(factors?.[index] ?? 1) };
    });
    return all.slice(rates.min_years_at_liberty - 1);
  };
  return (year) => (known[year] ??= inYear(year));
}

/** By years at liberty, from 1. */
function reportingChances(
  scenario: Scenario,
  grid: ClassesByBox,
  seasons: readonly Season[],
  year: number,
  liberty: number,
): Vector[] {
  const { rates } = scenario.tagging;
  const steps: TagYear<Vector> = {
    mixed: (chances) => grid.beforeMixing(chances),
    moved: (chances) => grid.yearBefore(chances),
    uncaught: (chances, earlier) => chances.times(seasons[earlier].harvest.from(1)),
  };
  const fromRelease = traceToRelease(steps, seasons[year].reported, year);
  return tabulate(Math.min(liberty, year), (index) => {
    const surviving = tagSurvival(rates, index + 1);
    return grid.byBox(fromRelease.next().value.times(seasons[year - index - 1].taggedShares)).times(surviving);
  });
}
