// A study's batches in the order of replicates.csv, whether they were saved earlier or must be run now.
import type { Scorer } from '../score/scorer.js';
import { TARGET_STEP } from '../score/study-scorer.js';
import type { Study } from '../set-up/load.js';
import { type Outline, rangeOf } from '../set-up/outline.js';
import { type Batch, type Range, partOf, partsOf } from './batch.js';
import type { Executor } from './executor.js';
import { type Job, studyJobOf } from './job.js';
import { runStretches } from './schedule.js';

/** A batch that was saved. */
export interface Saved extends Range {
  read(): Batch;
}

/** Each scenario's saved batches, in any order. */
export type Archive = (scenario: number) => readonly Saved[];

/** Replicates that no archive holds. */
interface Gap extends Range {
  readonly scenario: number;
  isWanted(): boolean;
}

/** Gives the batches that fill the gaps, in order, and leaves out those that are no longer wanted. */
export type Filler = (gaps: readonly Gap[]) => AsyncGenerator<Batch | Absent>;

/** In place of a batch whose replicates cannot be had. */
type Absent = Pick<Batch, 'first' | 'count'>;

export interface StudyBatch {
  readonly scenario: number;
  readonly batch: Batch;
  /** False if it came from the archive. */
  readonly isNew: boolean;
}

/** `firstJob` is that of the first scenario, if it has been made already. `prepare` may add to a job before it runs. */
export function simulating(
  study: Study,
  executor: Executor,
  firstJob?: Job,
  prepare: (job: Job, scenario: number) => Promise<Job> = async (job) => job,
): Filler {
  let latest: { scenario: number; job: Job } | undefined;
  const jobFor = async (scenario: number): Promise<Job> => {
    if (latest?.scenario === scenario) return latest.job;
    const job = (scenario === 0 && firstJob) || (await studyJobOf(await study.scenario(scenario)));
    return (latest = { scenario, job: await prepare(job, scenario) }).job;
  };
  return (gaps) =>
    runStretches(
      executor,
      gaps.map((gap) => ({
        ...gap,
        mayStopEarly: study.outline.targetMcse !== undefined,
        job: () => jobFor(gap.scenario),
      })),
    );
}

export async function* batchesInOrder(
  outline: Outline,
  scorer: Scorer,
  archive: Archive,
  fill: Filler,
): AsyncGenerator<StudyBatch> {
  const pieces = outline.scenarios.flatMap((_, scenario) =>
    piecesOf(rangeOf(outline), archive(scenario)).map((piece) => ({
      ...piece,
      scenario,
      isWanted: () => !scorer.isFinished(scenario),
    })),
  );
  const fresh = fill(pieces.filter(({ saved }) => !saved));
  try {
    for (const piece of pieces) {
      const { scenario, saved, isWanted } = piece;
      for (let next = piece.first; next <= piece.last && isWanted();) {
        const whole: Batch | Absent = saved ? partOf(saved.read(), piece) : (await fresh.next()).value;
        next += whole.count;
        if (!('values' in whole)) {
          scorer.skip(scenario, { first: whole.first, last: next - 1 });
          continue;
        }
        for (const batch of scorer.target === undefined ? [whole] : partsOf(whole, TARGET_STEP)) {
          if (isWanted()) yield { scenario, batch, isNew: !saved };
        }
      }
    }
  } finally {
    await fresh.return(undefined);
  }
}

/** `range`, cut into what each saved batch holds of it and the gaps between. */
export function piecesOf(range: Range, archived: readonly Saved[]): (Range & { readonly saved?: Saved })[] {
  const pieces = [];
  let next = range.first;
  for (const saved of archived.toSorted((a, b) => a.first - b.first)) {
    const last = Math.min(saved.last, range.last);
    if (last < next || saved.first > range.last) continue;
    if (saved.first > next) pieces.push({ first: next, last: saved.first - 1 });
    pieces.push({ first: Math.max(next, saved.first), last, saved });
    next = last + 1;
  }
  return next <= range.last ? [...pieces, { first: next, last: range.last }] : pieces;
}

/** How many of the outline's replicates the archive holds, and how many there are, over all scenarios. */
export function countSaved(outline: Outline, archive: Archive): { saved: number; all: number } {
  const counts = { saved: 0, all: 0 };
  outline.scenarios.forEach((_, scenario) => {
    for (const { first, last, saved } of piecesOf(rangeOf(outline), archive(scenario))) {
      counts.all += last - first + 1;
      if (saved) counts.saved += last - first + 1;
    }
  });
  return counts;
}
