import type { ByLength, Observations } from '../../observations/observations.js';
import { expectedScatter, sum, zeros } from '../../statistics/vectors.js';
import type { AgePlan } from '../age-plan.js';
import type { Noise } from '../noise.js';
import { Stream } from '../streams.js';
import { type AgeTally, listOfRow, sumOfRow } from '../tally.js';
import { clumped } from './reporting.js';
import { once } from './when-read.js';

/** Drops the last column, of fish outside the length bins. */
function inBins(counts: readonly number[]): number[] {
  return counts.slice(0, -1);
}

type TagTally = Pick<AgeTally, 'releasesAtAge' | 'recaptures'>;
type Catches = readonly (readonly (readonly number[])[])[];
type TagLengths = NonNullable<Observations['tagLengths']>;

/** Releases and recaptures. Their lengths are drawn when they are wanted, unless the clumps of recaptures need them. */
export function observeTags(
  plan: AgePlan,
  tally: AgeTally,
  catchAtAge: Catches,
  noise: Noise,
): Pick<Observations, 'releases' | 'recaptures'> & { tagLengths(): TagLengths } {
  const { scenario, stock, kernel } = plan;
  const { years } = scenario;
  const classes = stock.weight.length;
  const kept = { releasesAtAge: tally.releasesAtAge.slice(), recaptures: tally.recaptures.slice() };
  const measured = once(() => measureRecaptures(plan, kept, catchAtAge, noise));
  const recaptures = years.map(() => zeros(years.length));
  for (let year = 1; year < years.length; year++) {
    for (let cohort = 0; cohort < Math.min(kernel.liberty, year); cohort++) {
      recaptures[year - cohort - 1][year] =
        scenario.sampling.dispersion.recaptures > 1
          ? measured().totals[year][cohort]
          : sumOfRow(kept.recaptures, classes, year * kernel.liberty + cohort);
    }
  }
  return {
    releases: years.map((_, year) => sumOfRow(kept.releasesAtAge, classes, year)),
    recaptures,
    tagLengths() {
      const { scanned, atLength } = measured();
      return { releases: [measureReleases(plan, kept, noise)], scanned, recaptures: atLength };
    },
  };
}

function measureReleases({ scenario, stock }: AgePlan, tally: TagTally, noise: Noise): TagLengths['releases'][number] {
  const short = stock.releaseLengths[0].length - stock.lengths[0].length;
  const measured = scenario.years.map((_, year) => {
    const byClass = listOfRow(tally.releasesAtAge, stock.weight.length, year);
    return inBins(noise.scatter(stock.releaseLengths, byClass, [Stream.ReleaseLength, year, 0]));
  });
  return {
    counts: measured.map((counts) => counts.slice(short)),
    below: measured.map((counts) => counts.slice(0, short)),
  };
}

/** A fish's length is drawn for its age each time that it is handled. `totals` are by year and cohort. */
function measureRecaptures(
  { scenario, stock, kernel: { liberty } }: AgePlan,
  tally: TagTally,
  catchAtAge: Catches,
  noise: Noise,
): { scanned: ByLength[]; atLength: (ByLength | undefined)[][]; totals: number[][] } {
  const { years } = scenario;
  const dispersion = scenario.sampling.dispersion.recaptures;
  const classes = stock.weight.length;
  const totals = years.map((): number[] => []);
  const atLength = years.map(() => years.map((): ByLength | undefined => undefined));

  const scanned = years.map((_, year) => {
    const others = expectedScatter(
      catchAtAge[year],
      catchAtAge[year].map(() => 1),
    );
    const measured: number[][] = [];
    for (let cohort = 0; cohort < Math.min(liberty, year); cohort++) {
      const byClass = listOfRow(tally.recaptures, classes, year * liberty + cohort);
      const drawn =
        scenario.recapture === 'expected'
          ? expectedScatter(stock.recaptureLengths, byClass)
          : noise.scatter(stock.recaptureLengths, byClass, [Stream.RecaptureLength, year, cohort]);
      const random = dispersion > 1 && noise.uniforms([Stream.RecaptureClumps, year, cohort]);
      const reported = random ? drawn.map((tags) => clumped(tags, dispersion, random)) : drawn;
      totals[year].push(sum(reported));
      measured.push((atLength[year - cohort - 1][year] = inBins(reported)));
      for (let at = 0; at < classes; at++) others[at] = Math.max(0, others[at] - byClass[at]);
    }
    // Recaptures are scanned at their drawn lengths, so that no bin has more recaptures than fish.
    const byLength = inBins(expectedScatter(stock.lengths, others));
    for (const lengths of measured) for (let bin = 0; bin < lengths.length; bin++) byLength[bin] += lengths[bin];
    return byLength;
  });
  return { scanned, atLength, totals };
}
