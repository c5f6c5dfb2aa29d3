import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { disk } from '../../src/node/disk.js';
import { checkFile } from '../../src/report/check/check.js';
import { ROOT, isobath } from '../support/cli.js';
import { filesOf, scratch } from '../support/files.js';
import { sharedFile } from '../support/needs.js';

const bundled = (name) => checkFile(disk, join(ROOT, 'scenarios', name));

function starter(from = '', to = '') {
  const text = (name) => readFileSync(join(ROOT, 'scenarios/starter', name), 'utf8').replace(from, to);
  return { 'a.yaml': text('static.yaml'), 'boxes.csv': text('boxes.csv'), 'effort.csv': text('effort.csv') };
}

test('South Georgia is summarised with the totals that follow from Appendix 1 of Agnew et al. (2006)', async () => {
  const { kind, summary, warnings } = await bundled('south-georgia-static.yaml');
  // Its tags go out in the years before the one that is fished.
  expect([kind, warnings]).toEqual(['scenario', [expect.stringContaining('more fish are tagged than caught')]]);
  for (const fact of ['77 boxes, 2 junctions', '5,619,124 fish', 'median 10 km a year', '47% of fish stay']) {
    expect(summary).toContain(fact);
  }
  expect(summary).toMatch(/^2002 .* 0 +3,850 +0$/m);
  expect(summary).toMatch(/^2004 .* 4,463 +0 +[\d,]{3,}$/m);
});

test('an age-structured scenario starts unfished', async () => {
  expect((await bundled('starter/age-structured.yaml')).summary).toMatch(/^2008 +[\d,]+ +1\.00 +300 +0 +0$/m);
});

test("a source's own samples are listed, with their years", async () => {
  const files = starter();
  files['a.yaml'] = readFileSync(join(ROOT, 'scenarios/starter/age-structured.yaml'), 'utf8').replace(
    /^observations:.*$/m,
    `observations:
  surveys: [{ name: trawl, years: [2010, 2014], every_years: 2, selectivity: { curve: constant } }]
  samples: [{ source: trawl, ages: { 2010: 100, 2012: 1500 }, index_cv: 0.2 }]`,
  );
  expect((await checkFile(filesOf(files), 'a.yaml')).summary).toContain(
    'from trawl: 100 to 1,500 ages a year (2 years from 2010 to 2012), an index with CV 0.2 (3 years from 2010 to 2014)',
  );
});

test('an assessment is summarised by its data', async () => {
  const { kind, summary } = await bundled('prince-edward/aspm.yaml');
  expect(kind).toBe('assessment');
  expect(summary).toMatch(/^Series .* 1997 to 2001$/m);
});

test.each([
  ['few recaptures', 'per_tonne: 3', 'per_tonne: 0.05', 'recaptures a year'],
  ['weights in kilograms', /,0\.00(\d)$/gm, ',$1', 'Give mean_weight_t in tonnes'],
])('%s give a warning', async (_, from, to, warning) => {
  expect((await checkFile(filesOf(starter(from, to)), 'a.yaml')).warnings.join()).toContain(warning);
});

test('a mistake is named by file and line, with exit status 2', () => {
  const cwd = scratch(starter('2024,5,260', '2024,50,260'));
  expect(isobath(['check', 'a.yaml'], { cwd })).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(/^effort\.csv:6: box: there is no box "50"/),
  });
});

test('a study lists its factors, and a mistake in its last scenario is found', async () => {
  const study = (losses) =>
    filesOf({
      ...starter(),
      'study.yaml': `scenario: a.yaml\nreplicates: 50\nfactors:\n  tagging.detection: [1, 0.9]\n  tagging.tag_loss: ${losses}\n`,
    });
  const { kind, summary } = await checkFile(study('[0, 0.1, 0.2]'), 'study.yaml');
  expect(kind).toBe('study');
  expect(summary).toContain('6, with 300 replicates in all');
  expect(summary).toMatch(/tag_loss +0, 0.1, 0.2/);
  await expect(checkFile(study('[0, 0.1, -1]'), 'study.yaml')).rejects.toThrow('study.yaml:5');
});

test('a design is told from a study by its keys', async () => {
  const files = filesOf({ ...starter(), 'design.yaml': 'scenario: a.yaml\ntags_per_year: 500\n' });
  expect(await checkFile(files, 'design.yaml')).toMatchObject({
    kind: 'design',
    summary: expect.stringContaining('500 a year, 2018 to 2024'),
  });
});

test('a Casal2 file is translated, and not fitted', async (context) => {
  const { kind, summary } = await checkFile(disk, sharedFile(context, 'reference/casal2-complex-tag/config.csl2'));
  expect(kind).toBe('assessment');
  expect(summary).toMatch(/^Estimated +[1-9]\d+ parameters/m);
});

test('cells and movement by age are described', async () => {
  const { summary } = await bundled('ross-sea-grid.yaml');
  for (const fact of [
    '189 cells',
    'settle by nursery',
    'ages 7 to 15: preference, a scale of 150 km',
    'catch given by box',
  ])
    expect(summary).toContain(fact);
  expect(summary).not.toMatch(/junction|NA/);
});

test('depth bands and closures are described, with the contour counted once', async () => {
  const { summary } = await bundled('south-georgia-depth.yaml');
  for (const fact of [
    '77 boxes, 2 junctions',
    '1,373 km',
    '231 boxes',
    '2005 to 2014, 77 boxes (25% of the area), effort moved',
  ])
    expect(summary).toContain(fact);
});
