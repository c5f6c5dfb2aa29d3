import { spawn, spawnSync } from 'node:child_process';
import { appendFileSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { assess, bench } from '../../src/index.js';
import { objectIn } from '../../src/node/external/messages.js';
import { answerIn } from '../../src/node/external/replies.js';
import { withFewMessages } from '../../src/report/shared/causes.js';
import { loadForPage } from '../../src/web/load.js';
import { COMMAND, ROOT, isobath } from '../support/cli.js';
import { filesOf, scratch } from '../support/files.js';
import { need } from '../support/needs.js';
import { rowsOf } from '../support/study.js';
import { PROGRAM, external, fishery, isRunning, logged, needR } from './support.js';

const allowed = { allow_external: true, threads: 1 };
const LAST_YEAR = { quantities: ['vulnerable_biomass'], years: [2004, 2004] };

/** The same count as the test program's, with no protocol in the way. */
const counting = (seen = []) => ({
  label: 'count',
  targets: () => [{ quantity: 'vulnerable_biomass', year: 2004 }],
  estimate({ recaptures }) {
    seen.push(recaptures.flat().reduce((total, tags) => total + tags));
    return [seen.at(-1) % 3 === 0 ? { status: 'multiple' } : { estimate: seen.at(-1) }];
  },
});

test('each kind of failure is counted with its message, and the other replicates are untouched', async () => {
  const statuses = {
    error: 'error: singular Hessian',
    crash: 'crashed: it exited with status 3: out of memory',
    noise: 'bad_reply: this line is not a JSON object: [1] 42',
    no_id: expect.stringMatching(/^bad_reply: it lacks the id/),
    text: 'bad_reply: estimate is "many", not a number',
    twice: 'bad_reply: it gives vulnerable_biomass in 2004 twice',
    none: 'not_estimated',
    hang: 'timeout: no reply within 2 s',
  };
  // Just far enough for a failure, and a success after it.
  const counts = [];
  await bench(fishery('chapman'), { replicates: 60, estimators: [counting(counts)] });
  const replicates = 1 + counts.findIndex((count, at) => count % 3 !== 0 && counts[at - 1] % 3 === 0);
  const n = counts.slice(0, replicates).filter((count) => count % 3 === 0).length;
  const estimators = Object.keys(statuses).map((fault) =>
    external({ fault }, { label: fault, ...LAST_YEAR, ...(fault === 'hang' && { timeout_seconds: 2 }) }),
  );
  const { summary, failures } = await bench(fishery(...estimators), {
    ...allowed,
    replicates,
    estimators: [counting()],
  });
  expect(failures.slice(0, -1)).toMatchObject(
    Object.entries(statuses).map(([estimator, status]) => ({ estimator, status, n })),
  );
  for (const row of summary) expect(row).toMatchObject({ n: replicates - n, mean_ratio: summary.at(-1).mean_ratio });
});

test('each thread keeps one process for a whole grid, which gets no truth, and none is left', async () => {
  const log = join(scratch(), 'log');
  const hello = { tables: ['recaptures', 'recaptures_by_box', 'rates', 'movement'] };
  const scenario = fishery(external({ log }, { hello, natural_mortality: 0.3, detection: { 2003: 0.5 } }));
  const study = { scenario, factors: { 'tagging.tag_loss': [0, 0.1, 0.2] } };
  const { summary } = await bench(study, { ...allowed, threads: 2, replicates: 6 });
  expect(summary).toMatchObject(Array(3).fill({ quantity: 'vulnerable_biomass', year: 2004, n: 6 }));

  const [trial, ...requests] = logged(log);
  expect(requests).toHaveLength(18);
  expect(new Set(requests.map(({ pid }) => pid)).size).toBeLessThanOrEqual(2);
  expect([trial, ...requests].filter(({ pid }) => isRunning(pid))).toEqual([]);
  expect(Object.keys(trial).join(' ')).toBe('pid type id seed years recapture_years assumptions options data');
  expect(trial.assumptions).toMatchObject({ natural_mortality: 0.3, tag_loss: 0 });
  expect(Object.keys(trial.data).sort()).toEqual(hello.tables.toSorted());
  expect(trial.data.rates.detection).toEqual([1, 1, 0.5, 1]);
  const total = ({ tags }) => tags.reduce((a, b) => a + b);
  for (const { data } of requests) expect(total(data.recaptures_by_box)).toBe(total(data.recaptures));
  expect(requests.filter(({ seed }) => seed === trial.seed)).toHaveLength(1);
});

test('a command runs only when allowed, never through a shell, and never in the page', async () => {
  const folder = scratch();
  const log = join(folder, 'log');
  const scenario = fishery(external({ log }));
  await bench(fishery(external({})), { ...allowed, replicates: 1 });
  await expect(bench(scenario)).rejects.toThrow(/^settings: estimators\[1\].command: .*--allow-external/);
  await expect(loadForPage(filesOf({ 'a.yaml': JSON.stringify(scenario) }), 'a.yaml')).rejects.toThrow(
    /browser page never/,
  );
  const run = (...args) => isobath([...args, '-'], { input: JSON.stringify(scenario), cwd: folder }).status;
  expect([run('bench'), run('check')]).toEqual([2, 0]);
  const piped = fishery({ method: 'external', command: [`echo > ${log}`] });
  await expect(bench(piped, allowed)).rejects.toThrow(/did not start .*there is no program called/);
  expect(existsSync(log)).toBe(false);
});

test.each([
  [{ hello: { protocol: 2 } }, /its protocol is 2, and this isobath speaks 1/],
  [{ hello: { tables: ['recapture'] } }, /Write "recaptures"/],
  [{ quantities: ['vulnerable_biomas'] }, /quantities\[1\]: .*Write "vulnerable_biomass"/],
  [{ files: ['absent.R'] }, /files\[1\]: absent.R: there is no such file/],
])('%j is refused before the study', async (keys, message) => {
  await expect(bench(fishery(external({}, keys)), allowed)).rejects.toThrow(message);
});

test('shards in two folders merge to the bytes of one run, and a changed script is another study', () => {
  const scenario = JSON.stringify(
    fishery({ method: 'external', command: ['node', 'mine.mjs'], options: { fault: 'error' } }),
  );
  const files = { 'a.yaml': scenario, 'mine.mjs': readFileSync(PROGRAM) };
  const [here, there] = [scratch(files), scratch(files)];
  const run = (folder, ...args) =>
    isobath(['bench', join(folder, 'a.yaml'), '--allow-external', '--replicates', 8, '--threads', 1, ...args], {
      cwd: here,
    });
  run(here, '--out', 'whole');
  run(here, '--shard', '1/2', '--out', 'one');
  run(there, '--shard', '2/2', '--out', 'two');
  expect(isobath(['merge', 'one', 'two', '--out', 'merged'], { cwd: here }).status).toBe(0);
  const read = (path) => readFileSync(join(here, path), 'utf8');
  expect(read('merged/replicates.csv')).toBe(read('whole/replicates.csv'));
  expect(read('merged/report.html')).toContain('--allow-external');

  appendFileSync(join(here, 'mine.mjs'), '// changed\n');
  expect(run(here, '--out', 'whole')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('the file mine.mjs differs'),
  });
});

