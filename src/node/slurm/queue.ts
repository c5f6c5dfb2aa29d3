// Slurm's own commands. None goes through a shell.
import { spawnSync } from 'node:child_process';
import { realpathSync } from 'node:fs';
import { InputError } from '../../input/errors.js';
import type { SlurmJob } from './jobs.js';

export interface QueuedJob {
  readonly id: string;
  /** Where it is not simply the local one. */
  readonly cluster?: string;
}

/** The job's script must be in `folder`, where its log will go too. */
export function submit(folder: string, { file, options, log }: SlurmJob, after?: QueuedJob): QueuedJob {
  // Options are given again, since variables such as SBATCH_PARTITION outrank those in a script.
  // `afterany` lets the merge run and name what is missing; `afterok` would leave it waiting for ever.
  // Of several clusters, Slurm picks one for each job, and an id means nothing on the others.
  const dependency = after ? [`--dependency=afterany:${after.id}`, ...clusterOptions([after])] : [];
  // Slurm expands % in the whole path of a log, the working folder included.
  const output = `--output=${realpathSync(folder).replaceAll('%', '%%')}/${log}`;
  const answer = slurm('sbatch', ['--parsable', ...options, output, ...dependency, file], folder);
  const [, id, cluster] = /^(\d+)(?:;(\S+))?$/m.exec(answer) ?? [];
  if (id === undefined) throw new Error(`sbatch gave no job id: ${answer.trim()}`);
  return { id, cluster };
}

/** The jobs of that name that are waiting or running, wherever sbatch would send them. */
export function activeJobs(name: string): QueuedJob[] {
  // squeue knows SLURM_CLUSTERS, but not the variable that outranks it for sbatch.
  const clusters = process.env.SBATCH_CLUSTERS || process.env.SLURM_CLUSTERS;
  const words = [
    '--noheader',
    '--all',
    `--name=${name}`,
    '--format=%F',
    ...(clusters ? [`--clusters=${clusters}`] : []),
  ];
  const jobs = new Map<string, QueuedJob>();
  let cluster = clusters;
  for (const [, heading, id] of slurm('squeue', words).matchAll(/^\s*(?:CLUSTER: (\S+)|(\d+))\s*$/gm)) {
    if (heading) cluster = heading;
    else jobs.set(`${cluster} ${id}`, { id, cluster });
  }
  return [...jobs.values()];
}

/** What points one of Slurm's commands at these jobs' cluster. */
export function clusterOptions(jobs: readonly QueuedJob[]): string[] {
  const clusters = new Set(jobs.flatMap(({ cluster }) => cluster ?? []));
  return clusters.size > 0 ? [`--clusters=${[...clusters].join()}`] : [];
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
