// Runs a study on this machine.
import { InputError } from '../../input/errors.js';
import type { LoopResults } from '../../study/loop/results.js';
import { type Job, studyJobOf } from '../../study/run/job.js';
import { optionAtFault } from '../../study/run/option-at-fault.js';
import { type Filler, simulating } from '../../study/run/resume.js';
import type { StudyResults } from '../../study/score/results.js';
import type { Study } from '../../study/set-up/load.js';
import { type Outline, isLoop, rangeOf } from '../../study/set-up/outline.js';
import { loadBackend } from '../backends.js';
import { type Engine, type EngineRequest, startEngine } from '../engine.js';
import { VERSION } from '../version.js';
import { refuseOversize } from './capacity.js';
import { type Watcher, collect, inFolder } from './collect.js';
import type { StudyFolder } from './folder.js';
import type { AnyResults } from './results-files.js';
import { explainGpuFailure } from './way-out.js';

export interface StudyRequest extends EngineRequest {
  readonly out?: string;
}

interface Conducted<Results> {
  readonly results: Results;
  /** Why this backend, where the user did not name it and a GPU has a part in the study. */
  readonly reason?: string;
}

export async function conductStudy(
  study: Study,
  request: StudyRequest,
  watcher: Watcher,
): Promise<Conducted<StudyResults>> {
  const { outline } = study;
  if (isLoop(outline))
    throw new InputError({
      file: outline.file,
      message: 'this study has management',
      remedy: 'Give it to isobath mse',
    });
  return (await conduct(study, request, watcher)) as Conducted<StudyResults>;
}

export async function conductLoop(
  study: Study,
  request: StudyRequest,
  watcher: Watcher,
): Promise<Conducted<LoopResults>> {
  if (!isLoop(study.outline)) {
    const remedy =
      'Write a study with scenario and management, as docs/management.md shows, or give this to isobath bench';
    throw new InputError({ file: study.outline.file, message: 'this file has no management', remedy });
  }
  return (await conduct(study, request, watcher)) as Conducted<LoopResults>;
}

export function refuseGpuLoop(outline: Outline, backend?: string): void {
  if (backend !== 'webgpu' || !isLoop(outline)) return;
  throw new InputError({ field: '--backend webgpu', message: NO_GPU, remedy: 'Use --backend wasm' });
}

const NO_GPU = 'a closed loop stops for each assessment, and a GPU cannot speed up the fits that take its time';

async function conduct(study: Study, request: StudyRequest, watcher: Watcher): Promise<Conducted<AnyResults>> {
  const { outline } = study;
  refuseGpuLoop(outline, request.backend);
  refuseOversize(outline);
  const named = request.backend === 'auto' ? undefined : request.backend;
  return inFolder(request.out, { outline, version: VERSION, backend: named }, watcher, async (folder) => {
    const earlier = folder?.earlierRun;
    const job = await studyJobOf(await study.scenario(0));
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
      const tuned = async (planned: Job, scenario: number): Promise<Job> => {
        if (!planned.loop) return planned;
        const [{ tunedJob }, saved] = [await import('../../study/loop/tune.js'), folder?.archive(scenario)[0]?.read()];
        return tunedJob(planned, { executor, settings: study.settings(scenario), saved, notify: watcher.notify });
      };
      const fill = explainingFailures(study, simulating(study, executor, job, tuned), folder);
      const involvesGpu = backend === 'webgpu' || earlier?.backend === 'webgpu';
      return { results: await collect(outline, run, fill, folder, watcher), reason: involvesGpu ? reason : undefined };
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
    const engine = await startEngine(
      { ...request, backend, isSaved: !!folder },
      job,
      (last - first + 1) * outline.scenarios.length,
    );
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
function settledBackend({ shard, scenarios }: Outline, saved?: string): Settled {
  if (saved) return { backend: saved as EngineRequest['backend'], reason: 'the saved replicates used it' };
  if (isLoop({ scenarios })) return { backend: 'wasm', reason: 'a GPU cannot speed up assessments' };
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
      const fault =
        error instanceof InputError && isLoop(study.outline)
          ? error
          : await optionAtFault(study.settings(scenario), await study.scenario(scenario), next, backend);
      if (fault) folder?.abandon();
      throw fault ?? error;
    }
  };
}
