import { readFileSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { loadDesign } from '../../src/design/load.js';
import { runDesign } from '../../src/design/run.js';
import { InputError } from '../../src/input/errors.js';
import { disk } from '../../src/node/disk.js';
import { sum } from '../../src/statistics/vectors.js';
import { ROOT, isobath } from '../support/cli.js';
import { scratch } from '../support/files.js';
import { AGES, STATIC, changed } from '../support/small-scenarios.js';
import { Z } from '../support/statistics.js';
import { designTexts, executor, problemOf } from './support.js';

const DESIGN = {
  name: '<b>Ours</b>',
  replicates: 40,
  estimator: { method: 'chapman', label: 'corrected', spatial_correction: true },
  tags_per_year: 300,
  budget: 3500,
  research_share: 0.2,
  closed_boxes: [2],
  caps: [{ box: 1, max_tags: 100, max_thousand_hooks: 5 }],
  prices: { tag: 10, thousand_hooks: 0.3 },
  cases: [{ name: 'slow', 'movement.distance_multiplier': 0.3 }],
};

test('the design keeps its constraints, and bench gives its figures from the folder alone', () => {
  const folder = scratch(designTexts(STATIC, DESIGN));
  const run = (...args) => isobath([...args, '--threads', 1, '--json'], { cwd: folder });
  const { status, stdout, stderr } = run('design', 'design.yaml', '--out', 'out');
  expect(status, stderr).toBe(0);
  const { boxes, comparison, frontier, zoned, tags_per_year, research_share } = JSON.parse(stdout);
  expect(sum(boxes.map(({ tags }) => tags))).toBe(tags_per_year);
  expect(tags_per_year).toBe(Math.floor((3500 - 0.3 * 285 * research_share) / 10));
  expect(research_share).toBeGreaterThan(0);
  expect(sum(boxes.map((box) => box.research_thousand_hooks))).toBeCloseTo(research_share * 285, 6);
  expect(boxes[0].tags).toBeLessThanOrEqual(100);
  expect(boxes[0].research_thousand_hooks).toBeLessThanOrEqual(5 + 1e-9);
  expect(boxes[1]).toMatchObject({ tags: 0, research_thousand_hooks: 0 });
  expect(comparison.map((row) => `${row.case}: ${row.spread}`)).toEqual(
    ['as given', 'slow'].flatMap((name) => ['best', 'even', 'catch', 'density'].map((spread) => `${name}: ${spread}`)),
  );
  for (const point of frontier)
    expect(point.cost_per_year).toBeCloseTo(10 * point.tags_per_year + 0.3 * 285 * point.research_share, 6);
  const errors = frontier.filter(({ efficient }) => efficient).map((point) => point.predicted_rmse);
  expect(errors).toEqual(errors.toSorted((a, b) => b - a));

  expect(readdirSync(join(folder, 'out/charts'))).toContain('map-tags.svg');
  expect(readFileSync(join(folder, 'out/report.html'), 'utf8')).not.toContain('<b>');
  expect(run('design', 'design.yaml', '--out', 'out')).toMatchObject({ status: 2, stdout: '' });

  renameSync(join(folder, 'out'), join(folder, 'moved'));
  rmSync(join(folder, 'boxes.csv'));
  for (const [file, outcome] of [
    ['design', comparison[0]],
    ['zones', zoned[0]],
  ]) {
    const { summary } = JSON.parse(run('bench', `moved/${file}.yaml`).stdout);
    const row = summary.find(
      (each) => each.estimator === 'corrected' && each.quantity === 'vulnerable_biomass' && each.year === 2005,
    );
    expect(row.rel_rmse).toBeCloseTo(outcome.rel_rmse, 12);
    expect(row.rel_bias_mcse).toBeCloseTo(outcome.rel_bias_mcse, 12);
  }
});

test('a lone scenario is designed with the defaults, and tags only where it is fished', () => {
  const cwd = scratch(designTexts(STATIC));
  const { status, stdout } = isobath(['design', 'scenario.yaml', '--replicates', 10, '--threads', 1], { cwd });
  expect(status).toBe(0);
  expect(stdout).toMatch(/120 tags a year.*chapman's vulnerable_biomass in 2005/);
  expect(stdout).toMatch(/best spread of today's number of tags[^]*Now, 120 tags a year give an RMSE[^]*lower bound/);
  expect(stdout).toMatch(/It tags in [1-4] of 5 boxes/);
  expect(stdout).toContain('fish move twice as far');
});

test('a design for the integrated model mends the bias of tagging by catch', async () => {
  const settings = changed(AGES, {
    population: { b0_t: 600 },
    movement: { distance_multiplier: 0.3 },
    fishing: { catch_t: 50 },
    observations: { ages_per_year: 200 },
  });
  const problem = await problemOf(settings, {
    estimator: 'integrated',
    tags_per_year: 500,
    only_where_fished: false,
    replicates: 30,
  });
  const [design, , byCatch] = (await runDesign(problem, executor)).results.comparison;
  expect(byCatch.rel_bias).toBeLessThan(-Z * byCatch.rel_bias_mcse);
  expect(Math.abs(design.rel_bias)).toBeLessThan(Z * design.rel_bias_mcse);
  expect(design.rel_rmse).toBeLessThan(byCatch.rel_rmse / 2);
});

test('the bundled example is ready to run', async () => {
  const { problem, warnings } = await loadDesign(disk, join(ROOT, 'scenarios/south-georgia-design.yaml'));
  expect(warnings).toEqual([]);
  expect(problem).toMatchObject({ tagsPerYear: 4400, taggingYears: [2000, 2014] });
});

describe('bad input', () => {
  test.each([
    [
      { max_tags_per_box: 20 },
      /tags_per_year: 120 tags a year conflict with max_tags_per_box: there is room for only 100/,
    ],
    [{ max_tags_per_box: 25 }, /conflict with only_where_fished and max_tags_per_box: there is room for only 100/],
    [
      { closed_boxes: [1, 2, 4], caps: [{ box: 5, max_tags: 7 }], max_tags_per_box: 500 },
      /with closed_boxes, only_where_fished and max_tags in caps: there is room for only 7\./,
    ],
    [{ tags_per_year: 100_000 }, /conflict with the fish in each box/],
    [
      { research_share: 0.5, closed_boxes: [1, 2, 3, 4], caps: [{ box: 5, max_thousand_hooks: 9 }] },
      /research_share: 142.5 thousand research hooks a year conflict with closed_boxes and max_thousand_hooks in caps/,
    ],
    [{ max_tagged_share: 0.01 }, /120 tags a year conflict with max_tagged_share: there is room for only/],
    [{ max_tags_per_tonne: 0.5 }, /conflict with max_tags_per_tonne/],
    [{ max_tagged_share: 20 }, /max_tagged_share/],
    [{ budget: 100 }, /budget: a budget needs prices/],
    [{ budget: 5, prices: { tag: 10 } }, /less than the price of one tag/],
    [{ closed_boxes: [9] }, /design.yaml:\d+: closed_boxes\[1\]: there is no box "9"/],
    [
      {
        caps: [
          { box: 1, max_tags: 1 },
          { box: 1, max_tags: 2 },
        ],
      },
      /caps/,
    ],
    [{ caps: [{ box: 1 }] }, /caps nothing/],
    [{ target: { cv: 0.1, rmse: 0.1 } }, /exactly one of cv and rmse/],
    [{ target: { cv: 0.1 }, set: { recapture: 'expected' } }, /target: this conflicts with recapture: expected/],
    [{ estimator: 'chapmen' }, /estimator: .*"chapman"/],
    [{ estimator: 'aspm' }, /a design cannot be for "aspm"/],
    [{ estimator: 'integrated' }, /design.yaml:\d+: estimator/],
    [{ estimator: { method: 'chapman', detection: 7 } }, /estimator.detection/],
    [{ quantity: 'b0' }, /quantity: a design for chapman cannot be for "b0"/],
    [{ years: [2001, 2005] }, /Choose fished years from 2002 to 2005/],
    [{ tagging_years: [2005, 2005] }, /no tag could ever be recaptured/],
    [{ tagging_years: [1990, 2005] }, /the scenario runs from 2001 to 2005/],
    [{ research_share: 0.1, prices: { tag: 1 } }, /prices.thousand_hooks: this is missing/],
    [{ cases: [{ years: [2001, 2006] }] }, /cannot change the years/],
    [{ cases: [{ 'movement.distance': 2 }] }, /design.yaml:\d+: cases\[1\]/],
    [{ scenario: 'none.yaml' }, /design.yaml:1: scenario: none.yaml/],
  ])('%j is refused', async (design, message) => {
    const error = await problemOf(STATIC, design).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
  });
});
