// Scores a study's batches as they come, and saves them if there is a folder.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { fixed } from '../../report/shared/numbers.js';
import { type Filler, batchesInOrder, countSaved } from '../../study/run/resume.js';
import { resultsOf } from '../../study/score/manifest.js';
import { StudyScorer } from '../../study/score/study-scorer.js';
import { type Outline, type Run, isLoop } from '../../study/set-up/outline.js';
import { WriteError } from '../write-error.js';
import { diskCaution } from './capacity.js';
import { type Notify, StudyFolder, type Wanted } from './folder.js';
import type { AnyResults } from './results-files.js';

/** Whoever follows a run. */
export interface Watcher {
  readonly notify: Notify;
  /** In replicates, over all scenarios. */
  progress?(done: number, all: number): void;
  /** Gives what to call if the process is about to be stopped. */
  opened?(folder: string, close: () => void): void;
}

/** `reach` is the last replicate that `fill` or the folder can give. */
export async function collect(
  outline: Outline,
  run: Run,
  fill: Filler,
  folder: StudyFolder | undefined,
  watcher: Watcher,
  reach = outline.replicates,
): Promise<AnyResults> {
  const scorer = isLoop(outline)
    ? new (await import('../../study/loop/scorer.js')).LoopScorer(outline)
    : new StudyScorer(outline, reach);
  const archive = folder?.archive ?? (() => []);
  const { saved, all } = countSaved(outline, archive);
  if (saved > 0) watcher.notify(`Resuming: ${fixed(saved)} of ${fixed(all)} replicates are already saved.`);
  const caution = folder && saved === 0 && diskCaution(folder.path, { ...outline, replicates: reach });
  if (caution) watcher.notify(caution);

  folder?.begin(run);
  folder?.prepareReport();
  watcher.progress?.(0, all);
  for await (const step of batchesInOrder(outline, scorer, archive, fill)) {
    folder?.add(step);
    scorer.add(step.scenario, step.batch);
    watcher.progress?.(scorer.progress, all);
    // Reading saved batches never waits, and signals and the lock's heartbeat need their turn.
    await nextTurn();
  }
  const results = resultsOf<ReturnType<typeof scorer.results>>(outline, scorer, run);
  await folder?.publish(results, reach);
  return results;
}

/** Does `work` with the folder at `path` held, or with none. */
export async function inFolder<Value>(
  path: string | undefined,
  wanted: Wanted,
  watcher: Watcher,
  work: (folder?: StudyFolder) => Promise<Value>,
): Promise<Value> {
  if (path === undefined) return work();
  let folder: StudyFolder | undefined;
  try {
    folder = await StudyFolder.open(path, wanted, watcher.notify);
    watcher.opened?.(path, folder.close.bind(folder));
    return await work(folder);
  } catch (error) {
    if (folder && error instanceof WriteError) error.message += ' The replicates that were saved are safe.';
    throw error;
  } finally {
    folder?.close();
  }
}
