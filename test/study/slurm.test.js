import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { COMMAND, ROOT, isobath } from '../support/cli.js';
import { scratch } from '../support/files.js';
import { need } from '../support/needs.js';
import { BOXES, SCENARIO, STUDY, TINY, resultsIn, stalling } from '../support/study.js';

const NAMESPACES = ['--net', '--uts', '--pid', '--mount-proc', '--fork', '--kill-child'];
/** Names that a shell or Slurm would act on, if they were not kept as text. */
const [FILE, OUT] = ["it's $(touch hacked).yaml", 'my `results` %j; "x"'];

/** Starts a real Slurm, and gives a function that runs a command on its one node. */
async function startCluster(context, cwd) {
  const probe = spawnSync('unshare', [
    ...NAMESPACES,
    'sh',
    '-c',
    'command -v slurmctld && command -v munged && command -v ip',
  ]);
  need(context, probe.status === 0, 'slurm-wlm, munge, iproute2 and the right to make namespaces are needed');
  const folder = scratch();
  const cluster = spawn('unshare', [...NAMESPACES, 'sh', join(ROOT, 'test/support/slurm-cluster.sh'), folder], {
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const ended = once(cluster, 'close');
  onTestFinished(async () => {
    cluster.kill('SIGKILL');
    await ended;
  });
  expect(String(await Promise.race([once(cluster.stdout, 'data'), ended]))).toBe('ready\n');
  return (words, env = process.env) =>
    spawnSync('nsenter', ['--target', cluster.pid, '--net', '--uts', ...words], {
      cwd,
      env: { ...env, SLURM_CONF: join(folder, 'slurm.conf') },
      encoding: 'utf8',
    });
}

test('on a real Slurm, only a killed task is resubmitted, and the merge is a single run', async (context) => {
  const cwd = scratch({ ...TINY, [FILE]: STUDY });
  const onNode = await startCluster(context, cwd);
  const slurm = (flags, env) => onNode([process.execPath, COMMAND, 'slurm', FILE, '--out', OUT, ...flags], env);
  const patiently = { timeout: 90_000, interval: 300 };
  const drained = () => vi.waitUntil(() => onNode(['squeue', '--noheader']).stdout === '', patiently);
  const log = (name) => readFileSync(join(cwd, OUT, 'slurm', name), 'utf8');

  const marker = join(cwd, 'stalled');
  const resources = ['--partition', 'other', '--account', 'fish', '--time', '0:07:00', '--memory', '900M'];
  const submitted = slurm(['--shards', 3, ...resources], { ...stalling(marker), STALL_TASK: '2' });
  expect(submitted.stdout).toMatch(/^Submitted job 1: shards 1-3 of 3\nSubmitted job \d+: the merge/);
  await vi.waitUntil(() => existsSync(marker), patiently);
  const queued = onNode(['squeue', '--noheader', '--format=%P %a %l %m']).stdout.trim().split('\n');
  expect(new Set(queued)).toEqual(new Set(['other fish 7:00 900M']));
  expect(slurm([])).toMatchObject({ status: 2, stderr: expect.stringContaining('still has jobs') });

  expect(onNode(['scancel', '--signal=KILL', '--full', '1_2']).status).toBe(0);
  await drained();
  expect(log('merge.log')).toMatch(/unfinished: shard 2\/3/);
  expect(resultsIn(join(cwd, OUT))).toEqual({});

  expect(slurm(resources).stdout).toMatch(/^Submitted job \d+: shard 2 of 3\n/);
  await drained();
  expect([1, 2, 3].map((index) => log(`shard-${index}.log`).includes('Resuming'))).toEqual([false, true, false]);
  isobath(['bench', FILE, '--backend', 'wasm', '--threads', 1, '--out', 'single'], { cwd });
  expect(resultsIn(join(cwd, OUT))).toEqual(resultsIn(join(cwd, 'single')));
  expect(log('merge.log')).toContain('2 scenarios of 60 replicates');
  expect(slurm([]).stdout).toContain('nothing to submit');
  expect(readdirSync(cwd, { recursive: true }).join()).not.toMatch(/(^|[,/])hacked/);
}, 400_000);

test('a task refuses inputs that were edited after it was submitted', () => {
  const cwd = scratch(TINY);
  expect(isobath(['slurm', 'study.yaml', '--out', 'r', '--dry-run'], { cwd }).stdout).toContain('shards 1-10 of 10');
  writeFileSync(join(cwd, 'tiny.yaml'), SCENARIO.replace('0.1', '0.2'));
  const env = { ...process.env, SLURM_ARRAY_TASK_ID: '4' };
  const { status, stderr } = spawnSync('sh', [join(cwd, 'r/slurm/shards.sh')], { env, encoding: 'utf8' });
  expect([status, stderr]).toEqual([2, expect.stringContaining('natural_mortality is 0.1, not 0.2')]);
});

test('a task reads the tables with the headings that slurm was given', () => {
  const cwd = scratch({ ...TINY, 'boxes.csv': BOXES.replace('area_km2', "Jo's figure") });
  isobath(['slurm', 'study.yaml', '--out', 'r', '--dry-run', '--column', "area_km2=Jo's figure"], { cwd });
  const env = { ...process.env, SLURM_ARRAY_TASK_ID: '4' };
  const { status, stderr } = spawnSync('sh', [join(cwd, 'r/slurm/shards.sh')], { env, encoding: 'utf8' });
  expect(status, stderr).toBe(0);
});

test('a resource that is not one plain word is refused', () => {
  const { status, stderr } = isobath(['slurm', 'study.yaml', '--out', 'r', '--account', 'a\nrm x'], {
    cwd: scratch(TINY),
  });
  expect([status, stderr]).toEqual([2, expect.stringContaining('--account')]);
});

test.each([
  [['--backend', 'webgpu'], {}, ['--gres=gpu:1']],
  [['--backend', 'webgpu', '--gres', 'gpu:a100:1'], {}, ['--gres=gpu:a100:1']],
  [['--backend', 'webgpu'], { SBATCH_GPUS: 'a100:1' }, null],
  [[], {}, null],
])('with %j and %j, the shards ask for %j, and the merge for no GPU', (flags, variables, expected) => {
  const cwd = scratch(TINY);
  isobath(['slurm', 'study.yaml', '--out', 'r', '--dry-run', ...flags], { cwd, env: { ...process.env, ...variables } });
  const asked = (script) => readFileSync(join(cwd, 'r/slurm', script), 'utf8').match(/(?<=#SBATCH )--gres.*/g);
  expect([asked('shards.sh'), asked('merge.sh')]).toEqual([expected, null]);
});

// Several clusters need Slurm's accounting database, so these two stand in for its commands.
test('jobs are looked for on the clusters of SBATCH_CLUSTERS, and the merge follows the array', (context) => {
  need(context, process.platform !== 'win32', 'a POSIX shell is needed');
  const cwd = scratch({
    ...TINY,
    'bin/sbatch': `#!/bin/sh\necho "$*" >>"$SUBMITTED"; echo '41;hpc2'`,
    'bin/squeue': `#!/bin/sh\ncase "$*" in *--clusters=hpc1,hpc2*)
      echo 'CLUSTER: hpc1'; echo; echo 'CLUSTER: hpc2'; [ ! -e "$SUBMITTED" ] || echo 41;; esac`,
  });
  for (const name of ['sbatch', 'squeue']) chmodSync(join(cwd, 'bin', name), 0o755);
  const env = { PATH: join(cwd, 'bin'), SBATCH_CLUSTERS: 'hpc1,hpc2', SUBMITTED: join(cwd, 'submitted') };
  const slurm = () => isobath(['slurm', 'study.yaml', '--out', 'r'], { cwd, env });
  expect(slurm().status).toBe(0);
  expect(readFileSync(env.SUBMITTED, 'utf8')).toMatch(/afterany:41 --clusters=hpc2 merge\.sh/);
  expect(slurm()).toMatchObject({ status: 2, stderr: expect.stringContaining('scancel --clusters=hpc2 41.') });
});
