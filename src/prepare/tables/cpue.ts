import { type Column, type Columns, alias, integer, number, optional, refuseDuplicates } from '../../input/table.js';
import { text, withGaps } from '../../input/table.js';
import { termsOf } from '../cpue/design.js';
import { type CpueMethod, type CpueRecord, standardiseCpue } from '../cpue/standardise.js';
import { insufficient } from '../estimation.js';
import { catchKg, hooks, season, year } from './columns.js';
import { readHauls } from './hauls.js';
import { type Prepared, type Session, valuesOf } from './session.js';

interface CpueFlags {
  readonly terms: string;
  readonly areas?: string;
  readonly method?: CpueMethod;
  readonly delta?: number;
}

const FIXED = {
  year,
  cpue: optional(number({ min: 0 })),
  catch_kg: optional(catchKg),
  hooks: optional(hooks),
};
const MONTH = { month: optional(integer({ min: 1, max: 12 })), date: season };
const RESERVED = ['cpue', 'catch_kg', 'hooks', 'date', 'line', 'haul', 'taxon', '__proto__'];

export async function prepareCpue(session: Session, file: string, options: CpueFlags): Promise<Prepared> {
  const factors = session.about({ field: '--terms' }, () => {
    const names = [...new Set(termsOf(options.terms).flat())];
    const taken = names.find((name) => RESERVED.includes(name));
    if (taken) insufficient(`${taken} cannot be a factor`, 'Remove it');
    if (options.areas !== undefined && !names.includes('area'))
      insufficient('there are areas, but no term for area', 'Add it');
    return names;
  });
  const named = factors.filter((factor) => factor !== 'year' && factor !== 'month');
  const levelColumn = (factor: string): Column<string | undefined> => withGaps(alias(text(), `${factor}_name`));
  const columns: Columns = {
    ...Object.fromEntries(named.map((factor) => [factor, levelColumn(factor)])),
    ...(factors.includes('month') && MONTH),
  };
  const table = await readHauls(session, file, { ...(columns as typeof MONTH), ...FIXED });

  // Spellings that differ only in letter case are one level, under the first of them.
  const spellings = new Map<string, string>();
  const level = (factor: string, written: string): string => {
    const key = `${factor} ${written.toLowerCase()}`;
    if (!spellings.has(key)) spellings.set(key, written);
    return spellings.get(key) as string;
  };
  const records = session.keep(table, (row): CpueRecord | string => {
    const cpue = row.cpue ?? (row.catch_kg === 0 && row.hooks !== 0 ? 0 : (row.catch_kg ?? NaN) / (row.hooks ?? NaN));
    if (!Number.isFinite(cpue)) return 'with no CPUE, or no catch and hooks';
    if (!row.year) return 'with no season';
    const record: Record<string, string | number> = { cpue, year: row.year.year };
    if (factors.includes('month')) {
      record.month = row.month ?? Number(row.date?.date?.split('-')[1]);
      if (Number.isNaN(record.month)) return 'with no month or date';
    }
    for (const factor of named) {
      const written = (row as unknown as Record<string, string | undefined>)[factor];
      if (written === undefined) return `with no ${factor}`;
      record[factor] = level(factor, written);
    }
    return record as CpueRecord;
  });

  const areas =
    options.areas === undefined ? undefined : await readAreas(session, options.areas, (area) => level('area', area));
  if (!areas && factors.includes('area')) session.warnings.push('without --areas, every area has the same weight');
  const fit = session.about({ file }, () => standardiseCpue(records, { ...options, areas }));
  session.warnings.push(...warningsOf(fit, options));
  const { index, coefficients } = fit;
  const known = index.filter(({ estimate }) => estimate > 0);
  return {
    values: [
      ...valuesOf({ hauls: records.length, ...fit }).filter(({ estimate }) => !Number.isNaN(estimate)),
      ...index.map(({ year, ...figure }) => ({ name: `index_${year}`, ...figure })),
    ],
    tables: {
      index: (known.length > 0 ? known : index).map(({ year, estimate, se }) => ({
        year,
        value: estimate,
        cv: se / estimate,
      })),
      coefficients: coefficients.map((row) => ({ ...row })),
    },
  };
}

function warningsOf(fit: ReturnType<typeof standardiseCpue>, { method = 'lognormal' }: CpueFlags): string[] {
  const warnings: string[] = [];
  const warnOf = (names: readonly string[], what: string): void => {
    if (names.length > 0) warnings.push(`${names.length} ${what}: ${names.join(', ')}`);
  };
  if (fit.method !== method) {
    warnings.push(
      `taking delta (δ) from the fitted CPUE would leave an index of 0 or less, so this is --method ${fit.method}, which needs no δ`,
    );
  }
  if (fit.bent_by_delta.length > 0) {
    const years = fit.bent_by_delta.map(({ year, estimate }) => {
      const bent = fit.index.find((own) => own.year === year)?.estimate ?? NaN;
      return `${year} is ${bent.toPrecision(3)} with it and ${estimate.toPrecision(3)} without`;
    });
    warnings.push(`delta (δ) bends the trend: ${years.join('; ')}. Use --method tweedie, which needs no δ`);
  }
  if (fit.seems_continuous) {
    warnings.push(
      `${fit.seems_continuous} is fitted as a factor, a level for each value: if it is a measurement, cut it into bands`,
    );
  }
  warnOf(fit.empty_cells, 'cell(s) have no hauls, and are filled by interpolation');
  if (fit.method !== 'lognormal') warnOf(fit.cells_without_catch, 'cell(s) have no catch, and are fitted as 0');
  warnOf(
    fit.coefficients.filter(({ estimate }) => Number.isNaN(estimate)).map(({ name }) => name),
    'coefficient(s) cannot be estimated',
  );
  const lacking = fit.index.filter(({ estimate }) => Number.isNaN(estimate)).map(({ year }) => String(year));
  if (lacking.length < fit.index.length) warnOf(lacking, 'year(s) have no catch, and so no index');
  else warnings.push('the years are confounded with another factor, so there is no index: drop that factor');
  return warnings;
}

async function readAreas(
  session: Session,
  file: string,
  spelled: (area: string) => string,
): Promise<Map<string, number>> {
  const table = await session.read(file, { area: text(), size: alias(number({ above: 0 }), 'area_km2') });
  const rows = table.rows.map((row) => ({ ...row, area: spelled(row.area) }));
  refuseDuplicates({ ...table, rows }, ['area']);
  return new Map(rows.map(({ area, size }) => [area, size]));
}
