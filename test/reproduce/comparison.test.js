import { expect, test } from 'vitest';
import { judge } from '../../src/reproduce/comparison.js';

test.each([
  [{ published: 0.98, computed: 0.984 }, 'reproduced'],
  [{ published: 0.98, computed: 0.986 }, 'differs'],
  [{ published: 0.98, computed: 0.986, tolerance: 0.01 }, 'reproduced'],
  [{ published: 0.98, computed: 1.01, noise: 0.01 }, 'within_noise'],
  [{ published: 0.98, computed: 1.02, noise: 0.01 }, 'differs'],
  [{ published: 0.98, computed: 0.98, inputsUnpublished: true }, 'inputs_unpublished'],
  [{ published: 0.98, computed: NaN, noise: 1 }, 'differs'],
  [{ published: '< 1', computed: 0.08 }, 'reproduced'],
  [{ published: '> 1', computed: 0.08 }, 'differs'],
  [{ published: '> 1', computed: NaN }, 'differs'],
  [{ published: null, computed: NaN }, 'reproduced'],
  [{ published: null, computed: 1 }, 'differs'],
])('%j is %s', (figures, verdict) => {
  expect(judge('paper', { table: 'Table 1', row: 'a', decimals: 2, ...figures }).verdict).toBe(verdict);
});
