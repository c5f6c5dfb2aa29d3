import type { SteppingBackend } from '../simulate/simulator.js';

export type BackendName = 'wasm' | 'reference';

export async function loadBackend(name: BackendName): Promise<SteppingBackend> {
  return name === 'wasm'
    ? (await import('../simulate/wasm/backend.js')).wasm
    : (await import('../simulate/reference/backend.js')).reference;
}

export const BACKEND_CHOICES = ['auto', 'wasm', 'webgpu', 'reference'] as const;