test.each(['SIGINT', 'SIGKILL'])('after %s, neither a busy program nor its own child lives on', async (signal) => {
  const cwd = scratch({ 'a.yaml': JSON.stringify(fishery(external({ log: 'log.txt', fault: 'spin' }, LAST_YEAR))) });
  const log = join(cwd, 'log.txt');
  const args = ['bench', 'a.yaml', '--allow-external', '--threads', '1', '--out', 'out'];
  const run = spawn(process.execPath, [COMMAND, ...args], { cwd, stdio: 'ignore' });
  onTestFinished(() => run.kill('SIGKILL'));
  await expect.poll(() => logged(log), { timeout: 60_000 }).toHaveLength(2);
  const running = () => logged(log).filter(({ pid }) => isRunning(pid));
  expect(running()).toHaveLength(2);
  run.kill(signal);
  await expect.poll(running, { timeout: 20_000 }).toEqual([]);
});

test('assess runs one on real tables', async () => {
  const data = {
    catch: [2001, 2002].map((year) => ({ year, catch_t: 50 })),
    releases: [{ year: 2001, tags: 400 }],
    recaptures: [{ release_year: 2001, recapture_year: 2002, tags: 10 }],
  };
  const settings = { data, estimators: [external({})] };
  await expect(assess(settings)).rejects.toThrow('--allow-external');
  expect((await assess(settings, { allow_external: true })).estimates).toMatchObject([{ year: 2002, estimate: 10 }]);
});

