// WebGPU on Node, through the optional package `webgpu`, which is Google's Dawn.
import { GpuError, briefMessageOf } from '../simulate/webgpu/errors.js';

/** Dawn crashes if one of these is collected while its devices live. */
const instances: GPU[] = [];

/** On the system's usual graphics interface; or on OpenGL ES, where that has no adapter. It changes globals. */
export async function loadDawn(): Promise<GPU> {
  const { create, globals } = await import('webgpu').catch((error: NodeJS.ErrnoException) => {
    const isAbsent = error.code === 'ERR_MODULE_NOT_FOUND';
    const problem = isAbsent ? 'is not installed' : `cannot be loaded (${briefMessageOf(error)})`;
    throw new GpuError('uninstalled', `the optional package webgpu ${problem}`);
  });
  // Dawn polls for finished work through the global setImmediate, which would keep a core busy doing nothing.
  Object.assign(globalThis, globals, { setImmediate: (poll: () => void) => setTimeout(poll, 1) });
  const usual = create([]);
  instances.push(usual);
  if (await usual.requestAdapter()) return usual;
  const openGl = create(['backend=opengles']);
  instances.push(openGl);
  return openGl;
}
