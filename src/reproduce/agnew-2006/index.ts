import type { Paper } from '../paper.js';
import { table1 } from './table-1.js';
import { table2 } from './table-2.js';

export const paper: Paper = {
  citation:
    'Agnew, Kirkwood, Pearce and Clark (2006), Investigation of bias in the mark–recapture estimate of toothfish ' +
    'population size at South Georgia. CCAMLR Science 13.',
  main: { row: 'case 4, method A', title: 'estimate over truth, 2004' },
  async reproduce(inputs) {
    const [first, { comparisons, variants }] = [await table1(inputs), await table2(inputs)];
    return {
      comparisons: [...first, ...comparisons],
      variants,
      figures: async () => (await import('./figures.js')).figures(inputs),
    };
  },
};