test('any reply gives sound rows or a status of one short line', () => {
  const cell = fc.oneof(
    fc.jsonValue({ maxDepth: 1 }),
    fc.constantFrom('b0', 'ok', 'Inf', 2004),
    fc.string({ minLength: 400 }),
  );
  const fields = ['quantity', 'year', 'estimate', 'se', 'lower', 'upper', 'status'].map((key) => [key, cell]);
  const row = fc.oneof(fc.record(Object.fromEntries(fields), { requiredKeys: [] }), cell);
  fc.assert(
    fc.property(
      fc.record({ error: cell, estimates: fc.array(row, { maxLength: 2 }) }, { requiredKeys: [] }),
      (reply) => {
        const { failure, rows = [] } = answerIn(reply);
        for (const status of failure ? [failure] : rows.map((each) => each.status))
          expect(status).toMatch(/^.{1,300}$/u);
        for (const { status, estimate } of rows) expect(status !== 'ok' || Number.isFinite(estimate)).toBe(true);
      },
    ),
  );
});

test("Python's NaN and Infinity are numbers, but not within text", () => {
  const line =
    '{"estimates": [{"quantity": "NaN \\" Infinity", "estimate": 1, "se": NaN, "lower": -Infinity, "upper": Infinity}]}';
  expect(answerIn(objectIn(line)).rows).toEqual([
    { quantity: 'NaN " Infinity', year: null, estimate: 1, se: NaN, lower: -Infinity, upper: Infinity, status: 'ok' },
  ]);
});

/** Two estimators' rows of an example, with rates that leave no term of the formula idle. */
function exampleRows(file, labels) {
  const tagging = 'tagging_mortality: 0.1, initial_tag_loss: 0.05, tag_loss: 0.2, double_tagged: true, detection: 0.8';
  const cases = `cases: [{ name: given }, { name: lossy, ${tagging.replace(/(\w+):/g, 'tagging.$1:')} }]\n`;
  const out = join(scratch(), 'out');
  const { status, stderr } = isobath(
    ['bench', '-', '--allow-external', '--replicates', 10, '--threads', 1, '--out', out],
    {
      cwd: join(ROOT, 'examples'),
      input: readFileSync(join(ROOT, 'examples', file), 'utf8') + cases,
    },
  );
  expect(status, stderr).toBe(0);
  const rows = rowsOf(readFileSync(join(out, 'replicates.csv'), 'utf8'));
  return labels.map((label) => rows.filter(({ estimator }) => estimator === label));
}

function expectSame(ours, theirs, fields) {
  expect(theirs.map(({ quantity, year, status }) => [quantity, year, status])).toEqual(
    ours.map(({ quantity, year, status }) => [quantity, year, status]),
  );
  expect(ours.filter(({ status }) => status === 'ok').length).toBeGreaterThanOrEqual(40);
  for (const field of fields) ours.forEach((row, at) => expect(theirs[at][field] / row[field]).toBeCloseTo(1, 10));
}

test("Chapman written in R gives the built-in's rows", (context) => {
  needR(context, 'jsonlite');
  expectSame(...exampleRows('in-r.yaml', ['chapman', 'chapman_r']), ['estimate', 'se', 'lower', 'upper']);
});

test("the Python example gives Petersen's estimates with one year at liberty", (context) => {
  need(context, spawnSync('python3', ['--version']).status === 0, 'Python is not installed');
  const [ours, theirs] = exampleRows('in-python.yaml', ['petersen', 'last_year']);
  expectSame(
    ours.filter(({ quantity }) => quantity === 'vulnerable_biomass'),
    theirs,
    ['estimate'],
  );
});

test('a report names only the commonest messages of a kind, and loses no failure', () => {
  const failures = Array.from({ length: 20 }, (_, n) => ({ status: `error: at ${n}`, n }));
  const shown = withFewMessages([{ status: 'no_recaptures', n: 1 }, ...failures]);
  expect(shown.map(({ n }) => n)).toEqual([1, ...failures.keys()]);
  expect([...new Set(shown.map(({ status }) => status))]).toEqual([
    'no_recaptures',
    expect.stringContaining('error: other messages'),
    ...failures.slice(-6).map(({ status }) => status),
  ]);
});
