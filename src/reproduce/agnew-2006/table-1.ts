// Table 1: fish that never move, under different spreads of tags and effort.
import { mean } from '../../statistics/vectors.js';
import type { Comparison } from '../comparison.js';
import type { Inputs } from '../paper.js';
import { loadCase, ratiosOf } from './cases.js';

const NEVER_MEET =
  'As the table prints them, tags and effort never meet: no tag comes back and the estimate is undefined. ' +
  'The text describes these cases with one of the two even, which gives the printed 1.';

const CASES: readonly (Pick<Comparison, 'row' | 'published' | 'note'> & { readonly file: string })[] = [
  { file: '1', row: 'case 1', published: 1 },
  { file: '2', row: 'case 2, as described', published: 1 },
  { file: '2-as-printed', row: 'case 2, as printed', published: 1, note: NEVER_MEET },
  { file: '3', row: 'case 3, as described', published: 1 },
  { file: '3-as-printed', row: 'case 3, as printed', published: 1, note: NEVER_MEET },
  { file: '4', row: 'case 4', published: '< 1' },
  { file: '5', row: 'case 5', published: '> 1' },
  { file: '6', row: 'case 6', published: 0.98 },
  { file: '7', row: 'case 7', published: 1 },
  { file: '8', row: 'case 8', published: 1 },
];

export async function table1(inputs: Inputs): Promise<Comparison[]> {
  const comparisons: Comparison[] = [];
  for (const { file, ...printed } of CASES) {
    const ratios = ratiosOf(await loadCase(inputs, 1, file));
    comparisons.push({ table: 'Table 1', ...printed, computed: mean(ratios.map((r) => r.estimate)), decimals: 2 });
  }
  return comparisons;
}
