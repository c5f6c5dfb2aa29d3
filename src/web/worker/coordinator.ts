// Loads, plans and scores each run, away from the page's own thread.
import { InputError, messageOf } from '../../input/errors.js';
import type { Settings } from '../../input/settings.js';
import { REPLICATES_HEADER, replicateLines, summaryCsv } from '../../report/bench/csv-files.js';
import { expectedByBox } from '../../simulate/expected-by-box.js';
import { wasm } from '../../simulate/wasm/backend.js';
import type { Batch } from '../../study/run/batch.js';
import { gpuExecutor } from '../../study/run/gpu-executor.js';
import { type Job, jobOf } from '../../study/run/job.js';
import { optionAtFault } from '../../study/run/option-at-fault.js';
import { runStretches } from '../../study/run/schedule.js';
import { Scoreboard } from '../../study/score/measures.js';
import type { Scores } from '../../study/score/results.js';
import { scoresOf } from '../../study/score/summary-tables.js';
import { type AssessedScenario, assessedScenarioFrom } from '../../study/set-up/scenario.js';
import type { FileName, PageBackend, Progress, Reply, Request } from '../messages.js';
import type { Source } from '../source.js';
import { editedSettings } from './changes.js';
import { type Engine, engineFor } from './engine.js';
import { type Opened, open } from './opened.js';
import { Pool } from './pool.js';
import { standaloneYaml } from './standalone.js';

type RunRequest = Extract<Request, { kind: 'run' }>;

interface Run {
  readonly id: number;
  readonly opened: Opened;
  readonly settings: Settings;
  readonly scenario: AssessedScenario;
  readonly board: Scoreboard;
  readonly batches: Batch[];
}

const MOST_THREADS = 8;
/** A run starts with enough replicates to look like a distribution, then leaves the cores free to draw them. */
const FIRST_REPLICATES = 32;
const DRAWING_MS = 60;
const REPORT_MS = 200;

export class Coordinator {
  private readonly pool: Pool;
  private latest = 0;
  private source?: Source;
  private opened?: Promise<Opened>;
  private engine?: { readonly key: string; readonly opened: Opened; readonly ready: Promise<Engine> };
  private run?: Run;

  constructor(
    code: string,
    private readonly reply: (reply: Reply) => void,
  ) {
    this.pool = new Pool(code, Math.min(MOST_THREADS, navigator.hardwareConcurrency || 1));
  }

  async start({ id, source, edits, backend }: RunRequest): Promise<void> {
    this.latest = id;
    this.reply({ kind: 'received', id });
    void this.pool.close();
    if (source) [this.source, this.opened] = [source, undefined];
    // Requests that queued up behind slow work come in now, and only the last of them is run.
    await pause(0);
    if (id !== this.latest || !this.source) return;
    let opened: Opened | undefined;
    try {
      opened = await (this.opened ??= open(this.source));
      this.reply({ kind: 'opened', id, description: opened.description });
      const settings = editedSettings(opened, edits);
      const { scenario } = await assessedScenarioFrom(opened.files, settings);
      if (id !== this.latest) return;
      this.run = { id, opened, settings, scenario, board: new Scoreboard(scenario.replicates), batches: [] };
      const { run } = this;
      await this.simulate(run, backend).catch(async (error: unknown) => {
        throw (
          (id === this.latest && (await optionAtFault(settings, scenario, run.board.replicates + 1, wasm))) || error
        );
      });
    } catch (error) {
      const cause = error instanceof InputError ? error.problems[0].message : undefined;
      this.reply({ kind: 'problem', id, message: messageOf(error), cause, isOpen: opened !== undefined });
    }
  }

  async save(name: FileName): Promise<void> {
    if (!this.run) return;
    const { id, opened, settings, scenario, batches } = this.run;
    try {
      const parts =
        name === 'scenario.yaml'
          ? [await standaloneYaml(opened.files, settings, scenario)]
          : name === 'summary.csv'
            ? [summaryCsv(scoresSoFar(this.run).summary)]
            : [REPLICATES_HEADER, ...batches.map((batch) => new Blob([replicateLines(scenario.name, batch)]))];
      this.reply({ kind: 'file', id, name, contents: new Blob(parts) });
    } catch (error) {
      this.reply({ kind: 'problem', id, message: messageOf(error), isOpen: true });
    }
  }

  private async simulate(run: Run, backend: PageBackend): Promise<void> {
    const { id, scenario, board, batches } = run;
    const { replicates } = scenario;
    const isWanted = (): boolean => id === this.latest;
    const job = jobOf(scenario);
    this.reply({ kind: 'planned', id, expected: expectedByBox(job.plan) });
    const { gpu, words } = await this.engineOf(run, job, backend);
    const executor = gpu ? gpuExecutor(gpu, this.pool) : this.pool;

    let due = performance.now() + REPORT_MS;
    const runUpTo = async (last: number): Promise<void> => {
      const stretch = { first: board.replicates + 1, last, job: () => job, isWanted };
      for await (const batch of runStretches(executor, [stretch])) {
        board.add(batch);
        batches.push(batch);
        const start = performance.now();
        if (board.replicates < last && start < due) continue;
        this.reply({ kind: 'progress', id, progress: progressOf(run, words) });
        // Scoring sorts every ratio, so a long run reports less often.
        due = start + Math.max(REPORT_MS, 10 * (performance.now() - start));
      }
    };
    await runUpTo(Math.min(replicates, FIRST_REPLICATES));
    await pause(DRAWING_MS);
    if (board.replicates < replicates) await runUpTo(replicates);
  }

  /** Opening a GPU and trying it takes time, so the choice stands while the user edits a scenario. */
  private engineOf({ opened, scenario }: Run, job: Job, backend: PageBackend): Promise<Engine> {
    const key = backend === 'auto' ? `auto ${scenario.replicates}` : backend;
    if (this.engine?.key !== key || this.engine.opened !== opened) {
      this.engine?.ready.then(({ gpu }) => gpu?.close()).catch(() => {});
      this.engine = { key, opened, ready: engineFor(backend, job, this.pool.concurrency) };
    }
    return this.engine.ready;
  }
}

function scoresSoFar({ scenario: { name }, board: { scores } }: Run): Scores {
  const scenario = { name, scores };
  return scoresOf(scenario, scenario);
}

function progressOf(run: Run, engine: string): Progress {
  const { summary, distributions, failures } = scoresSoFar(run);
  const { replicates: done, shortfall } = run.board;
  return { done, replicates: run.scenario.replicates, summary, distributions, failures, shortfall, engine };
}

function pause(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}
