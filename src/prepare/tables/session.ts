// One run of an analysis on a user's tables: how their columns are named, and what was left out.
import { InputError, type Place } from '../../input/errors.js';
import type { Files } from '../../input/files.js';
import { suggest } from '../../input/nearest.js';
import {
  type Columns,
  type RowOf,
  type Sheet,
  type Table,
  alias,
  optional,
  readSheet,
  tableOf,
  text,
} from '../../input/table.js';
import { positionsOf } from '../../input/table/headings.js';
import { toFigures } from '../../statistics/scalars.js';
import type { Figure } from '../estimation.js';

type Value = string | number | undefined;

export interface Prepared {
  readonly values: readonly ({ readonly group?: string; readonly name: string } & Figure)[];
  /** Further results, by the name of their CSV file. */
  readonly tables?: Readonly<Record<string, readonly Readonly<Record<string, Value>>[]>>;
  /** To paste into a scenario or an assessment. */
  readonly settings?: object;
}

export interface Omission {
  readonly file: string;
  readonly reason: string;
  records: number;
  /** The first few. */
  readonly lines: number[];
}

interface SessionOptions {
  /** The user's heading for each of our names. */
  readonly headings?: ReadonlyMap<string, string>;
  readonly taxon?: string;
}

const LINES_KEPT = 5;
const TAXON = { taxon: alias(optional(text()), 'taxon_code', 'species') };

export class Session {
  readonly omissions: Omission[] = [];
  readonly warnings: string[] = [];
  private readonly names = new Set<string>();
  private readonly mapped = new Set<string>();
  private hasTaxa = false;

  constructor(
    readonly files: Files,
    private readonly options: SessionOptions = {},
  ) {}

  /** The rows of the chosen taxon, and apart from them those of others. */
  async read<Wanted extends Columns>(
    file: string,
    wanted: Wanted,
  ): Promise<Table<RowOf<Wanted>> & { otherTaxa: RowOf<Wanted>[] }> {
    const columns: Columns = { ...wanted, ...TAXON };
    const sheet = await readSheet(this.files, file, columns);
    const table = tableOf(this.withOurHeadings(sheet, Object.keys(columns)), columns);
    const rows = table.rows as unknown as (RowOf<Wanted> & RowOf<typeof TAXON>)[];

    const taxa = [...new Set(rows.map(({ taxon }) => taxon?.toUpperCase()))].filter((taxon) => taxon !== undefined);
    const chosen = this.options.taxon?.toUpperCase();
    this.hasTaxa ||= taxa.length > 0;
    if (chosen === undefined ? taxa.length > 1 : taxa.length > 0 && !taxa.includes(chosen)) {
      const message = `${chosen === undefined ? 'there are several taxa' : `no record is of ${chosen}`}: ${taxa.slice(0, 10).join(', ')}`;
      throw new InputError({ ...table.placeOf(rows[0], 'taxon'), message, remedy: 'Choose one of them with --taxon' });
    }
    const isOwn = ({ taxon }: RowOf<typeof TAXON>): boolean =>
      taxa.length === 0 || taxon?.toUpperCase() === (chosen ?? taxa[0]);
    const otherTaxa = rows.filter((row) => !isOwn(row));
    for (const row of otherTaxa) this.leaveOut(file, row, row.taxon ? 'of another taxon' : 'with no taxon');
    return { ...table, rows: rows.filter(isOwn), otherTaxa };
  }

  /** The sheet with each heading that the user mapped changed to our name, and any that had that name set aside. */
  private withOurHeadings(sheet: Sheet, names: readonly string[]): Sheet {
    const headings = [...sheet.headings];
    for (const name of names) {
      this.names.add(name);
      const heading = this.options.headings?.get(name);
      const [position] = heading === undefined ? [] : positionsOf(sheet.headings, heading, []);
      if (position === undefined) continue;
      for (const other of positionsOf(headings, name, [])) headings[other] = `unused ${name}`;
      headings[position] = name;
      this.mapped.add(name);
    }
    return { ...sheet, headings };
  }

  leaveOut(file: string, { line }: { readonly line: number }, reason: string): void {
    let omission = this.omissions.find((known) => known.file === file && known.reason === reason);
    if (!omission) this.omissions.push((omission = { file, reason, records: 0, lines: [] }));
    if (omission.records++ < LINES_KEPT) omission.lines.push(line);
  }

  /** The record that each row makes. A row that gives a reason instead is counted, and a table of nothing else refused. */
  keep<Row, Kept extends object>(
    table: Table<Row>,
    convert: (row: Table<Row>['rows'][number]) => Kept | string,
  ): Kept[] {
    const kept: Kept[] = [];
    for (const row of table.rows) {
      const record = convert(row);
      if (typeof record === 'string') this.leaveOut(table.file, row, record);
      else kept.push(record);
    }
    if (kept.length > 0) return kept;
    const reasons = this.omissions
      .filter(({ file }) => file === table.file)
      .map(({ records, reason }) => `${records} ${reason}`);
    throw new InputError({
      file: table.file,
      line: table.rows[0]?.line,
      message: `no record can be used${reasons.length > 0 ? ` (${reasons.join('; ')})` : ''}`,
      remedy: reasons.some((reason) => reason.includes('outside'))
        ? 'Write southern latitudes and western longitudes as negative, in both tables'
        : 'Add what is missing, or say which column holds it with --column NAME=HEADING',
    });
  }

  /** Runs an analysis, giving its refusals a place. */
  about<Result>(place: Place, analyse: () => Result): Result {
    try {
      return analyse();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(error.problems.map((problem) => ({ ...place, ...problem })));
    }
  }

  /** Refuses options that turned out to apply to nothing. */
  finish(): void {
    for (const [name, heading] of this.options.headings ?? []) {
      const refuse = (message: string, remedy: string): never => {
        throw new InputError({ field: '--column', message, remedy });
      };
      if (!this.names.has(name)) refuse(`no column called "${name}" is read here`, suggest(name, [...this.names]));
      if (!this.mapped.has(name)) refuse(`no table has the heading "${heading}"`, 'Check its spelling');
    }
    if (this.options.taxon !== undefined && !this.hasTaxa) {
      throw new InputError({
        field: '--taxon',
        message: 'no table has a taxon column',
        remedy: 'Name it with --column taxon=HEADING',
      });
    }
  }
}

/** A result's figures as rows, in its own order. Plain numbers have no error. */
export function valuesOf(result: object, group?: string): Prepared['values'][number][] {
  return Object.entries(result).flatMap(([name, value]) => {
    if (typeof value === 'number') return [{ group, name, estimate: value, se: NaN }];
    return typeof value === 'object' && 'estimate' in value
      ? [{ group, name, estimate: value.estimate, se: value.se }]
      : [];
  });
}

/** As many digits as are worth pasting. */
export function rounded({ estimate }: Figure): number {
  return toFigures(estimate, 4);
}
