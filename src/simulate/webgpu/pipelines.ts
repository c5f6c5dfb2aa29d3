import { SPACES } from './layout.js';
import { UNIFORMS, isReadOnly } from './shader.js';

/** A device's compiled stages. Each is compiled when it is first needed, and kept. */
export class Pipelines {
  readonly bindings: GPUBindGroupLayout;
  private readonly layout: GPUPipelineLayout;
  private readonly compiled = new Map<string, Promise<GPUComputePipeline>>();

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

  /** `code` has one entry point. */
  of(code: string): Promise<GPUComputePipeline> {
    const pipeline =
      this.compiled.get(code) ??
      this.device.createComputePipelineAsync({
        layout: this.layout,
        compute: { module: this.device.createShaderModule({ code }) },
      });
    this.compiled.set(code, pipeline);
    return pipeline;
  }
}
