import { GpuError } from './errors.js';

export interface Adapter {
  readonly name: string;
  /** It runs on the CPU, and its speed says nothing of a GPU's. */
  readonly isSoftware: boolean;
}

/** Not all of these admit to being a fallback. */
const SOFTWARE = /swiftshader|llvmpipe|lavapipe|softpipe|software|basic.render|\bwarp\b|\bnull\b/i;

/** The kernels keep within the compatibility feature level, which is all that OpenGL ES drivers offer. */
export async function findAdapter(gpu: GPU | undefined): Promise<GPUAdapter> {
  if (!gpu) throw new GpuError('unavailable', 'WebGPU is not available here');
  const powerPreference = 'high-performance';
  const adapter =
    (await gpu.requestAdapter({ powerPreference })) ??
    (await gpu.requestAdapter({ powerPreference, featureLevel: 'compatibility' }));
  if (!adapter) throw new GpuError('unavailable', 'no WebGPU adapter was found');
  return adapter;
}

/** The name includes the driver's version where it is given, since rounding may change with it. */
export function describeAdapter({ info }: GPUAdapter): Adapter {
  const { vendor, architecture, device, description, isFallbackAdapter } = info;
  const model = device.replace(/-+$/, '') || [vendor, architecture].join(' ').trim() || 'unnamed adapter';
  return {
    name: description ? `${model} (${description})` : model,
    isSoftware: Boolean(isFallbackAdapter) || SOFTWARE.test([vendor, architecture, device, description].join(' ')),
  };
}
