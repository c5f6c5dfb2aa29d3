// Observations as the tables and settings that `assess` reads back, to the last bit.
import { binCount } from '../../assess/data/classes.js';
import type { DataSettings } from '../../assess/schema.js';
import { binsFromZero } from '../../biology/length-bins.js';
import type {
  BoxObservations,
  ByLength,
  Composition,
  Observations,
  TagLengths,
} from '../../observations/observations.js';
import { sum, tabulate } from '../../statistics/vectors.js';
import { type Cell, toCsv } from '../shared/csv.js';

interface ObservationFiles {
  /** The `data` section of an assessment file in the same folder as the tables. */
  readonly data: DataSettings;
  /** CSV text by file name. */
  readonly files: Readonly<Record<string, string>>;
}

const ROUNDING = 1e-9;

type Row = Readonly<Record<string, Cell>>;
/** Keeps a table, and gives its file name. */
type Save = (name: string, columns: readonly string[], rows: readonly Row[]) => string;

export function observationFiles(observations: Observations, boxNames?: readonly string[]): ObservationFiles {
  const files: Record<string, string> = {};
  const data = observationTables(observations, boxNames, (name, columns, rows) => {
    files[`${name}.csv`] = toCsv(columns, rows);
    return `${name}.csv`;
  });
  return { data, files };
}

/** Gives each table to `save`, and returns the `data` section that names them. */
export function observationTables(
  observations: Observations,
  boxNames: readonly string[] | undefined,
  save: Save,
): DataSettings {
  const { lengthBins, tagLengths } = observations;
  const edges = lengthBins?.edgesCm.slice(0, binCount(lengthBins)) ?? [];
  const sections: DataSettings = {
    ...totals(observations, save),
    ...(observations.boxes && byBox(observations.years, observations.boxes, boxNames, save)),
    length_bins: lengthBins && { edges_cm: [...lengthBins.edgesCm], plus_group: lengthBins.plusGroup },
    tag_lengths: tagLengths && tagsByLength(tagLengths, observations, edges, save),
    ...series(observations, edges, save),
  };
  const given = Object.entries(sections).filter(([, section]) => section !== undefined);
  return Object.fromEntries(given) as DataSettings;
}

function totals(observations: Observations, save: Save): DataSettings {
  const { years, catchTonnes, catchNumbers, fisheries, releases, recaptures } = observations;
  const caught = years.map((year, at) => ({ year, catch_t: catchTonnes[at], catch_numbers: catchNumbers?.[at] }));
  const byFishery = fisheries?.flatMap(({ name, catchTonnes }) =>
    years.map((year, at) => ({ year, fishery: name, catch_t: catchTonnes[at] })),
  );
  const released = years.map((year, at) => ({ year, tags: releases[at] }));
  const recaptured = pairsOf(years, recaptures, (tags) => (tags > 0 ? [{ tags }] : []));
  return {
    catch: save('catch', ['year', 'catch_t', ...(catchNumbers ? ['catch_numbers'] : [])], caught),
    catch_by_fishery: byFishery && save('catch-by-fishery', ['year', 'fishery', 'catch_t'], byFishery),
    releases: save('releases', ['year', 'tags'], released),
    recaptures: save('recaptures', ['release_year', 'recapture_year', 'tags'], recaptured),
  };
}

/** Boxes are numbered from 1, with the user's names for them in columns of their own. */
function byBox(
  years: readonly number[],
  boxes: BoxObservations,
  names: readonly string[] | undefined,
  save: Save,
): Partial<DataSettings> {
  const nameOf = (box: number): string | number => names?.[box] ?? box + 1;
  const fished = boxes.releases.flatMap((row, at) =>
    row.map((tags, box) => ({
      year: years[at],
      box: box + 1,
      tags,
      catch_t: boxes.catchTonnes[at][box],
      cpue_t_per_1000_hooks: boxes.cpue[at][box],
      ...(boxes.catchNumbers && { catch_numbers: boxes.catchNumbers[at][box] }),
      ...(boxes.effort && { thousand_hooks: boxes.effort[at][box] }),
      box_name: nameOf(box),
    })),
  );
  const recaptured = boxes.recaptures?.map(({ releaseYear, releaseBox, recaptureYear, recaptureBox, tags }) => ({
    release_year: releaseYear,
    release_box: releaseBox + 1,
    recapture_year: recaptureYear,
    recapture_box: recaptureBox + 1,
    tags,
    release_box_name: nameOf(releaseBox),
    recapture_box_name: nameOf(recaptureBox),
  }));
  const columns = [
    'release_year',
    'release_box',
    'recapture_year',
    'recapture_box',
    'tags',
    'release_box_name',
    'recapture_box_name',
  ];
  return {
    boxes: save('boxes', Object.keys(fished[0]), fished),
    recaptures_by_box: recaptured && save('recaptures-by-box', columns, recaptured),
  };
}

