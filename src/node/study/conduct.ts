// Runs a study on this machine.
import { InputError } from '../../input/errors.js';
import { type Job, jobOf } from '../../study/run/job.js';
import { optionAtFault } from '../../study/run/option-at-fault.js';
import { type Filler, simulating } from '../../study/run/resume.js';
import type { StudyResults } from '../../study/score/results.js';
import type { Study } from '../../study/set-up/load.js';
import { type Outline, rangeOf } from '../../study/set-up/outline.js';
import { loadBackend } from '../backends.js';
import { type Engine, type EngineRequest, startEngine } from '../engine.js';
import { VERSION } from '../version.js';
import { refuseOversize } from './capacity.js';
import { type Watcher, collect, inFolder } from './collect.js';
import type { StudyFolder } from './folder.js';
import { explainGpuFailure } from './way-out.js';

export interface StudyRequest extends EngineRequest {
  readonly out?: string;
}

interface Conducted {
  readonly results: StudyResults;
  /** Why this backend, where the user did not name it. */
  readonly reason?: string;
}

export async function conductStudy(study: Study, request: StudyRequest, watcher: Watcher): Promise<Conducted> {
  const { outline } = study;
  refuseOversize(outline);
  const named = request.backend === 'auto' ? undefined : request.backend;
  return inFolder(request.out, { outline, version: VERSION, backend: named }, watcher, async (folder) => {
    const earlier = folder?.earlierRun;
    const job = jobOf(await study.scenario(0));
    const engine = await engineFor(outline, job, request, folder);
    const { executor, backend, adapter, threads, reason } = engine;
    const run = {
      version: VERSION,
      backend,
      backend_reason: earlier?.backend === backend ? earlier.backend_reason : reason,
      adapter,
      threads,
    };
    try {
      const fill = explainingFailures(study, simulating(study, executor, job), folder);
      return { results: await collect(outline, run, fill, folder, watcher), reason };
    } catch (error) {
      throw explainGpuFailure(error, outline, folder?.path);
    } finally {
      await executor.close();
    }
  });
}

async function engineFor(outline: Outline, job: Job, request: StudyRequest, folder?: StudyFolder): Promise<Engine> {
  const { first, last } = rangeOf(outline);
  const start = async ({ backend, reason }: Settled): Promise<Engine> => {
    const engine = await startEngine({ ...request, backend }, job, (last - first + 1) * outline.scenarios.length);
    return { ...engine, reason: reason ?? engine.reason };
  };
  const saved = folder?.earlierRun?.backend;
  const isNamed = request.backend !== undefined && request.backend !== 'auto';
  try {
    return await start(isNamed ? { backend: request.backend } : settledBackend(outline, saved));
  } catch (error) {
    if (saved !== 'webgpu' || !(error instanceof InputError)) throw error;
    if (isNamed || outline.hasAges) throw explainGpuFailure(error, outline, folder?.path);
    return start({ backend: 'wasm', reason: `it began on webgpu, but ${error.problems[0].message}` });
  }
}

type Settled = Pick<EngineRequest, 'backend'> & { readonly reason?: string };

/** Backends may differ in their last digits, so all the parts of a study use one. */
function settledBackend({ shard }: Outline, saved?: string): Settled {
  if (saved) return { backend: saved as EngineRequest['backend'], reason: 'the saved replicates used it' };
  return shard ? { backend: 'wasm', reason: 'every shard must use the same' } : { backend: 'auto' };
}

/** Where an estimator's options are at fault, the error that comes out has their file and line. */
function explainingFailures(study: Study, fill: Filler, folder?: StudyFolder): Filler {
  return async function* (gaps) {
    let [at, next] = [0, gaps[0]?.first];
    try {
      for await (const batch of fill(gaps)) {
        yield batch;
        next = batch.first + batch.count;
        while (at < gaps.length && (next > gaps[at].last || !gaps[at].isWanted())) next = gaps[++at]?.first;
      }
    } catch (error) {
      if (at === gaps.length) throw error;
      const { scenario } = gaps[at];
      const backend = await loadBackend('wasm');
      const fault = await optionAtFault(study.settings(scenario), await study.scenario(scenario), next, backend);
      if (fault) folder?.abandon();
      throw fault ?? error;
    }
  };
}
