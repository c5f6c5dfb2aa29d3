import type { Comparison } from '../comparison.js';
import type { Paper } from '../paper.js';
import { loadCase } from './cases.js';
import { DIVISION_58_5_2_K, TABLE_5 } from './published.js';
import { compareCase } from './table-5.js';

const OTHER_BIOLOGY: Comparison = {
  table: 'Table 5',
  row: 'biology of Division 58.5.2: K (t)',
  published: DIVISION_58_5_2_K,
  computed: NaN,
  decimals: 0,
  inputsUnpublished: true,
  note: 'The paper takes this maturity and selectivity from another report, and does not print them.',
};

export const paper: Paper = {
  citation:
    'Brandão, Butterworth, Watkins and Miller (2002), A first attempt at an assessment of the Patagonian toothfish ' +
    'resource in the Prince Edward Islands EEZ.',
  main: { row: 'base case: K (t)', title: 'K in the base case (t)' },
  async reproduce(inputs) {
    const cases = await Promise.all(TABLE_5.map((printed) => loadCase(inputs, printed)));
    return {
      comparisons: [...cases.flatMap(compareCase), OTHER_BIOLOGY],
      figures: async () => (await import('./figures.js')).figures(cases),
    };
  },
};