/** The rows that `rowsOf` makes for each release year and recapture year. */
function pairsOf<Value>(
  years: readonly number[],
  values: readonly (readonly Value[])[],
  rowsOf: (value: Value, release: number, recapture: number) => Row[],
): Row[] {
  return years.flatMap((release_year, release) =>
    years.flatMap((recapture_year, recapture) =>
      rowsOf(values[release][recapture], release, recapture).map((row) => ({ release_year, recapture_year, ...row })),
    ),
  );
}

function tagsByLength(
  { releases, scanned, recaptures }: TagLengths,
  { years, lengthBins, ...all }: Observations,
  edges: readonly number[],
  save: Save,
): DataSettings['tag_lengths'] {
  const atLength = (counts: ByLength, column: string, shared: Row = {}, lengths = edges): Row[] =>
    counts.map((count, bin) => ({ ...shared, length_cm: lengths[bin], [column]: count }));
  // Fish outside the bins get a row at some length outside them. Unlisted, they would be taken for unmeasured.
  const outside = (total: number, binned: number, length_cm?: number, shared: Row = {}): Row[] =>
    length_cm !== undefined && total - binned > ROUNDING * total
      ? [{ ...shared, length_cm, tags: total - binned }]
      : [];
  const beyondCm = lengthBins?.edgesCm.at(edges.length);
  const fromZero = lengthBins ? binsFromZero(lengthBins).edgesCm : [];
  const released = years.flatMap((year, at) => {
    const rows = releases.flatMap(({ fishery, counts, below }) =>
      atLength([...(below?.[at] ?? []), ...counts[at]], 'tags', { year, fishery }, below ? fromZero : edges),
    );
    const binned = sum(rows.map(({ tags }) => Number(tags)));
    return [...rows, ...outside(all.releases[at], binned, beyondCm, { year, fishery: releases[0]?.fishery })];
  });
  const checked = years.flatMap((year, at) => atLength(scanned[at], 'fish', { year }));
  const recaptured = pairsOf(years, recaptures, (counts, release, recapture) =>
    counts
      ? [
          ...atLength(counts, 'tags'),
          ...outside(all.recaptures[release][recapture], sum(counts), edges[0] / 2 || beyondCm),
        ]
      : [],
  );
  return {
    releases: save('releases-at-length', ['year', 'fishery', 'length_cm', 'tags'], released),
    scanned: save('scanned-at-length', ['year', 'length_cm', 'fish'], checked),
    recaptures: save('recaptures-at-length', ['release_year', 'recapture_year', 'length_cm', 'tags'], recaptured),
    unlisted_pairs: 'not_recorded',
  };
}

/** Files are numbered, since the name of a series may not be fit for a file. */
function series(observations: Observations, edges: readonly number[], save: Save): Partial<DataSettings> {
  return {
    compositions: observations.compositions?.map((composition, index) => {
      const { name, source, classes, bySex } = composition;
      const columns = ['year', ...(bySex ? ['sex'] : []), classes === 'length' ? 'length_cm' : 'age'];
      const rows = compositionRows(composition, edges);
      const table = save(`composition-${index + 1}`, [...columns, 'proportion', 'sample_size'], rows);
      if (classes === 'length') return { name, source, table };
      return { name, source, table, ages: [classes.minAge, classes.maxAge], plus_group: classes.plusGroup };
    }),
    indices: observations.indices?.map(({ name, source, measure, years, values, cvs }, index) => {
      const rows = years.map((year, at) => ({ year, value: values[at], cv: cvs[at] }));
      return { name, source, measure, table: save(`index-${index + 1}`, ['year', 'value', 'cv'], rows) };
    }),
    abundances_at_length: observations.abundancesAtLength?.map(({ name, source, years, numbers, cvs }, index) => {
      const rows = years.flatMap((year, at) =>
        edges.map((length_cm, bin) => ({ year, length_cm, fish: numbers[at][bin], cv: cvs[at][bin] })),
      );
      return { name, source, table: save(`abundance-${index + 1}`, ['year', 'length_cm', 'fish', 'cv'], rows) };
    }),
    age_length_samples: observations.ageLengthSamples?.map(({ name, source, years, fish }, index) => {
      const rows = years.flatMap((year, at) =>
        fish[at].map(({ sex, age, lengthCm }) => ({ year, sex: sex + 1, age, length_cm: lengthCm })),
      );
      const table = save(`age-length-${index + 1}`, ['year', 'sex', 'age', 'length_cm'], rows);
      return { name, source, table, years: [...years] };
    }),
  };
}

function compositionRows({ years, classes, proportions, sampleSizes }: Composition, edges: readonly number[]): Row[] {
  const labels: Row[] =
    classes === 'length'
      ? edges.map((length_cm) => ({ length_cm }))
      : tabulate(classes.maxAge - classes.minAge + 1, (index) => ({ age: classes.minAge + index }));
  return years.flatMap((year, at) =>
    proportions[at].map((proportion, index) => ({
      year,
      sex: Math.floor(index / labels.length) + 1,
      ...labels[index % labels.length],
      proportion,
      sample_size: sampleSizes[at],
    })),
  );
}
