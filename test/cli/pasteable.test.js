import { expect, test } from 'vitest';
import { pasteable } from '../../src/cli/pasteable.js';

test.each([
  ['linux', 'fishery/scenario.yaml', 'fishery/scenario.yaml'],
  ['darwin', "Bo's fishery/scenario.yaml", `'Bo'\\''s fishery/scenario.yaml'`],
  ['win32', 'C:\\fishery\\scenario.yaml', 'C:\\fishery\\scenario.yaml'],
  ['win32', "Bo's fishery\\scenario.yaml", `"Bo's fishery\\scenario.yaml"`],
])('on %s, the path %s is quoted as its shell needs', (platform, path, written) => {
  expect(pasteable(['isobath', 'check', path], platform)).toBe(`isobath check ${written}`);
});
