import { stringify } from 'yaml';
import type { Omission, Prepared } from '../../prepare/tables/session.js';
import { toCsv } from '../shared/csv.js';
import { fixed, significant } from '../shared/numbers.js';
import { type TextColumn, textTable } from '../shared/text-table.js';

type Value = Prepared['values'][number];

export function preparedText({ values, settings }: Prepared): string {
  const columns: TextColumn<Value>[] = [
    { title: 'name', cell: ({ name }) => name, align: 'left' },
    {
      title: 'estimate',
      cell: ({ estimate }) => (Number.isInteger(estimate) ? fixed(estimate) : significant(estimate)),
    },
    { title: 'se', cell: ({ se }) => (Number.isNaN(se) ? '' : significant(se, 2)) },
  ];
  if (values.some(({ group }) => group))
    columns.unshift({ title: 'group', cell: ({ group }) => group ?? '', align: 'left' });
  return [textTable(columns, values), ...(settings ? [`To paste:\n\n${stringify(settings).trimEnd()}`] : [])].join(
    '\n\n',
  );
}

export function describeOmission({ file, reason, records, lines }: Omission): string {
  return `${file}: left out ${fixed(records)} record(s) ${reason} (line ${lines.join(', ')}${records > lines.length ? ', ...' : ''})`;
}

/** By file name. A column that no row fills is left out. */
export function preparedFiles({ values, tables = {}, settings }: Prepared, analysis: string): Record<string, string> {
  const files = Object.entries({ [`${analysis}-values`]: values.map((value) => ({ ...value })), ...tables }).map(
    ([name, rows]) => {
      const filled = rows.flatMap((row) =>
        Object.entries(row).flatMap(([column, cell]) => (cell === undefined ? [] : column)),
      );
      return [`${name}.csv`, toCsv([...new Set(filled)], rows)];
    },
  );
  return Object.fromEntries(settings ? [...files, [`${analysis}-settings.yaml`, stringify(settings)]] : files);
}
