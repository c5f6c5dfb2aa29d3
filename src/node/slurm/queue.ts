// Slurm's own commands. None goes through a shell.
import { spawnSync } from 'node:child_process';
import { realpathSync } from 'node:fs';
import { InputError } from '../../input/errors.js';
import type { SlurmJob } from './jobs.js';

/** Gives the job's id. Its script must be in `folder`, where its log will go too. */
export function submit(folder: string, { file, options, log }: SlurmJob, after?: string): string {
  // Options are given again, since variables such as SBATCH_PARTITION outrank those in a script.
  // `afterany` lets the merge run and name what is missing; `afterok` would leave it waiting for ever.
  const dependency = after === undefined ? [] : [`--dependency=afterany:${after}`];
  // Slurm expands % in the whole path of a log, the working folder included.
  const output = `--output=${realpathSync(folder).replaceAll('%', '%%')}/${log}`;
  const answer = slurm('sbatch', ['--parsable', ...options, output, ...dependency, file], folder);
  const id = /^\d+(?=;|$)/m.exec(answer)?.[0];
  if (id === undefined) throw new Error(`sbatch gave no job id: ${answer.trim()}`);
  return id;
}

/** The ids of the jobs of that name that are waiting or running. */
export function activeJobs(name: string): string[] {
  return [...new Set(slurm('squeue', ['--noheader', '--all', `--name=${name}`, '--format=%F']).match(/\d+/g))];
}

function slurm(program: string, words: readonly string[], cwd?: string): string {
  // A user's own filters for squeue would hide jobs from us.
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('SQUEUE_')));
  const { error, status, stdout, stderr } = spawnSync(program, words, { cwd, env, encoding: 'utf8' });
  if ((error as NodeJS.ErrnoException | undefined)?.code === 'ENOENT') {
    const remedy = "Run this on the cluster's login node, or add --dry-run to write the scripts only";
    throw new InputError({ message: `Slurm's ${program} is not installed here`, remedy });
  }
  if (error || status !== 0) throw new Error(`${program} failed: ${error?.message ?? stderr.trim()}`);
  return stdout;
}
