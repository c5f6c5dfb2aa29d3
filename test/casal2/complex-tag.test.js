// Casal2's own toothfish test model. The version that made its published figures put tagged females among the tagged
// males, so the tag terms and the optimum here are those of a correct model and of a later Casal2.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readCasal2 } from '../../src/casal2/read.js';
import { fitModel, startingPoint } from '../../src/estimate/integrated/fit.js';
import { Model } from '../../src/estimate/integrated/model.js';
import { disk } from '../../src/node/disk.js';
import { sum } from '../../src/statistics/vectors.js';
import { expectExactGradient } from '../support/gradients.js';
import { valuesOf } from '../support/integrated.js';
import { sharedFile } from '../support/needs.js';

let loading;
function complexTag(context) {
  const folder = sharedFile(context, 'reference/casal2-complex-tag');
  return (loading ??= readCasal2(disk, `${folder}/config.csl2`).then((read) => {
    const published = JSON.parse(readFileSync(`${folder}/published.json`, 'utf8'));
    const model = new Model(read);
    const point = read.columns.map(({ heading, transformation }, index) => {
      const value = published.parameters[heading] ?? read.description.parameters[index].lower;
      return model.parameters.coordinateOf(index, transformation ? Math.exp(value) : value);
    });
    return { read, published, model, point };
  }));
}

test('at the published parameters, each term is as published', async (context) => {
  const { published, model, point } = await complexTag(context);
  const fits = model.fits(point);
  const others = fits.filter(({ kind }) => kind !== 'recaptures');
  const gaps = others.flatMap(({ name, years, terms }) =>
    years.map((year, row) => Math.abs(terms[row] - published.objective_terms[`observation->${name}->${year}`])),
  );
  expect(gaps).toHaveLength(69);
  expect(Math.max(...gaps)).toBeLessThan(0.003);
  expect(sum(fits.filter(({ kind }) => kind === 'recaptures').flatMap(({ terms }) => terms))).toBeCloseTo(236.279, 3);

  const ours = (kinds) =>
    sum(
      model
        .terms(point)
        .filter(({ kind }) => kinds.includes(kind))
        .map(({ value }) => value),
    );
  const theirs = (pattern) =>
    sum(
      Object.entries(published.objective_terms)
        .filter(([name]) => pattern.test(name))
        .map(([, value]) => value),
    );
  expect(ours(['prior'])).toBeCloseTo(theirs(/^(additional_)?prior/), 3);
  expect(ours(['jacobian'])).toBeCloseTo(theirs(/^jacobian/), 3);
  expect(ours(['penalty'])).toBe(0);
  expect(model.objective.value(point)).toBeCloseTo(1993.2, 1);
});

test('at the published parameters, SSB is within 0.06% in every year', async (context) => {
  const { published, model, point } = await complexTag(context);
  // The log's ln B0 has six figures, and its B0 eleven.
  const exact = point.with(model.parameters.names.indexOf('process[Recruitment].b0'), Math.log(published.b0));
  const years = Object.keys(published.ssb).map(Number);
  const ssb = model.quantities(years.map((year) => ({ quantity: 'ssb', year })))(exact);
  years.forEach((year, index) => expect(Math.abs(ssb[index] / published.ssb[year] - 1)).toBeLessThan(6e-4));
  expect(ssb.at(-1)).toBeCloseTo(56_094.8, 0);
});

test("from the file's starting values, the fit reaches Casal2's optimum", async (context) => {
  const { model } = await complexTag(context);
  const fit = fitModel(model);
  expect(fit.status).toBe('ok');
  expect(fit.value).toBeLessThanOrEqual(1993.2);
  expect(Math.abs(valuesOf(model, fit)['process[Recruitment].b0'] / 80_383 - 1)).toBeLessThan(0.03);
});

test('the gradient is exact', async (context) => {
  const { model } = await complexTag(context);
  expectExactGradient(
    model.objective,
    startingPoint(model).map((value, index) => value + 0.02 * Math.sin(1 + index)),
  );
});

test('what is ignored is listed', async (context) => {
  const { ignored } = (await complexTag(context)).read;
  expect(ignored.map(({ field }) => field)).toEqual(
    expect.arrayContaining(['@minimiser betadiff', '@report Hessian', '@assert B0']),
  );
  expect(ignored.at(-1).reason).toContain('no @penalty TaggingPenalty');
});
