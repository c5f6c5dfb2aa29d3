import { expect, test } from 'vitest';
import { normal } from '../../../src/random/normal.js';
import { randomAt } from '../../../src/random/philox.js';
import { mean, tabulate, variance } from '../../../src/statistics/vectors.js';
import { differenceOf, valueOf } from '../../../src/study/loop/measures.js';

const [STUDIES, REPLICATES] = [150, 100];

test.each([
  ['median', { isMedian: true }],
  ['ratio of sums', {}],
])('the stated errors of a %s and of its paired difference are the spread between studies', (_, measure) => {
  const studies = tabulate(STUDIES, (study) => {
    const random = randomAt(1, study, 0);
    const shared = tabulate(REPLICATES, () => normal(random));
    const [ours, theirs] = [5, 4].map((level) => ({
      amounts: shared.map((luck) => level + luck + 0.3 * normal(random)),
      weights: shared.map((luck) => 3 + 0.2 * luck),
    }));
    return [valueOf(measure, ours), differenceOf(measure, ours, theirs)];
  });
  for (const at of [0, 1]) {
    const spread = Math.sqrt(variance(studies.map((study) => study[at].value ?? study[at].difference)));
    const stated = Math.sqrt(mean(studies.map((study) => study[at].mcse ** 2)));
    expect(Math.abs(stated / spread - 1)).toBeLessThan(4 / Math.sqrt(2 * STUDIES));
  }
});
