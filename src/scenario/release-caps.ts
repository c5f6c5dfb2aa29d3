// The most fish that a box may tag in a year.
import { type KeyPath, refuse } from '../input/settings.js';
import { type Table, type TableSource, count, refuseDuplicates, tableAt, text } from '../input/table.js';
import type { ByBox } from '../observations/observations.js';
import { type Reading, boxSharer } from './reading.js';

/** The tags that full boxes turn away are passed on this many times. Any still left are not released. */
export const PASSING_ROUNDS = 8;

/** Infinity stands for no cap. */
export interface ReleaseCaps {
  /** Of the fish in a box's reported catch. */
  readonly share: number;
  /** For each tonne of that catch. */
  readonly perTonne: number;
  readonly tags: ByBox;
}

/** A year's catch by box. */
export type Caught = Readonly<Record<'fish' | 'tonnes', ByBox>>;

interface CapsFile {
  readonly max_tagged_share?: number;
  readonly max_tags_per_tonne?: number;
  readonly max_tags_per_box?: number | TableSource;
}

export async function readReleaseCaps(
  reading: Reading,
  path: KeyPath,
  file: CapsFile,
): Promise<ReleaseCaps | undefined> {
  const { max_tagged_share: share, max_tags_per_tonne: perTonne, max_tags_per_box: most = Infinity } = file;
  if (share === undefined && perTonne === undefined && most === Infinity) return undefined;
  const tags =
    typeof most === 'number'
      ? reading.boxes.map(() => most)
      : await readMostTags(reading, [...path, 'max_tags_per_box'], most);
  return { share: share ?? Infinity, perTonne: perTonne ?? Infinity, tags };
}

async function readMostTags({ files, settings, boxes }: Reading, path: KeyPath, source: TableSource): Promise<ByBox> {
  const table = await tableAt(files, settings, path, source, { box: text(), max_tags: count() });
  if (table.rows.length === 0) refuse(settings, path, 'this table caps nothing', 'Give it rows, or remove this key');
  const most = boxes.map(() => Infinity);
  for (const { index, max_tags, share } of rowsByBox(table, boxes)) most[index] = Math.floor(max_tags * share);
  return most;
}

/** A row for each box that a table of caps names. The depth bands of a section each get their share of its row. */
export function rowsByBox<Row extends { readonly box: string }>(
  table: Table<Row>,
  boxes: Reading['boxes'],
): (Row & { index: number; share: number })[] {
  const shareOut = boxSharer(boxes);
  const rows = table.rows.flatMap((row) => {
    const parts = shareOut(row.box, () => table.placeOf(row, 'box'));
    return parts.map(({ box: index, share }) => ({ ...row, box: boxes[index].name, index, share }));
  });
  refuseDuplicates({ ...table, rows }, ['box']);
  return rows;
}

/** Whole tags. `reported` is the share of each box's catch that is reported. */
export function mostTagsFrom({ share, perTonne, tags }: ReleaseCaps, reported: ByBox, caught: Caught): number[] {
  const allowedBy = (rate: number, amount: number): number => (rate === Infinity ? Infinity : rate * amount);
  return tags.map((most, box) =>
    Math.floor(
      Math.min(
        most,
        allowedBy(share, reported[box] * caught.fish[box]),
        allowedBy(perTonne, reported[box] * caught.tonnes[box]),
      ),
    ),
  );
}

/** `due`, cut to `most`. While they come to less than `total`, the boxes that have room are raised in proportion. */
export function withinCaps(due: ByBox, most: ByBox, total: number): number[] {
  let scale = 1;
  for (let round = 0; round < PASSING_ROUNDS; round++) {
    let [full, free] = [0, 0];
    due.forEach((tags, box) => (scale * tags >= most[box] ? (full += most[box]) : (free += tags)));
    if (free > 0) scale = Math.max(scale, (total - full) / free);
  }
  return due.map((tags, box) => Math.min(scale * tags, most[box]));
}
