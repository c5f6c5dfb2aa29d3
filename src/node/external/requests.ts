// What an outside program is told: the observations as tidy tables, and the assumptions. Never the truth.
import { assumptionSettings } from '../../assess/assumptions.js';
import { pooledRatesOf } from '../../estimate/yearly-rates.js';
import type { ExternalOptions } from '../../methods/external/options.js';
import type { Question } from '../../methods/external/program.js';
import type { HabitatAssumptions } from '../../observations/assumptions.js';
import type { Cell } from '../../report/shared/csv.js';

/** Its columns, by name. */
type Table = Record<string, readonly Cell[]>;
type Row = Readonly<Record<string, Cell>>;

export const USUAL_TABLES = ['catch', 'releases', 'recaptures', 'rates'];
export const TABLES = [...USUAL_TABLES, 'area', 'movement'];

/** All of a request but its type and id. */
export function requestOf(question: Omit<Question, 'options'> & { options: Partial<ExternalOptions> }): object {
  const { context, observations, options } = question;
  const { lengthBins, years } = observations;
  const assumptions = assumptionSettings(context.assumptions);
  const overrides = Object.entries(options).filter(([key]) => key in assumptions || key === 'max_years_at_liberty');
  return {
    years,
    recapture_years: context.recaptureYears,
    assumptions: { ...assumptions, ...Object.fromEntries(overrides) },
    length_bins: lengthBins && { edges_cm: lengthBins.edgesCm, plus_group: lengthBins.plusGroup },
    options: options.options ?? {},
    data: tablesOf(question),
  };
}

function tablesOf({
  tables: wanted,
  context,
  observations,
  options,
}: Parameters<typeof requestOf>[0]): Record<string, Table> {
  const { years, catchTonnes, catchNumbers, releases, recaptures } = observations;
  const pairs = years.flatMap((release_year, i) =>
    years.map((recapture_year, j) => ({ release_year, recapture_year, tags: recaptures[i][j] })),
  );
  const tables = new Map<string, Table>([
    ['catch', { year: years, catch_t: catchTonnes, ...(catchNumbers && { catch_numbers: catchNumbers }) }],
    ['releases', { year: years, tags: releases }],
    [
      'recaptures',
      tableOf(
        ['release_year', 'recapture_year', 'tags'],
        pairs.filter(({ tags }) => tags > 0),
      ),
    ],
  ]);
  const { detection, taggingMortality } = pooledRatesOf(context, options)(observations);
  tables.set('rates', { year: observations.years, detection, tagging_mortality: taggingMortality });
  const { habitat } = context.assumptions;
  if (habitat && wanted.includes('area')) tables.set('area', areaOf(habitat));
  if (habitat && wanted.includes('movement')) tables.set('movement', movementOf(habitat));
  return Object.fromEntries([...tables].filter(([name]) => wanted.includes(name)));
}

function tableOf(columns: readonly string[], rows: readonly Row[]): Table {
  return Object.fromEntries(columns.map((column) => [column, rows.map((row) => row[column])]));
}

function areaOf({ areasKm2, names }: HabitatAssumptions): Table {
  const box = areasKm2.map((_, index) => index + 1);
  return { box, name: names ?? box.map(String), area_km2: areasKm2 };
}

function movementOf({ movement }: HabitatAssumptions): Table {
  const rows = movement.flatMap((row, from) =>
    row.flatMap((probability, to) => (probability > 0 ? { from: from + 1, to: to + 1, probability } : [])),
  );
  return tableOf(['from', 'to', 'probability'], rows);
}
