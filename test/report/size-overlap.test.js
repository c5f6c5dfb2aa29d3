import { expect, test } from 'vitest';
import { estimateTables, withSizeOverlap } from '../../src/report/assess/text.js';
import { overlapText } from '../../src/report/bench/overlap-text.js';

test('assess gives the size overlap unasked, in each year that has both samples', () => {
  const tagLengths = {
    releases: [
      {
        counts: [
          [3, 1],
          [0, 0],
        ],
      },
    ],
    scanned: [
      [5, 5],
      [5, 5],
    ],
  };
  const observations = { years: [2001, 2002], lengthBins: { edgesCm: [50, 60, 70] }, tagLengths };
  const rows = withSizeOverlap({ observations }, []);
  expect(rows).toMatchObject([{ year: 2001, estimate: 75 }]);
  expect(estimateTables(rows)[0]).toMatch(/2001 +75\.0.*not the spatial overlap/s);
  expect(withSizeOverlap({ observations }, rows)).toEqual(rows);
  expect(withSizeOverlap({ observations: { years: [2001] } }, [])).toEqual([]);
});

test('bench gives it in per cent, apart from the spatial factor', () => {
  const row = { year: 2001, mean_ratio: 0.9, ratio_lower: 0.8, ratio_upper: 0.95, n_failed: 0 };
  const text = overlapText(['overlap', 'size_overlap'].map((quantity) => ({ ...row, quantity })));
  expect(text).toMatch(/^Overlap factor.*0\.900.*Tag size overlap.*90\.0 +80\.0 +95\.0/s);
});
