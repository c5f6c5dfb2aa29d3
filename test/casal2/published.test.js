// Three of Casal2's own models, unedited, against its logs.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readCasal2 } from '../../src/casal2/read.js';
import { fitModel } from '../../src/estimate/integrated/fit.js';
import { Model } from '../../src/estimate/integrated/model.js';
import { disk } from '../../src/node/disk.js';
import { expectProjectionToFollow } from '../support/casal2.js';
import { expectExactGradient } from '../support/gradients.js';
import { sharedFile } from '../support/needs.js';

/** The lines of one of a log's reports, each as its words. */
function report(log, kind) {
  const lines = log
    .slice(log.indexOf(`*${kind}[`))
    .split('*end')[0]
    .trim()
    .split(/\r?\n/);
  return lines.slice(2).map((line) => line.trim().split(/\s+/));
}

describe.each([
  ['casal2-two-sex/', 'config_betadiff.csl2', 1782.72, 133_196],
  ['casal2-simple/', 'config_betadiff.csl2', 682.978, 52_583],
  ['casal2-ling/run/', 'config.csl2', 2296.97, 308_529],
])('%s', (folder, file, objective, b0) => {
  async function load(context) {
    const path = sharedFile(context, `reference/${folder}`);
    const model = new Model(await readCasal2(disk, path + file));
    const log = readFileSync(`${path}fit.log`, 'utf8');
    const [names, values] = report(log, 'estimate_value');
    const point = model.parameters.names.map((name, at) =>
      model.parameters.coordinateOf(at, Number(values[names.indexOf(name)])),
    );
    return { model, point, published: report(log, 'objective_function') };
  }

  test("has each of Casal2's terms at its parameters", async (context) => {
    const { model, point, published } = await load(context);
    const ours = new Map([
      ...model
        .fits(point)
        .flatMap(({ name, years, terms }) => years.map((year, row) => [`${name} ${year}`, terms[row]])),
      ...model.terms(point).map(({ name, value }) => [name, value]),
      ['total_score', model.objective.value(point)],
    ]);
    const nameOf = ([kind, ...rest]) =>
      ({ observation: rest.join(' '), prior: `prior.${rest.at(-1)}`, total_score: kind })[kind] ?? `penalty.${rest[0]}`;
    expect(published.length).toBeGreaterThan(100);
    // The log has six figures of each parameter and each term.
    for (const [label, value] of published)
      expect(Math.abs((ours.get(nameOf(label.split('->'))) ?? 0) - value), label).toBeLessThan(
        label === 'total_score' ? 0.01 : 0.001,
      );
    expectExactGradient(
      model.objective,
      point.map((value) => value * 1.0001),
    );
  });

  test('fits as Casal2 does from its own starting values', async (context) => {
    const { model } = await load(context);
    const fit = fitModel(model);
    expect(fit.status).toBe('ok');
    expect(fit.value).toBeLessThan(objective + 0.05);
    expect(Math.abs(model.quantities([{ quantity: 'b0', year: null }])(fit.point)[0] / b0 - 1)).toBeLessThan(0.01);
  });

  test('is projected as it is fitted', async (context) => {
    const { model, point } = await load(context);
    expectProjectionToFollow(model, point);
  });
});
