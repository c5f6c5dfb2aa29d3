// How many threads to run on. A container or a cluster's job may see many more cores than it may use.
import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { posix } from 'node:path';
import { threadsThatFit } from './address-space.js';

interface Machine {
  readonly cores: number;
  readonly env: NodeJS.ProcessEnv;
  /** The text of a system file, which is empty if there is none. */
  read(file: string): string;
}

/** Those asked for, or by default one for each usable core; but no more than there is address space for. */
export function threadCount(asked?: number): number {
  return Math.min(asked ?? usableCores({ cores: availableParallelism(), env: process.env, read }), threadsThatFit());
}

export function usableCores({ cores, env, read }: Machine): number {
  const allocated = Number(env.SLURM_CPUS_PER_TASK) || Number(env.SLURM_CPUS_ON_NODE);
  const limits = [cores, allocated, ...cgroupQuotas(read)].filter((limit) => limit > 0);
  return Math.max(1, Math.floor(Math.min(...limits)));
}

/** In cores, of this process's control group and of each above it. Where none is set it is NaN or negative. */
function cgroupQuotas(read: Machine['read']): number[] {
  const groups = [...read('/proc/self/cgroup').matchAll(/^\d+:([^:]*):(.*)$/gm)];
  const mounts = read('/proc/self/mountinfo').matchAll(/^(?:\S+ ){3}(\S+) (\S+) .* - (cgroup2?) \S+ (\S+)$/gm);
  const hasCpu = (controllers: string): boolean => controllers.split(',').includes('cpu');
  return [...mounts].flatMap(([, root, mountPoint, type, options]) => {
    const isVersion2 = type === 'cgroup2';
    const group = groups.find(([, controllers]) => (isVersion2 ? controllers === '' : hasCpu(controllers)))?.[2];
    if (group === undefined || !(isVersion2 || hasCpu(options))) return [];
    // A container may have only its own part of the tree mounted.
    const steps = posix.relative(root, group).split('/');
    const files = isVersion2 ? ['cpu.max'] : ['cpu.cfs_quota_us', 'cpu.cfs_period_us'];
    return ['', ...(steps.includes('..') ? [] : steps)].map((_, depth) => {
      const folder = posix.join(mountPoint, ...steps.slice(0, depth));
      const [quota, period] = files.flatMap((file) => read(`${folder}/${file}`).trim().split(' ')).map(Number);
      return quota / period;
    });
  });
}

function read(file: string): string {
  try {
    return readFileSync(file, 'utf8');
  } catch {
    return '';
  }
}
