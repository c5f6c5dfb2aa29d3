// A new field of the plan or the tally must reach the GPU too. These need no adapter.
import { expect, test } from 'vitest';
import { ageTallySizes, staticTallySizes } from '../../../src/simulate/tally.js';
import { describeAdapter } from '../../../src/simulate/webgpu/adapter.js';
import { ageProgram } from '../../../src/simulate/webgpu/age-program.js';
import { layoutOf } from '../../../src/simulate/webgpu/layout.js';
import { shaderOf } from '../../../src/simulate/webgpu/shader.js';
import { staticProgram } from '../../../src/simulate/webgpu/static-program.js';
import { AGE_CASES, STATIC_CASES, planFor } from '../../support/small-scenarios.js';

/** The fields of the plan that the program does not pass to its shaders. */
function fieldsUnread(plan, programOf) {
  const program = programOf(plan);
  const known = { ...program.constants, ...program.wholeNumbers, ...program.realNumbers };
  return Object.keys(plan.kernel).filter((name) => !(name in known));
}

function tallySizes(program) {
  const tables = layoutOf(program).tally.tables.filter(({ name }) => name in program.tally && name !== 'recaptureLog');
  return Object.fromEntries(tables.map(({ name, length }) => [name, length]));
}

test('the static program takes the whole plan and fills the whole tally', async () => {
  const plan = await planFor(STATIC_CASES['method A']);
  // These decide only the shapes of tables and the list of stages.
  expect(fieldsUnread(plan, staticProgram).sort()).toEqual(['hasLosses', 'hasMixing', 'tagCapacity', 'years']);
  expect(tallySizes(staticProgram(plan))).toEqual(staticTallySizes(plan.scenario));
});

test('the age-structured program takes the whole plan and fills all of the tally that is observed', async () => {
  const plan = await planFor(AGE_CASES['two sexes, two fisheries and a survey']);
  const programOf = (plan) => ageProgram(plan, plan.kernel.tagCapacity);
  // Steepness goes in as `densityFreeShare`; the rest are only shapes.
  expect(fieldsUnread(plan, programOf).sort()).toEqual(['ageGroups', 'paddedBoxes', 'steepness', 'years']);
  const unobserved = { tagLedger: undefined, deathsBefore: undefined, deathsAfter: undefined };
  expect(tallySizes(programOf(plan))).toEqual({ ...ageTallySizes(plan.scenario), ...unobserved });
});

test('scenarios of different sizes share their shaders', async () => {
  const [one, other] = await Promise.all(
    ['shifting effort, with the cap reached', 'two sexes, two fisheries and a survey'].map(async (name) => {
      const program = ageProgram(await planFor(AGE_CASES[name]), 1000);
      return shaderOf(program, layoutOf(program));
    }),
  );
  expect(one).toBe(other);
});

test.each([
  [{ device: 'llvmpipe-llvm-15-0-6-256-bits-', description: 'OpenGL ES 3.2 Mesa 22.3.6' }, true],
  [{ vendor: 'google', architecture: 'swiftshader' }, true],
  [{ vendor: 'microsoft', description: 'Microsoft Basic Render Driver' }, true],
  [{ vendor: 'acme', isFallbackAdapter: true }, true],
  [{ vendor: 'nvidia', architecture: 'ampere' }, false],
  [{ vendor: 'apple', device: 'apple-m2', description: 'Metal driver on macOS' }, false],
])('an adapter that says %j is software: %s', (info, isSoftware) => {
  const blank = { vendor: '', architecture: '', device: '', description: '', isFallbackAdapter: false };
  expect(describeAdapter({ info: { ...blank, ...info } }).isSoftware).toBe(isSoftware);
});
