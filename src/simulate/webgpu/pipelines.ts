import { SPACES } from './layout.js';
import { UNIFORMS, entryPointOf, isReadOnly } from './shader.js';

/** A device's compiled stages. Each is compiled when it is first needed, and kept. */
export class Pipelines {
  readonly bindings: GPUBindGroupLayout;
  private readonly layout: GPUPipelineLayout;
  private readonly compiled = new Map<string, Map<string, GPUComputePipeline>>();

  constructor(private readonly device: GPUDevice) {
    const buffers: GPUBufferBindingLayout[] = [
      ...Object.keys(UNIFORMS).map((name) => ({ type: 'uniform' as const, hasDynamicOffset: name !== 'plan' })),
      ...SPACES.map((space) => ({ type: isReadOnly(space) ? ('read-only-storage' as const) : ('storage' as const) })),
    ];
    this.bindings = device.createBindGroupLayout({
      entries: buffers.map((buffer, binding) => ({ binding, visibility: GPUShaderStage.COMPUTE, buffer })),
    });
    this.layout = device.createPipelineLayout({ bindGroupLayouts: [this.bindings] });
  }

  async of(shader: string, stages: readonly string[]): Promise<ReadonlyMap<string, GPUComputePipeline>> {
    const pipelines = this.compiled.get(shader) ?? new Map<string, GPUComputePipeline>();
    this.compiled.set(shader, pipelines);
    const missing = stages.filter((stage) => !pipelines.has(stage));
    if (missing.length === 0) return pipelines;

    const code = [shader, ...missing.map((stage) => entryPointOf(stage).code)].join('\n');
    const module = this.device.createShaderModule({ code });
    await Promise.all(
      missing.map(async (stage) => {
        const compute = { module, entryPoint: entryPointOf(stage).name };
        pipelines.set(stage, await this.device.createComputePipelineAsync({ layout: this.layout, compute }));
      }),
    );
    return pipelines;
  }
}
