import { InputError } from '../../input/errors.js';
import { counted } from '../../report/shared/phrases.js';
import { type OpenDevice, openDevice } from '../../simulate/webgpu/device.js';
import { Gpu } from '../../simulate/webgpu/gpu.js';
import { chooseGpu } from '../../study/run/gpu-choice.js';
import type { Job } from '../../study/run/job.js';
import type { PageBackend } from '../messages.js';

export interface Engine {
  readonly gpu?: Gpu;
  /** Which it is, for the user; and why, if a GPU was chosen for them. */
  readonly words: string;
}

const openAdapter: OpenDevice = (options) => openDevice(navigator.gpu, options);

function refuse({ message }: Error): never {
  throw new InputError({ field: 'Backend', message, remedy: 'Choose WASM, or use a browser that has WebGPU' });
}

/** As on the command line: `auto` takes a GPU only where it is faster, and `webgpu` takes any adapter. */
export async function engineFor(backend: PageBackend, job: Job, threads: number): Promise<Engine> {
  const { gpu, reason } =
    backend === 'auto'
      ? await chooseGpu(openAdapter, job, job.plan.scenario.replicates, threads)
      : { gpu: backend === 'webgpu' ? await Gpu.open(openAdapter).catch(refuse) : undefined, reason: undefined };
  const where = gpu
    ? `WebGPU on ${gpu.adapter.name}${gpu.adapter.isSoftware ? ', a software adapter' : ''}`
    : `WASM in ${counted(threads, 'web worker')}`;
  return { gpu, words: gpu && reason ? `${where}: ${reason}` : where };
}
