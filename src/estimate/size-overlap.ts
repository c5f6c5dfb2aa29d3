// CCAMLR's tag overlap statistic. It is about the sizes of the fish that are tagged, and says nothing of where they are.
import { z } from 'zod';
import type { Observations } from '../observations/observations.js';
import { shares, sum } from '../statistics/vectors.js';
import { type Estimate, type Method, UnsuitableError, failed } from './estimator.js';

const BIN_CM = 10;
const options = z.strictObject({});

export const sizeOverlap: Method<typeof options> = {
  name: 'size_overlap',
  options,
  create(_, { years, taggingYears = years }) {
    return {
      targets: taggingYears.map((year) => ({ quantity: 'size_overlap', year })),
      estimate(observations) {
        if (!observations.tagLengths) {
          const remedy = 'Use an age-structured population or, for real data, give data.tag_lengths';
          throw new UnsuitableError('the size overlap needs the lengths of the fish tagged and caught', remedy);
        }
        return taggingYears.map((year) => sizeOverlapIn(observations, years.indexOf(year)));
      },
    };
  },
};

/** 100 × (1 − ½ Σ |tagged share − caught share|), over 10 cm bins. The catch is the fish scanned for tags. */
export function sizeOverlapIn({ lengthBins, tagLengths }: Observations, year: number): Estimate {
  if (!lengthBins || !tagLengths) return failed('no_lengths');
  const { edgesCm } = lengthBins;
  const binOf = (cm: number): number => Math.floor((cm - edgesCm[0]) / BIN_CM + 1e-9);
  if (edgesCm.slice(1).some((edge, bin) => binOf(edge - 1e-6) > binOf(edgesCm[bin]))) return failed('no_10_cm_bins');
  const inTens = (counts: (bin: number) => number): number[] => {
    const totals: number[] = [];
    tagLengths.scanned[year].forEach(
      (_, bin) => (totals[binOf(edgesCm[bin])] = (totals[binOf(edgesCm[bin])] ?? 0) + counts(bin)),
    );
    return totals;
  };
  const tagged = inTens((bin) => sum(tagLengths.releases.map(({ counts }) => counts[year][bin])));
  const caught = inTens((bin) => tagLengths.scanned[year][bin]);
  if (sum(tagged) === 0) return failed('no_releases');
  if (sum(caught) === 0) return failed('no_catch');
  const caughtShares = shares(caught);
  const apart = sum(shares(tagged).map((share, bin) => Math.abs(share - caughtShares[bin]))) / 2;
  return { ...failed('ok'), estimate: 100 * (1 - apart) };
}
