// The process that holds the GPU. See gpu-process.ts.
import type { Plan } from '../simulate/plan.js';
import type { Adapter } from '../simulate/webgpu/adapter.js';
import { type Device, type DeviceOptions, openDevice } from '../simulate/webgpu/device.js';
import type { Drawn } from '../simulate/webgpu/drawn-conditions.js';
import { GpuError, type GpuFailure } from '../simulate/webgpu/errors.js';
import type { Tallies } from '../simulate/webgpu/tallies.js';
import { loadDawn } from './dawn.js';

/** First to open the device, then to simulate. The plan is left out where it is the same as the last. */
export type Request =
  | { readonly open: DeviceOptions }
  | { readonly plan?: Plan; readonly first: number; readonly most: number; readonly drawn?: Drawn };
export type Reply =
  { readonly result: Adapter | Tallies } | { readonly message: string; readonly failure?: GpuFailure };

let device: Device;
let plan: Plan;

async function serve(request: Request): Promise<Reply> {
  try {
    if ('open' in request) return { result: (device = await openDevice(await loadDawn(), request.open)).adapter };
    plan = request.plan ?? plan;
    return { result: await device.simulate(plan, request.first, request.most, request.drawn) };
  } catch (error) {
    return { message: (error as Error).message, failure: error instanceof GpuError ? error.failure : undefined };
  }
}

process.on('message', async (request: Request) => process.send?.(await serve(request)));
// Ctrl-C reaches both processes, and is for the parent to act on.
process.on('SIGINT', () => {});
process.on('disconnect', () => process.exit());
