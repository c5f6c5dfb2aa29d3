import { expect, test } from 'vitest';
import { toCsv } from '../../src/report/shared/csv.js';
import { fixed, signedPercent, significant } from '../../src/report/shared/numbers.js';
import { textTable } from '../../src/report/shared/text-table.js';

test('CSV is as R reads it, and text never becomes a formula', () => {
  const cells = [NaN, null, -Infinity, -1.5, '-1.5', 'a,"b"', '=1+1', ' @x', true];
  expect(
    toCsv(
      ['cell'],
      cells.map((cell) => ({ cell })),
    ).split('\n'),
  ).toEqual(['cell', 'NA', 'NA', '-Inf', '-1.5', '-1.5', '"a,""b"""', "'=1+1", "' @x", 'TRUE', '']);
});

test('numbers are rounded for reading', () => {
  expect([
    fixed(-1234567.891, 1),
    fixed(-0.001, 1),
    significant(0.012345, 3),
    significant(123456),
    signedPercent(0.0512),
  ]).toEqual(['-1,234,567.9', '0.0', '0.0123', '123,456', '+5.1%']);
});

test('a terminal table is aligned, and carries no control characters', () => {
  const columns = [
    { title: 'name', cell: ([name]) => name, align: 'left' },
    { title: 'n', cell: ([, n]) => n },
  ];
  expect(textTable(columns, [['a\u001b[2J', '100']])).toBe('name     n\na [2J  100');
});
