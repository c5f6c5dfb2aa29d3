// Writes the WGSL that joins kernels/ to a program. It depends on names alone, with every size and offset in a uniform
// buffer, so the scenarios of a study share their compiled shaders.
//
// A table `tagCounts` is read by tagCounts(index...) and written by setTagCounts(index..., value). Counters and the
// tally also have addTagCounts, subtractTagCounts and orTagCounts, which are atomic and give the value before.
import { wgsl } from '../../generated/wgsl.js';
import { SECOND_DRAW, Stream } from '../streams.js';
import { CONSTANT_SPACES, type Layout, type PlacedTable, SPACES, type Space } from './layout.js';
import { BLOCK, Fault, LANES, type Program, RUN, TURN } from './program.js';

/** Bindings 0 to 2. The spaces follow. */
export const UNIFORMS = { plan: 'Plan', year: 'u32', turn: 'u32' };

const ELEMENTS: Record<Space, string> = {
  constants: 'u32',
  matrices: 'vec4f',
  conditions: 'u32',
  work: 'u32',
  counters: 'atomic<u32>',
  tally: 'atomic<u32>',
};
const ATOMICS = { add: 'atomicAdd', subtract: 'atomicSub', or: 'atomicOr' };

export function isReadOnly(space: Space): boolean {
  return CONSTANT_SPACES.includes(space) || space === 'conditions';
}

function wholeNumbersOf(program: Program, firstReplicate: number): Record<string, number> {
  return { ...program.wholeNumbers, firstReplicate, checkIterations: 3 };
}

/** The contents of `plan`: for each table its offset, its record's length and its inner sizes; then the numbers. */
export function planWords(program: Program, layout: Layout, firstReplicate: number): Uint32Array<ArrayBuffer> {
  const places = SPACES.flatMap((space) =>
    layout[space].tables.flatMap(({ type, offset, shape: [, second = 1, third = 1] }) => [
      type === 'vec4f' ? offset / 4 : offset,
      layout[space].isShared ? 0 : layout[space].length,
      second,
      third,
    ]),
  );
  const realBits = new Uint32Array(Float32Array.from(Object.values(program.realNumbers)).buffer);
  return Uint32Array.from([...places, ...Object.values(wholeNumbersOf(program, firstReplicate)), ...realBits]);
}

/** All of a module but its entry points. */
export function shaderOf(program: Program, layout: Layout): string {
  const fields = [
    ...SPACES.flatMap((space) => layout[space].tables.map(({ name }) => `${name}: Place`)),
    ...Object.keys(wholeNumbersOf(program, 0)).map((name) => `${name}: u32`),
    ...Object.keys(program.realNumbers).map((name) => `${name}: f32`),
  ];
  const bindings = [
    ...Object.entries(UNIFORMS).map(([name, type]) => `var<uniform> ${name}: ${type}`),
    ...SPACES.map(
      (space) => `var<storage, ${isReadOnly(space) ? 'read' : 'read_write'}> ${space}: array<${ELEMENTS[space]}>`,
    ),
  ];
  return [
    ...constantsOf(program).map(([name, value]) => `const ${name} = ${value}u;`),
    'struct Place { offset: u32, record: u32, size1: u32, size2: u32 }',
    `struct Plan { ${fields.join(', ')} }`,
    ...bindings.map((declaration, binding) => `@group(0) @binding(${binding}) ${declaration};`),
    ...SPACES.flatMap((space) => layout[space].tables.flatMap((table) => accessorsOf(space, table))),
    ...(['replicate', 'random', 'spans', 'workgroup', ...program.shaders] as const).map((file) => wgsl[file]),
  ].join('\n');
}

function constantsOf({ enums }: Program): [string, number][] {
  const members = Object.entries({ Stream, Fault, ...enums }).flatMap(([name, values]) =>
    Object.entries(values)
      .filter(([, value]) => typeof value === 'number')
      .map(([member, value]): [string, number] => [`${name}_${member}`, value as number]),
  );
  return [...Object.entries({ LANES, BLOCK, RUN, TURN, SECOND_DRAW }), ...members];
}

function accessorsOf(space: Space, { name, type, shape }: PlacedTable): string[] {
  const indices = shape.map((_, axis) => `index${axis}`);
  const within = indices.reduce(
    (outer, index, axis) => (axis === 0 ? index : `(${outer}) * plan.${name}.size${axis} + ${index}`),
    '0',
  );
  const record = CONSTANT_SPACES.includes(space) ? '' : ` + slot * plan.${name}.record`;
  const element = `${space}[plan.${name}.offset${record} + ${within}]`;
  const parameters = indices.map((index) => `${index}: u32`);
  const writer = (verb: string): string =>
    `fn ${verb}${name[0].toUpperCase()}${name.slice(1)}(${[...parameters, `value: ${type}`].join(', ')})`;

  const isAtomic = ELEMENTS[space].startsWith('atomic');
  const loaded = isAtomic ? `atomicLoad(&${element})` : element;
  const reader = `fn ${name}(${parameters.join(', ')}) -> ${type} { return bitcast<${type}>(${loaded}); }`;
  if (isReadOnly(space)) return [reader];
  if (!isAtomic) return [reader, `${writer('set')} { ${element} = bitcast<u32>(value); }`];
  const changers = Object.entries(type === 'u32' ? ATOMICS : {}).map(
    ([verb, atomic]) => `${writer(verb)} -> u32 { return ${atomic}(&${element}, value); }`,
  );
  return [reader, `${writer('set')} { atomicStore(&${element}, bitcast<u32>(value)); }`, ...changers];
}

/** The entry point that runs a stage. */
export function entryPointOf(stage: string): { name: string; code: string } {
  const name = `${stage}Stage`;
  const code = `@compute @workgroup_size(LANES) fn ${name}(@builtin(global_invocation_id) id: vec3u) {
  slot = id.y;
  ${stage}(id.x);
  checkLoops();
}`;
  return { name, code };
}
