import { availableParallelism } from 'node:os';
import { InputError } from '../input/errors.js';
import { type Executor, thisThread } from '../study/executor.js';
import type { Job } from '../study/job.js';
import { type BackendName, loadBackend } from './backends.js';
import { threadPool } from './thread-pool.js';

export const BACKEND_CHOICES = ['auto', 'wasm', 'webgpu', 'reference'] as const;

export interface EngineRequest {
  readonly backend?: (typeof BACKEND_CHOICES)[number];
  /** By default, one for each core. */
  readonly threads?: number;
}

/** An executor, and what the manifest records about it. */
export interface Engine {
  readonly executor: Executor;
  readonly backend: BackendName;
  /** Why this backend, where `auto` chose it. */
  readonly reason?: string;
  readonly threads: number;
}

/** Below this many tag-years, a static study is over before a thread could start. */
const BRIEF_TAG_YEARS = 3e7;

/** `job` is typical of the work to come, and `replicates` is all of that work. Close the executor when done. */
export async function startEngine(request: EngineRequest, job: Job, replicates: number): Promise<Engine> {
  if (request.backend === 'webgpu') {
    throw new InputError({ field: '--backend', message: 'this version has no WebGPU kernels', remedy: 'Use wasm' });
  }
  const backend = request.backend === 'reference' ? 'reference' : 'wasm';
  const { model, kernel } = job.plan;
  const isBrief =
    backend === 'wasm' &&
    model === 'static' &&
    replicates * kernel.years * (kernel.tagCapacity + 1000) < BRIEF_TAG_YEARS;
  const threads = Math.min(replicates, request.threads ?? (isBrief ? 1 : availableParallelism()));
  const executor = threads === 1 ? thisThread(await loadBackend(backend)) : await threadPool(backend, threads);
  return { executor, backend, threads };
}
