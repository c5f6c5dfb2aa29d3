import { readFileSync } from 'node:fs';
import { basename } from 'node:path';

/** Copies of the tables that a written scenario names, so that its folder runs wherever it is moved. */
export class TableCopies {
  private readonly names = new Map<string, string>();

  constructor(private readonly subfolder: string) {}

  /** The path by which the scenario should name `table`, which may end in a workbook's `#sheet`. */
  add(table: string): string {
    const [, file = table, sheet = ''] = /^(.*\.xls[xm])(#.+)$/i.exec(table) ?? [];
    const isTaken = (name: string): boolean =>
      [...this.names].some(([other, taken]) => other !== file && taken.toLowerCase() === name.toLowerCase());
    let name = basename(file);
    for (let copy = 2; isTaken(name); copy++) name = `${copy}-${basename(file)}`;
    this.names.set(file, name);
    return `${this.subfolder}/${name}${sheet}`;
  }

  /** Their contents, by those paths. */
  files(): Record<string, Uint8Array> {
    return Object.fromEntries([...this.names].map(([file, name]) => [`${this.subfolder}/${name}`, readFileSync(file)]));
  }
}
