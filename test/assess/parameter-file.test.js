import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parameterFileText, readParameterFile } from '../../src/assess/parameter-file.js';
import { InputError } from '../../src/input/errors.js';
import { filesOf } from '../support/files.js';

const LAYOUT = {
  description: {
    parameters: [
      { name: 'b0', lower: 1, upper: 1e6 },
      { name: 'selectivity.long line.mu', lower: -5, upper: 50 },
      { name: 'alpha', lower: 1, upper: 1 },
    ],
  },
  columns: [{ heading: 'log[B0]', parameter: 'b0', transformation: { type: 'log' } }],
};
const MU = 'selectivity.long_line.mu';
const read = (text) => readParameterFile(filesOf({ p: text }), 'p', LAYOUT);

test('what is written is read back', async () => {
  const within = (min, max) => fc.double({ min, max, noNaN: true });
  await fc.assert(
    fc.asyncProperty(within(1, 1e6), within(-5, 50), async (b0, mu) => {
      expect(await read(parameterFileText(LAYOUT, [b0, mu, 1]))).toEqual([[expect.closeTo(b0, 7), mu + 0, 1]]);
    }),
  );
});

test.each([
  ['in another order, without the fixed one', `${MU} b0\n4.5 100`],
  ['as R writes it', `"b0" "${MU}"\r\n1e+02 4.5\r\n`],
  ['as a spreadsheet saves it', `\ufeffB0;selectivity.long line.mu;\n100;4,5;\n;;\n`],
  ['as CSV', `b0,${MU}\n100,4.5`],
  ["within Casal2's MPD file", `* MPD\nestimate_values:\nb0\t${MU}\n100\t4.5\ncovariance_matrix:\n1 0\n0 1\n*end`],
  ['with comments', `# a fit\n\nb0 ${MU}\n# its values\n100 4.5`],
])('a file is read %s', async (_, text) => {
  expect(await read(text)).toEqual([[100, 4.5, 1]]);
});

test('each line is a set, and a value rounded past its bound is put on it', async () => {
  expect(await read(`log[B0] ${MU}\n0 50.0001\n0 3`)).toEqual([
    [1, 50, 1],
    [1, 3, 1],
  ]);
});

test.each([
  ['', /p: there are no values/],
  ['100 4.5\n100 4.5', /p:1: the names are missing/],
  ['b0\n100', /p:1: there is no value for selectivity/],
  [`bo ${MU}\n1 1`, /p:1: bo: the model estimates no parameter of this name. Write "b0"/],
  [`b0 log[B0] ${MU}\n1 1 1`, /log\[B0\]: this is given twice/],
  [`b0 ${MU}\n#N/A 1\n100 1`, /p:2: b0: "#N\/A" is not a number/],
  [`b0 ${MU}\n100`, /p:2: there are 1 values for 2 names/],
  [`b0 ${MU}\n82,018 NA`, /"82,018" is not a number.*\n.*"NA" is not a number/],
  [`log[B0] ${MU}\n100 1`, /p:2: log\[B0\]: 100 lies outside the bounds. Give a value from 0 to 13.8155/],
])('%j is refused', async (text, message) => {
  await expect(read(text)).rejects.toThrow(message);
});

test('any text gives values or a message', async () => {
  const piece = fc.constantFrom('b0', MU, '1', '1e999', ' ', '\n', ',', ';', '"', '*', ':', '#');
  await fc.assert(
    fc.asyncProperty(fc.array(piece), async (pieces) => {
      const result = await read(pieces.join('')).catch((error) => error);
      expect(result instanceof InputError || result.flat().every(Number.isFinite)).toBe(true);
    }),
  );
});
