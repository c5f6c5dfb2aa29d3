// The rules that every table goes through: the user's headings, rows of totals, taxa, and columns that were not used.
import type { Problem } from '../errors.js';
import type { Files } from '../files.js';
import type { Settings } from '../settings.js';
import { IGNORE, TableChoices, type TableOptions } from './choices.js';
import { type Columns, alias, optional, text } from './columns.js';
import { headingKey, positionsOf, spellingsInOtherUnits, spellingsOf } from './headings.js';
import { type ReadSheet, linesOf, listed } from './read-sheet.js';
import { columnsIn } from './rows.js';
import { quoted } from './sheet.js';
import { type TaxonSplit, refuseMixture, splitByTaxon } from './taxa.js';
import { withoutTotals } from './totals.js';

const TAXON = { taxon: optional(text()) };

/** Flags come before the keys of a file. */
interface Choices {
  readonly flags?: TableChoices;
  readonly keys?: TableChoices;
}

interface Usage {
  readonly sheet: Pick<ReadSheet, 'placeOf' | 'headerLine'>;
  readonly headings: string[];
  readonly used: Set<number>;
}

/** Files whose tables are read with a user's choices. Give it to `readSheet` and the like, and call `finish` at the end. */
export class TableReader implements Files {
  private readonly usage = new Map<string, Usage>();
  private readonly taxa = new Map<string, string>();
  private readonly said = new Set<string>();

  constructor(
    private readonly files: Files,
    readonly choices: Choices = {},
    private readonly warnings: Problem[] = [],
  ) {}

  /** For the tables that a YAML file names, with its keys `columns` and `taxon`, and any flags that `files` carries. */
  static of(files: Files, settings: Settings, keys: TableOptions, warnings: Problem[]): TableReader {
    const choices = { flags: flagsOf(files), keys: new TableChoices(keys, (path) => settings.placeOf(path)) };
    warnings.push(...(settings.readWarnings ?? []));
    return new TableReader(files, choices, warnings);
  }

  get commands(): Files['commands'] {
    return this.files.commands;
  }

  resolve(from: string, relative: string): string {
    return this.files.resolve(from, relative);
  }

  read(path: string): Promise<Uint8Array> {
    return this.files.read(path);
  }

  /** The columns under the user's headings too, by which to find a header. */
  likely(columns: Columns): Columns {
    const likely: Record<string, Columns[string]> = { ...columns };
    for (const { name, heading } of this.all().flatMap(({ headings }) => headings)) {
      const [own] = columnCalled(name, columns) ?? [];
      if (own !== undefined) likely[own] = alias(likely[own], heading);
    }
    return likely;
  }

  /** The sheet under our headings, with only the rows that are data of the chosen taxon. */
  prepare(raw: ReadSheet, wanted: Columns): ReadSheet {
    const columns = { ...wanted, ...TAXON };
    const usage = this.usage.get(raw.file) ?? {
      sheet: { placeOf: raw.placeOf, headerLine: raw.headerLine },
      headings: [...raw.headings],
      used: new Set<number>(),
    };
    if (!raw.inline) this.usage.set(raw.file, usage);
    raw.readWarnings?.forEach(this.warn);
    const sheet: ReadSheet = { ...this.withOurHeadings(raw, columns, usage), warn: this.warn, markUsed: marker(usage) };
    return this.ofOneTaxon(withoutTotals(sheet, columns));
  }

  warnOfUnusedColumns(): void {
    for (const { sheet, headings, used } of this.usage.values()) {
      const unused = headings.filter((heading, position) => heading !== '' && !used.has(position)).map(quoted);
      if (unused.length === 0) continue;
      this.warn({
        ...sheet.placeOf(sheet.headerLine),
        message: `${unused.length > 1 ? `${unused.length} columns were` : 'a column was'} not used: ${unused.join(', ')}`,
        remedy: `Read one with --column NAME=HEADING, or pass over it with --column ${IGNORE}=HEADING`,
      });
    }
  }

  /** Warns of what was not used, once every table has been read. */
  finish(): void {
    this.warnOfUnusedColumns();
    if (new Set(this.taxa.values()).size > 1) {
      this.warn({
        message: `the tables name different taxa: ${listed([...this.taxa].map(([file, taxon]) => `${taxon} in ${file}`))}`,
        remedy: 'Check that these are one species',
      });
    }
    const { flags, keys } = this.choices;
    if (flags?.taxon && keys?.taxon) keys.taxon.wasUsed = true;
    keys?.idle().forEach(this.warn);
  }

