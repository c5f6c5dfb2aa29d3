import { parseHTML } from 'linkedom';
import { describe, expect, test } from 'vitest';
import { inWords } from '../../src/report/bench/factor-names.js';
import { effectsOf } from '../../src/report/bench/factors.js';
import { studyReport } from '../../src/report/bench/report.js';
import { yearsFinding } from '../../src/report/bench/swings.js';
import { gridFinding, scenarioFinding } from '../../src/report/bench/words.js';
import { wasm } from '../../src/simulate/wasm/backend.js';
import { thisThread } from '../../src/study/run/executor.js';
import { batchesInOrder, simulating } from '../../src/study/run/resume.js';
import { resultsOf } from '../../src/study/score/manifest.js';
import { StudyScorer } from '../../src/study/score/study-scorer.js';
import { loadStudy } from '../../src/study/set-up/load.js';
import { filesOf } from '../support/files.js';
import { MARKUP, SMALL_FISHERY } from '../support/small-fishery.js';

async function reportOf(studyYaml) {
  const files = filesOf({ ...SMALL_FISHERY, 'study.yaml': `scenario: fishery.yaml\n${studyYaml}` });
  const study = await loadStudy(files, studyYaml ? 'study.yaml' : 'fishery.yaml');
  const scorer = new StudyScorer(study.outline);
  const batches = batchesInOrder(study.outline, scorer, () => [], simulating(study, thisThread(wasm)));
  for await (const { scenario, batch } of batches) scorer.add(scenario, batch);
  const results = resultsOf(study.outline, scorer, { version: '1', backend: 'wasm', threads: 1 });
  const { 'report.html': page, ...charts } = studyReport(results);
  expect(page).not.toMatch(/NaN|undefined|Infinity|\[object/);
  const names = Object.keys(charts).map((path) => path.replace(/^charts\/|\.svg$/g, ''));
  return { results, page, charts, names, document: parseHTML(page).document };
}

const row = (estimator, rel_bias, rel_bias_mcse, rest) => ({
  ...{ scenario: 's', estimator, quantity: 'vulnerable_biomass', year: 2004, n: 100, n_failed: 0 },
  ...{ rel_bias, rel_bias_mcse, ...rest },
});

describe('the finding', () => {
  test('calls a bias one only beyond two Monte Carlo errors, and owns up to failures', () => {
    const rows = [
      row('a', -0.2, 0.01),
      row('b', 0.019, 0.01),
      row('c', 0.021, 0.01, { n_failed: 5 }),
      row('d', NaN, NaN, { n: 0 }),
    ];
    expect(scenarioFinding(rows)).toBe(
      'For vulnerable biomass in 2004, on average a is 20.0% too low, b shows no clear bias (+1.9% ± 1.0%), ' +
        'c is 2.1% too high in the 100 of 105 replicates where it worked and d gave no usable estimate.',
    );
  });

  test("gives a grid's range and its strongest factor, whose effects are means over the other", () => {
    const factors = ['speed', 'tags'].map((name) => ({ name, levels: ['1', '2'] }));
    const scenarios = ['11', '12', '21', '22'].map((name) => ({ name, levels: [...name] }));
    const leads = [-0.4, 0, -0.3, 0.1].map((bias, at) => row('a', bias, 0.01, { scenario: scenarios[at].name }));
    expect(gridFinding({ factors, scenarios }, leads)).toBe(
      'Over 4 scenarios, the bias in vulnerable biomass in 2004 is from -40.0% to +10.0% for a; ' +
        'the factor that moves it most is tags.',
    );
    const effects = effectsOf({ factors, scenarios }, leads, [1]).map(({ bias }) => bias);
    expect(effects).toEqual([expect.closeTo(-0.35), expect.closeTo(0.05)]);
  });
});

describe('the finding over the years', () => {
  const factors = [{ name: 'closure', levels: ['none', 'in 2003'] }];
  const scenarios = factors[0].levels.map((name) => ({ name, levels: [name] }));
  const series = (scenario, biases, error = 0.01) =>
    biases.map((bias, at) => row('chapman', bias, error, { scenario, year: 2001 + at }));
  const findingOf = (...all) =>
    yearsFinding(
      { factors, scenarios: scenarios.slice(0, all.length), summary: all.flat() },
      all.map((rows) => rows.at(-1)),
    );

  test('finds a bias that goes from +22% to -40% after a closure, though the last year shows neither', () => {
    const closed = [0.2, 0.22, -0.4, 0];
    expect(findingOf(series('none', [0.2, 0.22, 0.21, 0.2]), series('in 2003', closed))).toBe(
      'In 1 of the 2 scenarios the bias changes over the years. ' +
        'The largest change is from +22.0% in 2002 to -40.0% in 2003 for chapman (closure: in 2003).',
    );
    expect(findingOf(series('none', closed))).toBe(
      'The bias changes over the years: from +22.0% in 2002 to -40.0% in 2003 for chapman.',
    );
  });

  test('is silent about a change that is small, or within the Monte Carlo error', () => {
    expect(findingOf(series('none', [0.2, 0.24, 0.21], 0.0001))).toBeUndefined();
    expect(findingOf(series('none', [0.22, -0.4, 0], 0.15))).toBeUndefined();
  });
});

test('factors are named in words, and never two alike', () => {
  const names = (...keys) => inWords(keys.map((name) => ({ name, levels: [] }))).map(({ name }) => name);
  expect(names('movement.distance_multiplier', 'tagging.releases.total', 'Subarea 48.4', 'my_name')).toEqual([
    'distance multiplier',
    'releases total',
    'Subarea 48.4',
    'my_name',
  ]);
  expect(names('tagging.tag_loss', 'estimators.*.tag_loss', 'fishing.a.catch_t', 'fishing.b.catch_t')).toEqual([
    'tag loss',
    'estimators’ tag loss',
    'fishing a catch t',
    'fishing b catch t',
  ]);
});

describe('the report', () => {
  test('of a grid names its factors, gives no two lines of a panel one colour, and has contents', async () => {
    const { document, charts } = await reportOf(`replicates: 10
set: { estimators: [chapman] }
factors:
  tagging.tag_loss: [0, 0.1, 0.2]
  population.natural_mortality: [0, 0.1]`);
    const texts = (root, selector) => [...root.querySelectorAll(selector)].map(({ textContent }) => textContent);
    expect(texts(document, 'th')).toEqual(expect.arrayContaining(['Tag loss', 'Natural mortality', 'Change in bias']));
    const byYear = parseHTML(charts['charts/bias-by-year-vulnerable-biomass.svg']).document;
    const panels = [...byYear.querySelectorAll('[aria-label=line] > g')].map((panel) =>
      [...panel.querySelectorAll('path')].map((path) => path.getAttribute('stroke')),
    );
    expect(panels.flat()).toHaveLength(6);
    for (const colours of panels) expect(new Set(colours).size).toBe(colours.length);
    const targets = [...document.querySelectorAll('nav a')].map((link) => link.getAttribute('href'));
    expect(targets.map((id) => document.querySelector(id).textContent)).toEqual(texts(document, 'h2'));
    expect(texts(document, 'nav a')).toEqual(texts(document, 'h2'));
  });

  test('of one scenario holds every chart that it saves, its settings and its command, and labels stay text', async () => {
    const { results, page, charts, names, document } = await reportOf('');
    expect(names).toEqual(
      expect.arrayContaining([
        'ratios',
        'bias-by-year-vulnerable-biomass',
        'coverage',
        'map-fish',
        'map-tags',
        'map-effort',
      ]),
    );
    for (const svg of Object.values(charts)) expect(page).toContain(svg);
    expect([...document.querySelectorAll('pre')].map(({ textContent }) => textContent)).toEqual([
      'isobath bench fishery.yaml --replicates 50 --seed 1 --backend wasm',
      SMALL_FISHERY['fishery.yaml'],
    ]);
    expect(document.querySelector('h1').textContent).toBe(MARKUP);
    expect(document.querySelectorAll('img, b, script')).toHaveLength(0);
    expect(studyReport({ ...results, manifest: { ...results.manifest, threads: 8 } })['report.html']).toBe(page);
  });

  test('of a large grid has a chart for each factor, a row for each scenario, and failures by cause', async () => {
    const { results, names, document } = await reportOf(`replicates: 10
factors:
  tagging.releases.total: [1, 3, 10, 100, 1000]
  population.natural_mortality: [0, 0.1, 0.2]
  "<b>mixing</b>": { "<b>yes</b>": {}, no: { movement.model: none } }`);
    expect(names).toEqual(
      expect.arrayContaining(['ratios', 'bias-by-two-factors', 'bias-by-factor-1', 'bias-by-factor-3', 'failures']),
    );
    const [causes, scenarios] = [...document.querySelectorAll('tbody')];
    const failed = results.summary.reduce((total, { n_failed }) => total + n_failed, 0);
    expect([...causes.querySelectorAll('td')].slice(1, 3).map((cell) => cell.textContent)).toEqual([
      'no_recaptures',
      String(failed),
    ]);
    expect(scenarios.querySelectorAll('tr')).toHaveLength(30);
    expect(document.querySelectorAll('img, b, script')).toHaveLength(0);
  });

  test('with no usable estimate says so, and draws no empty chart', async () => {
    const { names, document } = await reportOf(
      'set: { movement.model: none, fishing.effort.boxes: [east], tagging.releases.boxes: [middle] }',
    );
    expect(document.querySelector('.finding').textContent).toContain('gave no usable estimate');
    expect(names.filter((name) => !name.startsWith('map-'))).toEqual(['failures']);
  });

  test('keeps the overlap factor apart from the biases', async () => {
    const { names, document } = await reportOf('replicates: 1\nset: { estimators: [petersen, overlap] }');
    expect(names).toContain('overlap');
    expect(document.querySelector('.finding').textContent + document.querySelector('table').textContent).not.toContain(
      'overlap',
    );
  });
});
