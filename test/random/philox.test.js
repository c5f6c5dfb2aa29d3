import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { philox, randomAt } from '../../src/random/philox.js';
import { Kernels } from '../../src/simulate/wasm/kernels.js';

const kernels = new Kernels();
const address = kernels.reserve(4096);

const generators = {
  TypeScript(counter, key) {
    const block = new Uint32Array(4);
    philox(counter, ...key, block);
    return [...block];
  },
  WASM(counter, key, count = 4) {
    kernels.run.philox(address, count, ...key, ...counter);
    return [...kernels.words(address, count)];
  },
};

// The known-answer vectors that Salmon et al. (2011) publish with Random123, for philox4x32 with 10 rounds.
const KNOWN_ANSWERS = [
  [
    [0, 0, 0, 0],
    [0, 0],
    [0x6627e8d5, 0xe169c58d, 0xbc57ac4c, 0x9b00dbd8],
  ],
  [Array(4).fill(0xffffffff), [0xffffffff, 0xffffffff], [0x408f276d, 0x41c83b0e, 0xa20bc7c6, 0x6d5451fd]],
  [
    [0x243f6a88, 0x85a308d3, 0x13198a2e, 0x03707344],
    [0xa4093822, 0x299f31d0],
    [0xd16cfe09, 0x94fdcceb, 0x5001e420, 0x24126ea1],
  ],
];

describe.each(Object.entries(generators))('Philox in %s', (_, generate) => {
  test.each(KNOWN_ANSWERS)('gives published answer %#', (counter, key, answer) => {
    expect(generate(counter, key)).toEqual(answer);
  });
});

test('an address gives the same words in WASM and TypeScript', () => {
  const word = fc.integer({ min: 0, max: 2 ** 32 - 1 });
  fc.assert(
    fc.property(
      word,
      word,
      word,
      word,
      word,
      fc.integer({ min: 1, max: 200 }),
      (seed, replicate, stream, year, part, count) => {
        const random = randomAt(seed, replicate, stream, year, part);
        const words = Array.from({ length: count }, () => Math.floor(random() * 2 ** 32));
        expect(generators.WASM([0, part, year, stream], [seed, replicate], count)).toEqual(words);
      },
    ),
  );
});
