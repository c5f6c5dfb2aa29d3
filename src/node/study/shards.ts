// The folders that are to be merged, and whether they make one study.
import { existsSync, readdirSync } from 'node:fs';
import { InputError, type Problem } from '../../input/errors.js';
import { fixed } from '../../report/shared/numbers.js';
import { printable } from '../../report/shared/text-table.js';
import { tabulate } from '../../statistics/vectors.js';
import { type Archive, countSaved } from '../../study/run/resume.js';
import { commonBackend, differencesFrom } from '../../study/set-up/identity.js';
import { type Shard, isLoop, rangeOf, shardName } from '../../study/set-up/outline.js';
import { shardFolder } from '../slurm/jobs.js';
import { VERSION } from '../version.js';
import { CHECKPOINT, type StoredStudy, readStoredStudy, recordsFile } from './checkpoint.js';
import { scanRecords } from './records.js';

/** A folder that holds a whole study counts as its only shard. */
export interface Part {
  readonly path: string;
  readonly study: StoredStudy;
  readonly shard: Shard;
  readonly archive: Archive;
  /** At the end of its checkpoint. */
  readonly damagedBytes: number;
}

/**
 * The shards in order, or an InputError that names each one that is missing, repeated, foreign or unfinished.
 * With `excuse`, that is told of the missing and unfinished ones instead.
 */
export function checkedParts(paths: readonly string[], excuse?: (lack: Problem) => void): Part[] {
  const problems: Problem[] = [];
  const lacks = new Set<Problem>();
  const lack = (problem: Problem): void => {
    problems.push(problem);
    lacks.add(problem);
  };
  const found = paths.flatMap(foldersAt).flatMap((path) => {
    const part = partAt(path);
    const remedy =
      'Name the folders that bench, mse or slurm wrote. Without a checkpoint, summarise scores a replicates.csv';
    if (!part) lack({ file: path, message: `there is no ${CHECKPOINT} here, so this is no shard`, remedy });
    return part ?? [];
  });
  if (found.length === 0) throw new InputError(problems);

  const usual = commonest(found);
  const byIndex = new Map<number, Part>();
  for (const part of found) {
    const problem = foreignProblem(part, usual) ?? repeatedProblem(part, byIndex.get(part.shard.index));
    if (problem) problems.push(problem);
    else {
      byIndex.set(part.shard.index, part);
      unfinishedProblems(part).forEach(lack);
    }
  }
  const { count } = usual.shard;
  const missing = tabulate(count, (index) => index + 1).filter((index) => !byIndex.has(index));
  if (missing.length > 0) {
    lack({
      message: `missing shard${missing.length > 1 ? 's' : ''} ${missing.map((index) => shardName({ index, count })).join(', ')}`,
      remedy: wayOn(
        usual.study,
        `Run each with ${isLoop(usual.study.outline) ? 'mse' : 'bench'} --shard and name its folder here`,
      ),
    });
  }
  const refused = problems.filter((problem) => !(excuse && lacks.has(problem)));
  if (refused.length > 0) throw new InputError(refused);
  for (const problem of lacks) excuse?.(problem);
  return [...byIndex.values()].sort((a, b) => a.shard.index - b.shard.index);
}

/** The folder of a study on a cluster stands for its shards, until they have all been merged into it. */
function foldersAt(path: string): string[] {
  const shards = shardFolder(path, '');
  if (!existsSync(shards)) return [path];
  const merged = readStoredStudy(path);
  const folders = readdirSync(shards)
    .filter((name) => /^\d+$/.test(name))
    .map((name) => shardFolder(path, name));
  return folders.length === 0 || (merged?.published && !merged.isPartial) ? [path] : folders;
}

function partAt(path: string): Part | undefined {
  const study = readStoredStudy(path);
  if (!study) return undefined;
  const { shard = { index: 1, count: 1 } } = study.outline;
  const { archive, bytes, soundBytes } = scanRecords(recordsFile(path), study.outline);
  return { path, study, shard, archive, damagedBytes: bytes - soundBytes };
}

/** A shard of the study that most of them belong to, so that the odd one out is blamed wherever it stands. */
function commonest(parts: readonly Part[]): Part {
  const keys = parts.map(({ shard, study, study: { version, outline } }) =>
    [
      version,
      commonBackend(study),
      shard.count,
      outline.seed,
      outline.replicates,
      outline.targetMcse,
      outline.inputsHash,
    ].join(),
  );
  const counts = keys.map((key) => keys.filter((other) => other === key).length);
  const commonKey = keys[counts.indexOf(Math.max(...counts))];
  const usual = parts.filter((_, index) => keys[index] === commonKey);
  // A shard that has not begun has no adapter to hold the others to.
  return usual.find(({ study }) => study.adapter !== undefined) ?? usual[0];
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
    remedy: 'Leave it out, and run that shard as the others were run or add --partial to do without it',
  };
}

function repeatedProblem({ path, shard }: Part, earlier?: Part): Problem | undefined {
  const message = `shard ${shardName(shard)} is repeated: ${earlier?.path} is that shard too`;
  return earlier && { file: path, message, remedy: 'Name each shard once' };
}

function unfinishedProblems(part: Part): Problem[] {
  const { outline } = part.study;
  // A whole study with a target rightly has fewer than all. Any that it needs and lacks will show in their turn.
  if (outline.targetMcse !== undefined && !outline.shard) return [];
  const { saved, all } = countSaved(outline, part.archive);
  const { first, last } = rangeOf(outline);
  const what = outline.shard ? `shard ${shardName(outline.shard)} (replicates ${first} to ${last})` : 'the study';
  return saved < all ? [unfinished(part, `${what} has saved ${fixed(saved)} of ${fixed(all)}`)] : [];
}

export function unfinished({ path, study }: Part, detail: string): Problem {
  return { file: path, message: `unfinished: ${detail}`, remedy: wayOn(study, 'Run its command again to resume it') };
}

function wayOn({ version }: StoredStudy, finish: string): string {
  return version === VERSION
    ? `${finish}, or add --partial to score what was saved`
    : printable(`Add --partial to score what was saved. Only isobath ${version} can finish it`);
}
