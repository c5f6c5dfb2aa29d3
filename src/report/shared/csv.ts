export type Cell = string | number | boolean | null | undefined;

/** A cell as R's `read.csv` reads it. Text that a spreadsheet would run as a formula gets a leading apostrophe. */
export function csvCell(cell: Cell): string {
  if (typeof cell === 'number') {
    if (Number.isFinite(cell)) return String(cell);
    return Number.isNaN(cell) ? 'NA' : cell > 0 ? 'Inf' : '-Inf';
  }
  if (cell === null || cell === undefined) return 'NA';
  if (typeof cell === 'boolean') return cell ? 'TRUE' : 'FALSE';
  const text = /^'*\s*[=+\-@]|^[\t\r]/.test(cell) && !Number.isFinite(Number(cell)) ? `'${cell}` : cell;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function toCsv<Column extends string>(
  columns: readonly Column[],
  rows: readonly Readonly<Partial<Record<NoInfer<Column>, Cell>>>[],
): string {
  const lines = [columns.map(csvCell), ...rows.map((row) => columns.map((column) => csvCell(row[column])))];
  return lines.map((cells) => `${cells.join(',')}\n`).join('');
}
