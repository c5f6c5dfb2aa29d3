// What a user says about the tables: which heading holds a column, and which taxon to take.
import { z } from 'zod';
import { InputError, type Place, type Problem } from '../errors.js';
import { label } from '../fields.js';
import { suggest } from '../nearest.js';
import { type Settings, validate } from '../settings.js';

/** In place of a column's name, this passes over the heading. */
export const IGNORE = 'ignore';

export const tableChoiceFields = {
  columns: z
    .record(z.string(), z.union([label, z.array(label)]))
    .optional()
    .describe(
      `For a column's name, the heading or headings that your tables give it. "${IGNORE}" lists any to pass over`,
    ),
  taxon: label.optional().describe('Only the rows of this taxon are read, from tables that have a taxon column'),
};

export interface TableOptions {
  /** For a column's name, the heading or headings that your tables give it. `ignore` lists any to pass over. */
  readonly columns?: Readonly<Record<string, string | readonly string[]>>;
  /** Only the rows of this taxon are read, from tables that have a taxon column. */
  readonly taxon?: string;
}

/** The keys `columns` and `taxon` of a scenario or an assessment. */
export function tableKeysOf(settings: Settings): TableOptions {
  return validate(settings, z.object(tableChoiceFields));
}

interface HeadingChoice {
  readonly name: string;
  readonly heading: string;
  readonly place: Place;
  wasUsed: boolean;
}

export class TableChoices {
  readonly headings: readonly HeadingChoice[];
  readonly taxon?: { readonly code: string; readonly place: Place; wasUsed: boolean };
  /** The columns that were looked for, and every name to which they answer. */
  readonly namesRead = new Set<string>();
  readonly namesKnown = new Set<string>([IGNORE]);

  constructor(
    private readonly options: TableOptions,
    placeOf: (path: readonly string[]) => Place,
  ) {
    const { columns = {}, taxon } = options;
    this.headings = Object.entries(columns).flatMap(([name, headings]) =>
      [headings].flat().map((heading) => ({ name, heading, place: placeOf(['columns', name]), wasUsed: false })),
    );
    if (taxon !== undefined) this.taxon = { code: taxon, place: placeOf(['taxon']), wasUsed: false };
  }

  /** These choices and, after them, those of a file's keys, as keys. */
  over({ columns = {}, taxon }: TableOptions): TableOptions {
    const all = new Map<string, string[]>();
    for (const [name, headings] of [this.options.columns ?? {}, columns].flatMap((each) => Object.entries(each)))
      all.set(name, [...(all.get(name) ?? []), headings].flat());
    const code = this.options.taxon ?? taxon;
    return { ...(all.size > 0 && { columns: Object.fromEntries(all) }), ...(code !== undefined && { taxon: code }) };
  }

  /** The choices that have applied to nothing. */
  idle(): Problem[] {
    const problems = this.headings
      .filter(({ wasUsed }) => !wasUsed)
      .map(({ name, heading, place }) =>
        this.namesKnown.has(name)
          ? {
              ...place,
              message: `no table has the heading "${heading}" and a use for it`,
              remedy: 'Check its spelling',
            }
          : {
              ...place,
              message: `no column called "${name}" is read here`,
              remedy: suggest(name, [...this.namesRead]),
            },
      );
    if (!this.taxon || this.taxon.wasUsed) return problems;
    const remedy = 'Name it with --column taxon=HEADING';
    return [...problems, { ...this.taxon.place, message: 'no table has a taxon column', remedy }];
  }

  refuseIdle(): void {
    const problems = this.idle();
    if (problems.length > 0) throw new InputError(problems);
  }
}
