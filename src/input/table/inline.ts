// A table written in a YAML file, as a list of rows.
import { type KeyPath, type Settings, refuse } from '../settings.js';
import { refusePastLimit } from './limits.js';
import type { Cell, Sheet } from './sheet.js';

type InlineRow = Readonly<Record<string, unknown>>;

export function inlineSheet(settings: Settings, keyPath: KeyPath, rows: readonly InlineRow[]): Sheet {
  const { file, line: headerLine } = settings.placeOf(keyPath);
  const headings = [...new Set(rows.flatMap((row) => Object.keys(row)))];
  refusePastLimit(file, 'cells', headings.length * rows.length);
  const cellAt = (index: number, heading: string): Cell => {
    const value = Object.hasOwn(rows[index], heading) ? (rows[index][heading] ?? '') : '';
    if (typeof value !== 'object') return typeof value === 'number' ? value : String(value).trim();
    return refuse(settings, [...keyPath, index, heading], 'a cell holds one value', 'Give a number or text');
  };
  const lines = rows.map((_, index) => ({
    line: settings.placeOf([...keyPath, index]).line ?? index + 1,
    cells: headings.map((heading) => cellAt(index, heading)),
  }));
  return {
    file,
    headerLine,
    headings,
    lines,
    inline: true,
    placeOf(line, heading) {
      const onLine = lines.flatMap((row, index) => (row.line === line ? [index] : []));
      const key = heading === undefined ? [] : [heading];
      if (onLine.length === 1) return settings.placeOf([...keyPath, onLine[0], ...key]);
      return { ...settings.placeOf([...keyPath, ...key]), line };
    },
  };
}