  /** One file may be read for several purposes, but each thing is said once. */
  readonly warn = (problem: Problem): void => {
    const key = JSON.stringify(problem);
    if (!this.said.has(key)) this.warnings.push(problem);
    this.said.add(key);
  };

  protected readonly checkTaxa = refuseMixture;

  /** Says what became of the rows of other taxa or of none, and gives the lines to read. */
  protected accountForTaxa(sheet: ReadSheet, split: TaxonSplit): ReadSheet['lines'] {
    const { taxon, own, named, unnamed } = split;
    const say = (lines: ReadSheet['lines'], what: string, remedy: string): void => {
      if (lines.length === 0) return;
      const message = `${lines.length} row(s) ${what} (${linesOf(lines)})`;
      this.warn({ ...sheet.placeOf(lines[0].line), message, remedy });
    };
    say(named, `of taxa other than ${taxon} are left out`, 'Check that none is a misspelling');
    const fate = named.length > 0 ? 'left out' : `taken to be ${taxon}`;
    say(unnamed, `with no taxon are ${fate}`, 'Give each row its taxon');
    return named.length > 0 ? own : sheet.lines;
  }

  private all(): TableChoices[] {
    return [this.choices.flags, this.choices.keys].filter((choices) => choices !== undefined);
  }

  /** A heading that gives way to one of the user's choosing becomes empty, which no column matches. */
  private withOurHeadings(sheet: ReadSheet, columns: Columns, usage: Usage): ReadSheet {
    const headings = [...sheet.headings];
    const theirs = new Map<string | undefined, string>();
    const settled = new Set<number>();
    for (const choices of this.all()) {
      for (const name of Object.keys(columns)) choices.namesRead.add(name);
      for (const choice of choices.headings) {
        const [, ours] = columnCalled(choice.name, columns) ?? [];
        if (ours !== undefined) choices.namesKnown.add(choice.name);
        const positions = positionsOf(sheet.headings, choice.heading, []);
        if (positions.length === 0 || (ours === undefined && choice.name !== IGNORE)) continue;
        choice.wasUsed = true;
        if (theirs.has(ours ?? '') || settled.has(positions[0])) continue;
        if (ours !== undefined) {
          for (const other of positionsOf(headings, ours, [])) headings[other] = '';
          theirs.set(ours, sheet.headings[positions[0]]);
        }
        for (const position of positions) {
          headings[position] = ours ?? '';
          settled.add(position);
          usage.used.add(position);
        }
      }
    }
    return { ...sheet, headings, placeOf: placing(sheet.placeOf, theirs) };
  }

  protected ofOneTaxon(sheet: ReadSheet): ReadSheet {
    const [{ position } = { position: -1 }] = columnsIn(sheet, TAXON);
    if (position < 0) return sheet;
    const chosen = this.all().find(({ taxon }) => taxon)?.taxon;
    const split = splitByTaxon(sheet, position, chosen?.code);
    sheet.markUsed?.([position], sheet.headings);
    const headings = sheet.headings.with(position, '');
    if (!split) return { ...sheet, headings };
    this.checkTaxa(sheet, position, split, chosen?.code);
    if (chosen) chosen.wasUsed = true;
    this.taxa.set(sheet.file, split.taxon);
    const { named, unnamed } = split;
    return { ...sheet, headings, lines: this.accountForTaxa(sheet, split), otherTaxa: { named, unnamed } };
  }
}

export function flagsOf(files: Files): TableChoices | undefined {
  return files instanceof TableReader ? files.choices.flags : undefined;
}

/** The column that answers to `name`, and the heading under which it will be found. */
function columnCalled(name: string, columns: Columns): [own: string, heading: string] | undefined {
  const isAmong = (spellings: readonly string[]): boolean => spellings.map(headingKey).includes(headingKey(name));
  const names = Object.keys(columns);
  const own = names.find((each) => isAmong([each])) ?? names.find((each) => isAmong(spellingsOf(each, columns[each])));
  if (own !== undefined) return [own, own];
  const converted = names.find((each) => isAmong(spellingsInOtherUnits(each)));
  return converted === undefined ? undefined : [converted, spellingsInOtherUnits(converted)[0]];
}

// These two outlive the sheet, and stand apart so as to keep no hold on its lines.

function marker({ headings, used }: Usage): ReadSheet['markUsed'] {
  return (positions, latest) => {
    for (const position of positions) used.add(position);
    latest.forEach((heading, position) => (headings[position] = heading || (headings[position] ?? '')));
  };
}

function placing(placeOf: ReadSheet['placeOf'], theirs: ReadonlyMap<string | undefined, string>): ReadSheet['placeOf'] {
  return (line, heading) => placeOf(line, theirs.get(heading) ?? heading);
}
