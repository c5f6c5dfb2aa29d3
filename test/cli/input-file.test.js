import { expect, test } from 'vitest';
import { isobath } from '../support/cli.js';
import { scratch } from '../support/files.js';

test("a bundled file is found from any folder, and another command's file is named as such", () => {
  const run = (...args) => isobath(args, { cwd: scratch() });
  expect(run('assess', 'scenarios/subarea-48.4/chapman.yaml').status).toBe(0);
  expect(run('bench', 'scenarios/south-georgia-design.yaml')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/this is a design file.*Give it to isobath design\.\n$/),
  });
  expect(run('assess', 'scenarios/well-mixed.yaml').stderr).toMatch(/this is a scenario file.*isobath bench/);
});
