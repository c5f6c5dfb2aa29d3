export interface TextColumn<Row> {
  readonly title: string;
  readonly cell: (row: Row) => string;
  /** Numbers go on the right, which is the default. */
  readonly align?: 'left' | 'right';
}

/** Aligned columns for the terminal. */
export function textTable<Row>(columns: readonly TextColumn<Row>[], rows: readonly Row[]): string {
  const lines = [
    columns.map(({ title }) => title),
    ...rows.map((row) => columns.map(({ cell }) => printable(cell(row)))),
  ];
  const widths = columns.map((_, column) => lines.reduce((most, cells) => Math.max(most, cells[column].length), 0));
  const pad = (text: string, column: number): string =>
    columns[column].align === 'left' ? text.padEnd(widths[column]) : text.padStart(widths[column]);
  return lines.map((cells) => cells.map(pad).join('  ').trimEnd()).join('\n');
}

/** A user's text without the control characters that a terminal would act on. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, ' ');
}
