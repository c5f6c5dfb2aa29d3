import type { ByLength, Observations } from '../../observations/observations.js';
import { expectedScatter, sum, zeros } from '../../statistics/vectors.js';
import type { AgePlan } from '../age-plan.js';
import type { Noise } from '../noise.js';
import { Stream } from '../streams.js';
import { type AgeTally, rowOf } from '../tally.js';
import { clumped } from './reporting.js';

/** Drops the last column, of fish outside the length bins. */
function inBins(counts: readonly number[]): number[] {
  return counts.slice(0, -1);
}

/** Releases and recaptures, in all and by length. A fish's length is drawn for its age each time that it is handled. */
export function observeTags(
  { scenario, stock, kernel: { liberty } }: AgePlan,
  tally: AgeTally,
  catchAtAge: readonly (readonly (readonly number[])[])[],
  noise: Noise,
): Pick<Observations, 'releases' | 'recaptures' | 'tagLengths'> {
  const { years } = scenario;
  const dispersion = scenario.sampling.dispersion.recaptures;
  const classes = stock.weight.length;
  const released = years.map((_, year) => rowOf(tally.releasesAtAge, classes, year));
  const recaptures = years.map(() => zeros(years.length));
  const recapturesAtLength = years.map(() => years.map((): ByLength | undefined => undefined));

  const scanned = years.map((_, year) => {
    const others = expectedScatter(
      catchAtAge[year],
      catchAtAge[year].map(() => 1),
    );
    const measured: number[][] = [];
    for (let cohort = 0; cohort < Math.min(liberty, year); cohort++) {
      const byClass = rowOf(tally.recaptures, classes, year * liberty + cohort);
      const drawn =
        scenario.recapture === 'expected'
          ? expectedScatter(stock.recaptureLengths, byClass)
          : noise.scatter(stock.recaptureLengths, byClass, [Stream.RecaptureLength, year, cohort]);
      const random = dispersion > 1 && noise.uniforms([Stream.RecaptureClumps, year, cohort]);
      const reported = random ? drawn.map((tags) => clumped(tags, dispersion, random)) : drawn;
      const lengths = inBins(reported);
      recaptures[year - cohort - 1][year] = sum(random ? reported : byClass);
      recapturesAtLength[year - cohort - 1][year] = lengths;
      measured.push(lengths);
      for (let at = 0; at < classes; at++) others[at] = Math.max(0, others[at] - byClass[at]);
    }
    // Recaptures are scanned at their drawn lengths, so that no bin has more recaptures than fish.
    const byLength = inBins(expectedScatter(stock.lengths, others));
    for (const lengths of measured) lengths.forEach((count, bin) => (byLength[bin] += count));
    return byLength;
  });

  const short = stock.releaseLengths[0].length - stock.lengths[0].length;
  const measured = released.map((byClass, year) =>
    inBins(noise.scatter(stock.releaseLengths, byClass, [Stream.ReleaseLength, year, 0])),
  );
  return {
    releases: released.map(sum),
    recaptures,
    tagLengths: {
      releases: [
        {
          counts: measured.map((counts) => counts.slice(short)),
          below: measured.map((counts) => counts.slice(0, short)),
        },
      ],
      scanned,
      recaptures: recapturesAtLength,
    },
  };
}
