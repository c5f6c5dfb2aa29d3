// Whether a study's results will fit.
import { statfsSync } from 'node:fs';
import { totalmem } from 'node:os';
import { InputError } from '../../input/errors.js';
import { fixed } from '../../report/shared/numbers.js';
import { sum } from '../../statistics/vectors.js';
import { type Outline, rangeOf, seriesIn } from '../../study/set-up/outline.js';
import { addressSpaceLimit } from '../address-space.js';

const [MB, GB] = [2 ** 20, 2 ** 30];
const MOST_MEMORY_BYTES = 8 * GB;
const MOST_SUMMARY_ROWS = 1_000_000;
/** An estimate's line of replicates.csv and its part of the checkpoint, without the scenario's name. */
const DISK_BYTES_AN_ESTIMATE = 170;

/** Scoring holds eight bytes for each estimate of the first scenario and of one other, and sorts one series. */
export function refuseOversize(outline: Outline): void {
  const [first, ...others] = outline.scenarios.map((_, scenario) => seriesIn(outline, scenario).length);
  const { file } = outline;
  if (first + sum(others) > MOST_SUMMARY_ROWS) {
    const message = `the summary would have ${fixed(first + sum(others))} rows, past the limit of ${fixed(MOST_SUMMARY_ROWS)}`;
    throw new InputError({ file, message, remedy: 'Split the study, or use fewer estimators' });
  }
  const bytesAReplicate = Float64Array.BYTES_PER_ELEMENT * (first + Math.max(0, ...others) + 1);
  const memory = Math.min(totalmem(), process.constrainedMemory() || Infinity, addressSpaceLimit());
  const limit = Math.min(MOST_MEMORY_BYTES, memory / 2);
  const needed = bytesAReplicate * replicatesOf(outline);
  if (needed <= limit) return;
  throw new InputError({
    file,
    field: 'replicates',
    message: `scoring ${fixed(replicatesOf(outline))} replicates needs ${sizeOf(needed)} of memory, past the limit of ${sizeOf(limit)}`,
    remedy: `Ask for at most ${Math.floor(limit / bytesAReplicate)}, or for fewer years or estimators`,
  });
}

/** A caution, where the folder's disk looks too small. */
export function diskCaution(folder: string, outline: Outline): string | undefined {
  const bytesOf = ({ name }: Outline['scenarios'][number], scenario: number): number =>
    (DISK_BYTES_AN_ESTIMATE + name.length) * seriesIn(outline, scenario).length * replicatesOf(outline);
  const needed = sum(outline.scenarios.map(bytesOf));
  const { bavail, bsize } = statfsSync(folder);
  if (needed <= bavail * bsize) return undefined;
  return `The results may take ${sizeOf(needed)}, and the disk has ${sizeOf(bavail * bsize)} free.`;
}

function replicatesOf(outline: Outline): number {
  const { first, last } = rangeOf(outline);
  return last - first + 1;
}

function sizeOf(bytes: number): string {
  return bytes < GB ? `${fixed(bytes / MB, 1)} MB` : `${fixed(bytes / GB, 1)} GB`;
}
