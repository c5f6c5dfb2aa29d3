// Puts what is unfinished of a study on the cluster.
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, readdirSync, realpathSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { InputError } from '../../input/errors.js';
import { tabulate } from '../../statistics/vectors.js';
import { countSaved } from '../../study/run/resume.js';
import type { Outline } from '../../study/set-up/outline.js';
import { shellCommand } from '../../study/set-up/shell.js';
import { makeFolder, writeWhole } from '../output-folder.js';
import { refuseOversize } from '../study/capacity.js';
import { forgetEmptyStudy, readStoredStudy, recordsFile } from '../study/checkpoint.js';
import { refuseGpuLoop } from '../study/conduct.js';
import { type Notify, StudyFolder, checkFolder } from '../study/folder.js';
import { moveAside } from '../study/staged-files.js';
import { VERSION } from '../version.js';
import { type ClusterStudy, type Resources, type SlurmJob, arrayJob, mergeJob, shardFolder } from './jobs.js';
import { type QueuedJob, activeJobs, clusterOptions, submit } from './queue.js';

const DEFAULT_SHARDS = 10;
/** Slurm has said that no task is running, so a claim on a shard is almost surely that of a killed one. */
const SILENCE_MS = 3000;

export interface LaunchRequest extends Resources {
  readonly out: string;
  readonly backend: string;
  readonly shards?: number;
  readonly threads?: number;
  readonly dryRun?: boolean;
}

interface Launch {
  readonly shards: number;
  readonly unfinished: readonly number[];
  /** Holds the scripts and the logs. */
  readonly folder: string;
  /** The array if any shard is unfinished, and then the merge. A dry run has no ids. */
  readonly jobs: readonly { readonly file: string; readonly id?: string }[];
}

/** Gives nothing if the folder holds the finished results already. */
export async function launch(outline: Outline, request: LaunchRequest, notify: Notify): Promise<Launch | undefined> {
  const study = clusterStudyOf(outline, request);
  const whole = checkFolder(request.out, { outline, version: VERSION, backend: study.backend });
  const isPublished = whole?.published === outline.replicates && whole.outline.targetMcse === outline.targetMcse;
  if (isPublished && !whole.isPartial && existsSync(join(study.out, 'manifest.json'))) return undefined;
  const active = request.dryRun ? [] : activeJobs(study.jobName);
  const ids = active.map(({ id }) => id);
  if (active.length > 0) {
    throw new InputError({
      file: request.out,
      message: `Slurm still has jobs for this folder (${ids.join(', ')})`,
      remedy: `Wait for them, or stop them with ${shellCommand(['scancel', ...clusterOptions(active), ...ids])}`,
    });
  }

  const unfinished = await prepareShards(study, request.out, notify);
  const folder = join(request.out, 'slurm');
  makeFolder(folder);
  const jobs: Launch['jobs'][number][] = [];
  let latest: QueuedJob | undefined;
  for (const job of [...(unfinished.length > 0 ? [arrayJob(study, unfinished)] : []), mergeJob(study)]) {
    writeScript(folder, job);
    if (!request.dryRun) latest = submit(folder, job, latest);
    jobs.push({ file: job.file, id: latest?.id });
  }
  return { shards: study.shards, unfinished, folder, jobs };
}

function clusterStudyOf(outline: Outline, request: LaunchRequest): ClusterStudy {
  refuseOversize(outline);
  refuseGpuLoop(outline, request.backend);
  const begun = begunShard(request.out);
  const { shards = begun?.outline.shard?.count ?? Math.min(DEFAULT_SHARDS, outline.replicates), threads = 1 } = request;
  if (shards > outline.replicates) {
    const message = `${outline.replicates} replicates cannot fill ${shards} shards`;
    throw new InputError({ field: '--shards', message, remedy: 'Use fewer shards' });
  }
  if (resolve(request.out).includes('\\')) {
    const message = 'Slurm cannot write logs to a path with a backslash in it';
    throw new InputError({ file: request.out, message, remedy: 'Choose another folder' });
  }
  makeFolder(request.out);
  const out = realpathSync(resolve(request.out));
  const backend = request.backend === 'auto' ? (begun?.backend ?? 'wasm') : request.backend;
  const jobName = `isobath-${createHash('sha256').update(out).digest('hex').slice(0, 10)}`;
  return { ...request, outline, out, backend, shards, threads, jobName };
}

/** Any shard that has saved something. */
function begunShard(out: string): ReturnType<typeof readStoredStudy> {
  const names = existsSync(shardFolder(out, '')) ? readdirSync(shardFolder(out, '')) : [];
  const path = names.map((name) => shardFolder(out, name)).find((folder) => existsSync(recordsFile(folder)));
  return path === undefined ? undefined : readStoredStudy(path);
}

/**
 * Marks each shard's folder as this study's, so that a task refuses inputs that were edited while it waited.
 * Gives the shards that are unfinished. `given` is the study's folder as the user named it.
 */
async function prepareShards(
  { outline, out, backend, shards, threads }: ClusterStudy,
  given: string,
  notify: Notify,
): Promise<number[]> {
  const all = tabulate(shards, (at) => ({
    index: at + 1,
    path: shardFolder(out, at + 1),
    wanted: { outline: { ...outline, shard: { index: at + 1, count: shards } }, version: VERSION, backend },
  }));
  for (const { path, wanted } of all) if (existsSync(recordsFile(path))) checkFolder(path, wanted, given);
  const unfinished = all.map(async ({ index, path, wanted }) => {
    forgetEmptyStudy(path);
    const folder = await StudyFolder.open(path, wanted, notify, SILENCE_MS);
    try {
      folder.begin({ version: VERSION, backend, threads });
      const { saved, all } = countSaved(wanted.outline, folder.archive);
      return saved < all ? [index] : [];
    } finally {
      folder.close();
    }
  });
  return (await Promise.all(unfinished)).flat();
}

/** An earlier script is kept: it is the record of an earlier submission, or the user's own. */
function writeScript(folder: string, { file, script }: SlurmJob): void {
  const path = join(folder, file);
  if (existsSync(path) && readFileSync(path, 'utf8') !== script) moveAside(path);
  writeWhole(path, script);
}
