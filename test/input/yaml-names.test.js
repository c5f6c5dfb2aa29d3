import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parse, stringify } from 'yaml';
import { jsonSchemas } from '../../src/cli/json-schemas.js';
import { parseSettings } from '../../src/input/settings.js';
import { holdsName } from '../../src/input/yaml-names.js';
import { loadStudy } from '../../src/study/set-up/load.js';
import { standaloneYaml } from '../../src/web/worker/standalone.js';
import { filesOf } from '../support/files.js';

const valueOf = (text) => parseSettings(text, 'a.yaml').value;
const BOXES = ['48.1', '48.10', '01', '2.50'];
const rows = BOXES.map(
  (box) => `{ box: ${box}, cpue_t_per_1000_hooks: 0.20, area_km2: 1e2, width_km: 20, mean_weight_t: 0.007 }`,
);
const SCENARIO = `name: 1.50
years: [2000, 2002]
area: { boxes: [${rows}], junctions: [[48.1, 01]] }
population: { model: static, catchability: 0.10, natural_mortality: 0.13 }
movement: { model: mixed }
tagging: { releases: { total: 100, spread: even, boxes: [48.10] } }
fishing: { name: 007, effort: { spread: area, thousand_hooks: 100 } }
estimators: [{ method: chapman, label: 2.0 }]
`;
const tagged = ({ tagging }) => BOXES.filter((_, box) => tagging.releases.fixedShares[box] > 0);

test('names in a scenario stay as typed, and again once it has been written out', async () => {
  const study = await loadStudy(filesOf({ 'a.yaml': SCENARIO }), 'a.yaml');
  const written = await standaloneYaml(filesOf({}), study.settings(0), await study.scenario(0));
  for (const text of [SCENARIO, written]) {
    const scenario = await (await loadStudy(filesOf({ 'a.yaml': text }), 'a.yaml')).scenario(0);
    expect(scenario).toMatchObject({ name: '1.50', fisheries: [{ name: '007' }], estimators: [{ label: '2.0' }] });
    expect([scenario.boxes.map(({ name }) => name), tagged(scenario)]).toEqual([BOXES, ['48.10']]);
  }
});

test("a study's cases and levels stay as typed where they are names, and are numbers where they are not", async () => {
  const text = `scenario: a.yaml
cases: [{ name: 1.10 }]
factors:
  tagging.releases.boxes: [[48.10], [01]]
  tagging.tag_loss: [0.10]
  version: { 2.1: {}, 2.10: { estimators.*.detection: 0.90 } }
`;
  const study = await loadStudy(filesOf({ 'a.yaml': SCENARIO, 's.yaml': text }), 's.yaml');
  expect(study.outline.scenarios[1].levels).toEqual(['1.10', '[48.10]', '0.1', '2.10']);
  expect([tagged(await study.scenario(0)), tagged(await study.scenario(2))]).toEqual([['48.10'], ['01']]);
});

test('an alias or a merge is a name or a number by where it is used', () => {
  expect(valueOf('name: &m 0.10\nrate: *m\na: &a { box: 01, tags: 02 }\nb: { <<: *a }')).toEqual({
    name: '0.10',
    rate: 0.1,
    a: { box: '01', tags: 2 },
    b: { box: '01', tags: 2 },
  });
  expect(valueOf('data: { releases: [{ tag: 007, tags: 01 }] }').data.releases).toEqual([{ tag: '007', tags: 1 }]);
  expect(valueOf('matrix: [{ from: 01, to: 1.0 }]\nbins: { from: 01, to: 2.0 }')).toEqual({
    matrix: [{ from: '01', to: '1.0' }],
    bins: { from: 1, to: 2 },
  });
});

test('any numeral is itself as a name, through writing and reading, and what YAML says as a number', () => {
  fc.assert(
    fc.property(fc.stringMatching(/^([-+]?\d{1,22}(\.\d{0,3})?(e\d)?|0x[\dA-F]{1,3}|0o[0-7]|\.\d\d)$/), (typed) => {
      const value = valueOf(`name: ${typed}\nrate: ${typed}`);
      expect([String(value.name), value.rate]).toEqual([typed, parse(typed)]);
      expect(String(valueOf(stringify(value)).name)).toBe(typed);
    }),
  );
});

test('every setting that takes a name is known as one, and none that takes a number is', async () => {
  const kinds = { names: new Set(), numbers: new Set() };
  for (const root of Object.values(await jsonSchemas())) {
    const resolved = (node) => (node.$ref ? resolved(root.definitions[node.$ref.split('/').at(-1)]) : node);
    const walk = (given, key) => {
      const node = resolved(given);
      if (node.anyOf?.some((option) => resolved(option).maxLength === 200)) return kinds.names.add(key);
      if (['number', 'integer'].includes(node.type)) return kinds.numbers.add(key);
      for (const [name, inner] of Object.entries(node.properties ?? {})) walk(inner, name);
      for (const inner of [node.anyOf, node.oneOf, node.allOf, node.items].flat()) if (inner) walk(inner, key);
    };
    walk(root);
  }
  expect([...kinds.names]).toContain('junctions');
  expect([...kinds.names].filter((key) => !holdsName([key]))).toEqual([]);
  expect([...kinds.numbers].filter((key) => holdsName([key]))).toEqual([]);
});
