import { expect, test } from 'vitest';
import { readLines } from '../../src/casal2/syntax/lines.js';
import { decodeFile } from '../../src/input/text.js';
import { checkFile } from '../../src/report/check/check.js';
import { isobath } from '../support/cli.js';
import { filesOf, scratch } from '../support/files.js';

const bytesOf = (written) => Buffer.from(written, 'latin1');
const TAMA = '\xd2\xe0\xec\xe0';

test.each([
  ['Windows-1251', TAMA],
  ['one Cyrillic letter', '\xc1'],
  ['Polish', 'Gda\xf1sk'],
  ['Czech', 'Dvo\xf8\xe1k'],
  ['Shift JIS', '\x93\xfa\x96\x7b'],
  ['Korean', '\xc7\xd1\xb1\xb9'],
  ['Mac Roman', 'A\x96o \x87rea'],
])('%s gets a warning with its line', (_, name) => {
  expect(decodeFile(bytesOf(`box\na\n${name}\n`), 'a.csv').readWarnings).toMatchObject([{ file: 'a.csv', line: 3 }]);
});

test.each(['Año', 'Ñandú', 'Área', 'São Tomé', 'Süd 54°', 'Côte'])('%s in Windows-1252 needs none', (name) => {
  expect(decodeFile(bytesOf(name), 'a.csv')).toEqual({ text: name, readWarnings: [] });
});

test.each(['utf8', 'utf16le'])('nor does %s', (encoding) => {
  expect(decodeFile(Buffer.from('box\nТама', encoding), 'a.csv')).toEqual({ text: 'box\nТама', readWarnings: [] });
});

const SCENARIO = `years: [2000, 2002]
area: { boxes: boxes.csv }
population: { model: static, catchability: 0.1, natural_mortality: 0.13 }
movement: { model: mixed }
tagging: { releases: { total: 100, spread: even } }
fishing: { effort: { spread: area, thousand_hooks: 100 } }
`;
const FILES = {
  'boxes.csv': 'box,cpue_t_per_1000_hooks,area_km2,width_km,mean_weight_t\na,0.2,100,20,0.007\n',
  'scenario.yaml': SCENARIO,
  'study.yaml': 'scenario: scenario.yaml\nfactors: { tagging.tag_loss: [0, 0.1] }\n',
  'design.yaml': 'scenario: scenario.yaml\ntags_per_year: 50\n',
  'assessment.yaml': `data:
  catch: [{ year: 2010, catch_t: 9 }, { year: 2011, catch_t: 9 }]
  releases: [{ year: 2010, tags: 50 }]
  recaptures: [{ release_year: 2010, recapture_year: 2011, recaptures: 5 }]
estimators: [{ method: chapman, natural_mortality: 0.1, mean_weight_t: 0.01 }]
`,
};

test.each([
  ['scenario.yaml', 'scenario.yaml'],
  ['boxes.csv', 'study.yaml'],
  ['scenario.yaml', 'study.yaml'],
  ['study.yaml', 'study.yaml'],
  ['scenario.yaml', 'design.yaml'],
  ['design.yaml', 'design.yaml'],
  ['assessment.yaml', 'assessment.yaml'],
])('a warning about %s is told once on loading %s', async (doubtful, loaded) => {
  const { warnings } = await checkFile(
    filesOf({ ...FILES, [doubtful]: bytesOf(`# ${TAMA}\n${FILES[doubtful]}`) }),
    loaded,
  );
  expect(warnings.filter((warning) => warning.includes('"Òàìà"'))).toEqual([
    expect.stringContaining(`${doubtful}:1: `),
  ]);
});

test('so is one about a file that a Casal2 configuration includes', async () => {
  const warnings = [];
  await readLines(filesOf({ a: '!include "b"', b: bytesOf(`@model\n@process ${TAMA}`) }), 'a', warnings);
  expect(warnings).toMatchObject([{ file: 'b', line: 2 }]);
});

test('summarise prints it', () => {
  const header = 'scenario,replicate,estimator,quantity,year,truth,estimate,se,lower,upper,status';
  const cwd = scratch({ 'r.csv': bytesOf(`${header}\n${TAMA},1,chapman,b0,2024,10,9,1,7,11,ok\n`) });
  const { status, stderr } = isobath(['summarise', 'r.csv'], { cwd });
  expect([status, stderr.match(/warning: r.csv:2: the file is not in UTF-8/g)?.length]).toEqual([0, 1]);
});
