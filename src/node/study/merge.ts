// Joins shards into the results of a single run, or scores what an unfinished study has saved.
import { InputError, type Problem } from '../../input/errors.js';
import { fixed } from '../../report/shared/numbers.js';
import { partOf } from '../../study/run/batch.js';
import { type Archive, type Filler, piecesOf } from '../../study/run/resume.js';
import { commonBackend } from '../../study/set-up/identity.js';
import type { Outline, Run } from '../../study/set-up/outline.js';
import { refuseOversize } from './capacity.js';
import { type Watcher, collect, inFolder } from './collect.js';
import type { AnyResults } from './results-files.js';
import { type Part, checkedParts, unfinished } from './shards.js';

/** Needs nothing but the checkpoints: neither the study's input files, nor the code that read and ran them. */
export async function mergeShards(
  paths: readonly string[],
  out: string | undefined,
  watcher: Watcher,
  { partial = false } = {},
): Promise<AnyResults> {
  const excuse = ({ file, message }: Problem): void => watcher.notify(`${file ? `${file}: ` : ''}${message}.`);
  const parts = checkedParts(paths, partial ? excuse : undefined);
  for (const { path, damagedBytes } of parts.filter((part) => part.damagedBytes > 0)) {
    watcher.notify(`${path}: the last ${fixed(damagedBytes)} bytes of the checkpoint are torn or damaged.`);
  }
  const outline: Outline = { ...parts[0].study.outline, shard: undefined };
  const saved: Archive = (scenario) => parts.flatMap(({ archive }) => archive(scenario));
  if (reachOf(outline, saved) === 0) {
    throw new InputError({ file: paths[0], message: 'no replicate was saved', remedy: 'Run the study again' });
  }
  refuseOversize({ ...outline, replicates: reachOf(outline, saved) });

  const fill: Filler = async function* (gaps) {
    for (const gap of gaps) {
      for (const { saved: held, first, last } of piecesOf(gap, saved(gap.scenario))) {
        if (!gap.isWanted()) break;
        if (held) yield partOf(held.read(), { first, last });
        else if (partial) yield { first, count: last - first + 1 };
        else
          throw new InputError(unfinished(parts[0], `replicate ${first} of scenario ${gap.scenario + 1} is missing`));
      }
    }
  };
  const run = runOf(parts);
  return inFolder(out, { ...run, outline }, watcher, (folder) => {
    const reach = Math.max(reachOf(outline, saved), folder ? reachOf(outline, folder.archive) : 0);
    // Reading is quick, and a count towards replicates that will never come would only mislead.
    return collect(outline, run, fill, folder, partial ? { notify: watcher.notify } : watcher, reach);
  });
}

/** The last of the study's replicates that any scenario has saved. */
function reachOf({ scenarios, replicates }: Outline, archive: Archive): number {
  const lastOf = (scenario: number): number => archive(scenario).reduce((most, { last }) => Math.max(most, last), 0);
  return Math.min(replicates, Math.max(...scenarios.map((_, scenario) => lastOf(scenario))));
}

function runOf(parts: readonly Part[]): Run {
  const { study } = parts.find((part) => part.study.adapter !== undefined) ?? parts[0];
  const { version, backend, backend_reason, adapter } = study;
  const threads = Math.max(...parts.map((part) => part.study.threads));
  return parts.every((part) => part.study.backend === backend)
    ? { version, backend, backend_reason, adapter, threads }
    : { version, backend: commonBackend(study), threads };
}
