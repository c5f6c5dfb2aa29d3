// The two jobs of a study on a cluster, as scripts for sbatch.
import { join } from 'node:path';
import { tabulate } from '../../statistics/vectors.js';
import { type Outline, benchArguments } from '../../study/set-up/outline.js';
import { shellCommand } from '../../study/set-up/shell.js';
import { packageFile } from '../disk.js';

/** Passed on to sbatch. Each has been checked to be one plain word. */
export interface Resources {
  readonly partition?: string;
  readonly account?: string;
  readonly time?: string;
  readonly memory?: string;
  /** For the shards alone. */
  readonly gres?: string;
}

export interface ClusterStudy extends Resources {
  readonly outline: Outline;
  readonly backend: string;
  readonly shards: number;
  readonly threads: number;
  /** Absolute. */
  readonly out: string;
  /** Shared by the two jobs, and by no other folder's. */
  readonly jobName: string;
}

export interface SlurmJob {
  readonly file: string;
  /** The name of its log, as a pattern for Slurm. */
  readonly log: string;
  readonly options: readonly string[];
  readonly script: string;
}

export function shardFolder(out: string, index: number | string): string {
  return join(out, 'shards', String(index));
}

/** `indices` are the shards to run, in ascending order. */
export function arrayJob(study: ClusterStudy, indices: readonly number[]): SlurmJob {
  const { outline, backend, shards, threads, out } = study;
  const bench = isobath([...benchArguments(outline, backend), '--threads', String(threads)]);
  const task = '"$SLURM_ARRAY_TASK_ID"';
  return jobOf(
    study,
    { file: 'shards.sh', log: 'shard-%a.log' },
    [`--array=${rangesOf(indices)}`, `--cpus-per-task=${threads}`, ...gpuOptions(study)],
    [
      `cd ${shellCommand([process.cwd()])} || exit 1`,
      `exec ${bench} --shard ${task}/${shards} --out ${shellCommand([shardFolder(out, '')])}/${task}`,
    ],
  );
}

/** One GPU for each task on WebGPU, unless the user has said which. */
function gpuOptions({ backend, gres }: ClusterStudy): string[] {
  if (gres) return [`--gres=${gres}`];
  const isAskedFor = Object.entries(process.env).some(
    ([name, value = '']) =>
      (/^SBATCH_GPUS/.test(name) && value !== '') || (name === 'SBATCH_GRES' && /gpu/.test(value)),
  );
  return backend === 'webgpu' && !isAskedFor ? ['--gres=gpu:1'] : [];
}

export function mergeJob(study: ClusterStudy): SlurmJob {
  const { out, shards } = study;
  const folders = tabulate(shards, (index) => shardFolder('.', index + 1));
  return jobOf(
    study,
    { file: 'merge.sh', log: 'merge.log' },
    [],
    [`cd ${shellCommand([out])} || exit 1`, `exec ${isobath(['merge', ...folders, '--out', out])}`],
  );
}

function jobOf(
  study: ClusterStudy,
  { file, log }: Pick<SlurmJob, 'file' | 'log'>,
  own: readonly string[],
  commands: readonly string[],
): SlurmJob {
  const { jobName, partition, account, time, memory } = study;
  const given = Object.entries({ 'job-name': jobName, partition, account, time, mem: memory }).filter(
    ([, value]) => value,
  );
  const options = [...given.map(([name, value]) => `--${name}=${value}`), ...own, '--open-mode=append'];
  const directives = [...options, `--output=${log}`].map((option) => `#SBATCH ${option}`);
  return { file, log, options, script: ['#!/bin/sh', ...directives, ...commands, ''].join('\n') };
}

/** The nodes run this very installation, so it must be on a disk that they share. */
function isobath(words: readonly string[]): string {
  return shellCommand([process.execPath, packageFile('dist/isobath.js'), ...words]);
}

/** 1, 2, 3 and 7 as `1-3,7`. */
export function rangesOf(indices: readonly number[]): string {
  const starts = indices.filter((index, at) => indices[at - 1] !== index - 1);
  const ends = indices.filter((index, at) => indices[at + 1] !== index + 1);
  return starts.map((start, at) => (start === ends[at] ? start : `${start}-${ends[at]}`)).join(',');
}
