import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, isobath } from '../support/cli.js';
import { scratch } from '../support/files.js';

/** Those that the records were simulated with. */
const TRUE_VALUES = {
  mean_weight_t: 0.009,
  initial_tag_loss: 0.05,
  tag_loss: 0.06,
  visual: 0.9,
  linf_cm: 160,
  k: 0.08,
  b: 3,
};

test("the manual's commands run on the sample records as printed, and recover their true values", () => {
  const manual = readFileSync(join(ROOT, 'docs/preparing.md'), 'utf8');
  let cwd = scratch();
  const values = [];
  for (const line of manual.match(/^(isobath|cd) .*/gm)) {
    const [program, ...words] = line.match(/"[^"]*"|\S+/g).map((word) => word.replaceAll('"', ''));
    if (program === 'cd') cwd = join(cwd, words[0]);
    else {
      const isAnalysis = words[0] === 'prepare' && words[1] !== 'samples';
      const { status, stdout, stderr } = isobath(isAnalysis ? [...words, '--json'] : words, { cwd });
      expect(status, `${line}\n${stderr}`).toBe(0);
      expect(stderr, line).not.toMatch(/not used/);
      expect(stdout, line).not.toMatch(/gpu/i);
      if (isAnalysis) values.push(...JSON.parse(stdout).values);
    }
  }
  for (const [name, truth] of Object.entries(TRUE_VALUES)) {
    const { estimate, se } = values.find((value) => value.name === name);
    expect(Math.abs(estimate - truth), name).toBeLessThan(4 * se);
  }
}, 120_000);
