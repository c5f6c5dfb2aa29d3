// What an outside program is told: the observations as tidy tables, and the assumptions. Never the truth.
import { assumptionSettings } from '../../assess/assumptions.js';
import { pooledRatesOf } from '../../estimate/yearly-rates.js';
import type { ExternalOptions } from '../../methods/external/options.js';
import type { Question } from '../../methods/external/program.js';
import type { HabitatAssumptions } from '../../observations/assumptions.js';
import type { Observations } from '../../observations/observations.js';
import type { Cell } from '../../report/shared/csv.js';
import { observationTables } from '../../report/simulate/observation-files.js';

/** Its columns, by name. */
type Table = Record<string, readonly Cell[]>;
type Row = Readonly<Record<string, Cell>>;

const AT_LENGTH = ['releases_at_length', 'scanned_at_length', 'recaptures_at_length'];
/** Each of these stacks all the series of its kind. */
const SERIES = ['compositions', 'indices', 'abundances_at_length', 'age_length_samples'] as const;
/** Sent unless the program names others. */
export const USUAL_TABLES = [
  'catch',
  'releases',
  'recaptures',
  'rates',
  'catch_by_fishery',
  'boxes',
  ...AT_LENGTH,
  ...SERIES,
];
export const TABLES = [...USUAL_TABLES, 'recaptures_by_box', 'area', 'movement'];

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
  const saved = new Map<string, { columns: readonly string[]; rows: readonly Row[] }>();
  const sections = observationTables(only(wanted, observations), undefined, (name, columns, rows) => {
    saved.set(name, { columns: columns.filter((column) => !column.endsWith('box_name')), rows });
    return name;
  });
  const tables = new Map<string, Table>();
  for (const [name, { columns, rows }] of saved) tables.set(name.replaceAll('-', '_'), tableOf(columns, rows));
  for (const kind of SERIES) {
    const parts = (sections[kind] ?? []).flatMap(({ table, ...about }) => {
      const { columns, rows } = saved.get(String(table)) ?? { columns: [], rows: [] };
      const { name, source } = about;
      const labels = { name, source, ...('measure' in about && { measure: String(about.measure) }) };
      return { columns: [...Object.keys(labels), ...columns], rows: rows.map((row) => ({ ...labels, ...row })) };
    });
    const columns = [...new Set(parts.flatMap((part) => part.columns))];
    if (parts.length > 0)
      tables.set(
        kind,
        tableOf(
          columns,
          parts.flatMap(({ rows }) => rows),
        ),
      );
  }
  const { detection, taggingMortality } = pooledRatesOf(context, options)(observations);
  tables.set('rates', { year: observations.years, detection, tagging_mortality: taggingMortality });
  const { habitat } = context.assumptions;
  if (habitat && wanted.includes('area')) tables.set('area', areaOf(habitat));
  if (habitat && wanted.includes('movement')) tables.set('movement', movementOf(habitat));
  return Object.fromEntries([...tables].filter(([name]) => wanted.includes(name)));
}

/** Without the large parts that no wanted table needs. */
function only(wanted: readonly string[], all: Observations): Observations {
  const kept = <Part>(part: Part, ...names: string[]): Part | undefined =>
    names.some((name) => wanted.includes(name)) ? part : undefined;
  const boxes = all.boxes && { ...all.boxes, recaptures: kept(all.boxes.recaptures, 'recaptures_by_box') };
  return {
    ...all,
    boxes: kept(boxes, 'boxes', 'recaptures_by_box'),
    tagLengths: kept(all.tagLengths, ...AT_LENGTH),
    compositions: kept(all.compositions, 'compositions'),
    ageLengthSamples: kept(all.ageLengthSamples, 'age_length_samples'),
  };
}

export function tableOf(columns: readonly string[], rows: readonly Row[]): Table {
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
