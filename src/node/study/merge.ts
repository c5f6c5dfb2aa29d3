// Joins shards into the results of a single run.
import { InputError, type Problem } from '../../input/errors.js';
import { fixed } from '../../report/numbers.js';
import { printable } from '../../report/text-table.js';
import { tabulate } from '../../statistics/vectors.js';
import { partOf } from '../../study/batch.js';
import { type Archive, type Filler, countSaved, piecesOf } from '../../study/batches.js';
import { differencesFrom } from '../../study/inputs.js';
import { type Outline, type Shard, rangeOf, shardName } from '../../study/outline.js';
import type { StudyResults } from '../../study/results.js';
import { refuseOversize } from './capacity.js';
import { CHECKPOINT, type StoredStudy, readStoredStudy, recordsFile } from './checkpoint.js';
import { type Watcher, collect, inFolder } from './collect.js';
import { scanRecords } from './records.js';

interface Part {
  readonly path: string;
  readonly study: StoredStudy;
  readonly shard: Shard;
  readonly archive: Archive;
}

/** A folder that holds a whole study counts as its only shard. Needs none of the study's input files. */
export async function mergeShards(
  paths: readonly string[],
  out: string | undefined,
  watcher: Watcher,
): Promise<StudyResults> {
  const parts = checkedParts(paths);
  const { version, backend, backend_reason, adapter } = parts[0].study;
  const outline: Outline = { ...parts[0].study.outline, shard: undefined };
  refuseOversize(outline);
  const run = {
    version,
    backend,
    backend_reason,
    adapter,
    threads: Math.max(...parts.map(({ study }) => study.threads)),
  };
  const fill: Filler = async function* (gaps) {
    for (const gap of gaps) {
      const archived = parts.flatMap(({ archive }) => archive(gap.scenario));
      for (const { saved, ...range } of piecesOf(gap, archived)) {
        if (!gap.isWanted()) break;
        if (!saved)
          throw unfinished(parts[0].path, `replicate ${range.first} of scenario ${gap.scenario + 1} is missing`);
        yield partOf(saved.read(), range);
      }
    }
  };
  return inFolder(out, { outline, version, backend }, watcher, (folder) =>
    collect(outline, run, fill, folder, watcher),
  );
}

/** The shards in order, or an InputError that names each one that is missing, repeated, foreign or unfinished. */
function checkedParts(paths: readonly string[]): Part[] {
  const problems: Problem[] = [];
  const found = paths.flatMap((path) => {
    const part = partAt(path);
    const remedy = 'Name the folders that bench --shard wrote';
    if (!part) problems.push({ file: path, message: `there is no ${CHECKPOINT} here, so this is no shard`, remedy });
    return part ?? [];
  });
  if (found.length === 0) throw new InputError(problems);

  const usual = commonest(found);
  const byIndex = new Map<number, Part>();
  for (const part of found) {
    const problem = foreignProblem(part, usual) ?? repeatedProblem(part, byIndex.get(part.shard.index));
    if (!problem) byIndex.set(part.shard.index, part);
    problems.push(...(problem ? [problem] : unfinishedProblems(part)));
  }
  const { count } = usual.shard;
  const missing = tabulate(count, (index) => index + 1).filter((index) => !byIndex.has(index));
  if (missing.length > 0) {
    problems.push({
      message: `missing shard${missing.length > 1 ? 's' : ''} ${missing.map((index) => shardName({ index, count })).join(', ')}`,
      remedy: 'Run each with bench --shard, and name its folder here',
    });
  }
  if (problems.length > 0) throw new InputError(problems);
  return [...byIndex.values()].sort((a, b) => a.shard.index - b.shard.index);
}

function partAt(path: string): Part | undefined {
  const study = readStoredStudy(path);
  if (!study) return undefined;
  const { shard = { index: 1, count: 1 } } = study.outline;
  return { path, study, shard, archive: scanRecords(recordsFile(path), study.outline).archive };
}

/** A shard of the study that most of them belong to, so that the odd one out is blamed wherever it stands. */
function commonest(parts: readonly Part[]): Part {
  const keys = parts.map(({ shard, study: { version, backend, outline } }) =>
    [version, backend, shard.count, outline.seed, outline.replicates, outline.targetMcse, outline.inputsHash].join(),
  );
  const counts = keys.map((key) => keys.filter((other) => other === key).length);
  return parts[counts.indexOf(Math.max(...counts))];
}

function foreignProblem(part: Part, usual: Part): Problem | undefined {
  const [theirs, ours] = [part.study.outline, usual.study.outline];
  const differ = (name: string, value?: number, expected?: number): string[] =>
    value === expected ? [] : [`${name} is ${value ?? 'unset'}, not ${expected ?? 'unset'}`];
  const differences = [
    ...differencesFrom(usual.study, { ...part.study, outline: { ...theirs, shard: ours.shard } }),
    ...differ('replicates', theirs.replicates, ours.replicates),
    ...differ('target_mcse', theirs.targetMcse, ours.targetMcse),
    ...differ('the number of shards', part.shard.count, usual.shard.count),
  ];
  if (differences.length === 0) return undefined;
  return {
    file: part.path,
    message: printable(
      `shard ${shardName(part.shard)} is foreign, of a different study from ${usual.path}: ${differences.join('; ')}`,
    ),
    remedy: 'Leave it out, and run that shard as the others were run',
  };
}

function repeatedProblem({ path, shard }: Part, earlier?: Part): Problem | undefined {
  const message = `shard ${shardName(shard)} is repeated: ${earlier?.path} is that shard too`;
  return earlier && { file: path, message, remedy: 'Name each shard once' };
}

function unfinishedProblems({ path, shard, study: { outline }, archive }: Part): readonly Problem[] {
  // A whole study with a target rightly has fewer than all. Any that it needs and lacks will show in their turn.
  if (outline.targetMcse !== undefined && !outline.shard) return [];
  const { saved, all } = countSaved(outline, archive);
  const { first, last } = rangeOf(outline);
  const held = `shard ${shardName(shard)} (replicates ${first} to ${last}) has saved ${fixed(saved)} of ${fixed(all)}`;
  return saved < all ? unfinished(path, held).problems : [];
}

function unfinished(path: string, detail: string): InputError {
  return new InputError({ file: path, message: `unfinished: ${detail}`, remedy: 'Run its command again to resume it' });
}
