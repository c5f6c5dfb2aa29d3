import { DIAGNOSTICS, type Summary } from '../../study/score/results.js';
import { fixed } from '../shared/numbers.js';
import { SIZE_OVERLAP_NOTE, SIZE_OVERLAP_TITLE } from '../shared/phrases.js';
import { type TextColumn, textTable } from '../shared/text-table.js';

/** A study's spatial overlap factors and size overlaps by year, for the terminal; empty if it has neither. */
export function overlapText(summary: readonly Summary[]): string {
  const [spatial, size] = [tableOf(summary, 'overlap', 3), tableOf(summary, 'size_overlap', 1)];
  return [
    spatial && `Overlap factor: how often tags are caught, over how often if fully mixed\n${spatial}`,
    size && `${SIZE_OVERLAP_TITLE}\n${size}\n${SIZE_OVERLAP_NOTE}`,
  ]
    .filter(Boolean)
    .join('\n\n');
}

function tableOf(summary: readonly Summary[], quantity: string, digits: number): string {
  const rows = summary.filter((row) => row.quantity === quantity);
  if (rows.length === 0) return '';
  const ideal = DIAGNOSTICS.get(quantity) ?? 1;
  const names = (['scenario', 'estimator'] as const)
    .filter((key) => rows.some((row) => row[key] !== rows[0][key]))
    .map((key): TextColumn<Summary> => ({ title: key, cell: (row) => row[key], align: 'left' }));
  return textTable<Summary>(
    [
      ...names,
      { title: 'year', cell: (row) => String(row.year) },
      { title: 'mean', cell: (row) => fixed(ideal * row.mean_ratio, digits) },
      { title: '2.5%', cell: (row) => fixed(ideal * row.ratio_lower, digits) },
      { title: '97.5%', cell: (row) => fixed(ideal * row.ratio_upper, digits) },
      { title: 'failed', cell: (row) => fixed(row.n_failed) },
    ],
    rows,
  );
}
