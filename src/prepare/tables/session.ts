// One run of an analysis on a user's tables: how their columns are named, and what was left out.
import { type Counted, eachFish } from '../../input/each-fish.js';
import { InputError, type Place, type Problem, describeProblem } from '../../input/errors.js';
import type { Files } from '../../input/files.js';
import { type Columns, FISH_IDS, type FishEvent, type RowOf, type Sheet, type Table } from '../../input/table.js';
import { TableReader, type TaxonSplit, count, eachFishOnce, flagsOf, hasColumn, optional } from '../../input/table.js';
import { readSheet, settleCounts, tableOf } from '../../input/table.js';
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

const LINES_KEPT = 5;

/** Rows of other taxa, or of none, are counted among the omissions. */
class RecordReader extends TableReader {
  protected override accountForTaxa(_: Sheet, { own }: TaxonSplit): Sheet['lines'] {
    return own;
  }
}

export class Session {
  readonly omissions: Omission[] = [];
  readonly warnings: string[] = [];
  private readonly problems: Problem[] = [];
  private readonly reader: TableReader;

  /** `files` may carry the user's choice of headings and taxon. */
  constructor(readonly files: Files) {
    this.reader = new RecordReader(files, { flags: flagsOf(files) }, this.problems);
  }

  /** The rows of the chosen taxon, and apart from them those of others. */
  async read<Wanted extends Columns>(
    file: string,
    columns: Wanted,
  ): Promise<Table<RowOf<Wanted>> & { otherTaxa: readonly RowOf<Wanted>[] }> {
    const sheet = await this.sheet(file, columns);
    const { named = [], unnamed = [] } = sheet.otherTaxa ?? {};
    const lines = [...named, ...unnamed].sort((a, b) => a.line - b.line);
    return { ...tableOf(sheet, columns), otherTaxa: tableOf({ ...sheet, lines }, columns).rows };
  }

  /**
   * A table of one row a fish, each entered once. In a column `counts`, a row may stand for several, and a row with no
   * count there is left out.
   */
  async readFish<Wanted extends Columns>(
    file: string,
    wanted: Wanted,
    event: FishEvent,
    counts = 'fish',
  ): Promise<Table<RowOf<Wanted> & Counted>> {
    const columns: Columns = { [counts]: optional(count()), ...wanted, ...FISH_IDS[event] };
    const sheet = settleCounts(await this.sheet(file, columns), columns, counts);
    const leaveOut = (row: { readonly line: number }, reason: string): void => this.leaveOut(file, row, reason);
    const table = eachFishOnce(tableOf(sheet, columns), event, { facts: [...Object.keys(wanted), counts], leaveOut });
    const isCounted = hasColumn(sheet, columns, counts) && table.rows.some((row) => row[counts] !== undefined);
    const rows = isCounted
      ? this.keep(table, (row) => (row[counts] === undefined ? 'with no count' : row))
      : table.rows;
    return { ...table, rows } as unknown as Table<RowOf<Wanted> & Counted>;
  }

  /** As `keep`, with each record as many times as its row has fish. */
  keepEachFish<Row extends Counted, Kept extends object>(
    table: Table<Row>,
    convert: (row: Table<Row>['rows'][number]) => Kept | string,
  ): readonly Kept[] {
    const records = this.keep(table, (row): (Kept & Counted) | string => {
      const record = convert(row);
      if (typeof record === 'string' || row.fish === undefined) return record;
      if (!Number.isInteger(row.fish))
        table.refuse(row, 'fish', `${row.fish} is not a whole number of fish`, 'Give the fish really sampled');
      return { ...record, fish: row.fish };
    });
    return eachFish(records, { file: table.file });
  }

  private async sheet(file: string, columns: Columns): Promise<Sheet> {
    const sheet = await readSheet(this.reader, file, columns);
    for (const line of sheet.otherTaxa?.named ?? []) this.leaveOut(file, line, 'of another taxon');
    for (const line of sheet.otherTaxa?.unnamed ?? []) this.leaveOut(file, line, 'with no taxon');
    return sheet;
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
    const kept = new Array<Kept>(table.rows.length);
    let size = 0;
    for (const row of table.rows) {
      const record = convert(row);
      if (typeof record === 'string') this.leaveOut(table.file, row, record);
      else kept[size++] = record;
    }
    kept.length = size;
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

  /** Says what was not used. */
  finish(): void {
    this.reader.finish();
    this.warnings.unshift(...this.problems.map(describeProblem));
  }
}

/** Lets a row serve as its own record, which spares a long table a copy. */
export function has<Row, Field extends keyof Row>(
  row: Row,
  field: Field,
): row is Row & { readonly [Name in Field]: NonNullable<Row[Name]> } {
  return row[field] !== undefined;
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
