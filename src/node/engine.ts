import { InputError } from '../input/errors.js';
import { isExternal } from '../methods/choices.js';
import type { Backend } from '../simulate/simulator.js';
import type { OpenDevice } from '../simulate/webgpu/device.js';
import { GpuError } from '../simulate/webgpu/errors.js';
import { Gpu } from '../simulate/webgpu/gpu.js';
import { type Executor, thisThread } from '../study/run/executor.js';
import { chooseGpu } from '../study/run/gpu-choice.js';
import { gpuExecutor } from '../study/run/gpu-executor.js';
import type { Job } from '../study/run/job.js';
import { type BACKEND_CHOICES, type BackendName, loadBackend } from './backends.js';
import { threadCount } from './cores.js';
import { threadPool } from './thread-pool.js';

export interface EngineRequest {
  /** By default, `auto`. */
  readonly backend?: (typeof BACKEND_CHOICES)[number];
  /** By default, one for each core that this process may use. */
  readonly threads?: number;
  /** Whether the replicates will be saved, so that the threads should format them. */
  readonly isSaved?: boolean;
  /** Takes the place of the threads, for estimators that cannot leave this one. */
  readonly executor?: (backend: Backend) => Executor;
}

/** An executor, and what the manifest records about it. */
export interface Engine {
  readonly executor: Executor;
  readonly backend: BackendName | 'webgpu';
  /** Why this backend, where `auto` chose it. */
  readonly reason?: string;
  /** The name of the WebGPU adapter. It says so if that is software. */
  readonly adapter?: string;
  readonly threads: number;
}

/** Below this many tag-years, a static study is over before a thread could start. */
const BRIEF_TAG_YEARS = 1e8;

/** `job` is typical of the work to come, and `replicates` is all of that work. Close the executor when done. */
export async function startEngine(request: EngineRequest, job: Job, replicates: number): Promise<Engine> {
  const { backend = 'auto' } = request;
  const threads = threadsFor(request, job, replicates);
  const { gpu, reason } =
    backend === 'auto'
      ? await chooseGpu(openDevice, job, replicates, threads)
      : { gpu: backend === 'webgpu' ? await namedGpu() : undefined, reason: undefined };

  const onThreads = backend === 'reference' ? 'reference' : 'wasm';
  // A thread that waits for an outside program cannot answer Ctrl-C, so that is left to another.
  const isHere = threads === 1 && (request.executor !== undefined || !job.estimators.some(isExternal));
  try {
    const workers = isHere
      ? (request.executor ?? thisThread)(await loadBackend(onThreads))
      : await threadPool(onThreads, threads, request.isSaved);
    if (!gpu) return { executor: workers, backend: onThreads, reason, threads };
    const adapter = gpu.adapter.name + (gpu.adapter.isSoftware ? ', a software adapter' : '');
    return { executor: gpuExecutor(gpu, workers), backend: 'webgpu', reason, adapter, threads };
  } catch (error) {
    await gpu?.close();
    throw error;
  }
}

function threadsFor(
  { backend, threads, executor }: EngineRequest,
  { plan, estimators }: Job,
  replicates: number,
): number {
  if (executor) return 1;
  const isBrief =
    backend !== 'reference' &&
    !estimators.some(isExternal) &&
    plan.model === 'static' &&
    replicates * plan.kernel.years * (plan.kernel.tagCapacity + 1000) < BRIEF_TAG_YEARS;
  return Math.min(replicates, threadCount(threads ?? (isBrief ? 1 : undefined)));
}

const openDevice: OpenDevice = async (options) => (await import('./gpu-process.js')).openDeviceProcess(options);

async function namedGpu(): Promise<Gpu> {
  try {
    return await Gpu.open(openDevice);
  } catch (error) {
    if (!(error instanceof GpuError)) throw error;
    const remedy =
      error.failure === 'uninstalled'
        ? 'Use --backend wasm, or add it with npm install --global webgpu@0.6 (in a project, without --global)'
        : "Use --backend wasm, or install your GPU's Vulkan, Metal or Direct3D 12 driver. " +
          'ISOBATH_DEBUG=1 shows what the driver says, and docs/performance.md tells how to try a software adapter';
    throw Object.assign(new InputError({ field: '--backend webgpu', message: error.message, remedy }), {
      cause: error,
    });
  }
}
