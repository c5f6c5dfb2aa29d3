// Philox4x32-10 (Salmon et al. 2011), and whole-number draws from its words. These match asm/simulate to the bit.

const MULTIPLIERS = vec2u(0xd2511f53, 0xcd9e8d57);
const KEY_STEPS = vec2u(0x9e3779b9, 0xbb67ae85);

/** The upper half of a 64-bit product, which WGSL has no type for. */
fn multiplyHigh(left: u32, right: u32) -> u32 {
  let lowest = (left & 0xffff) * (right & 0xffff);
  let inner = (left >> 16) * (right & 0xffff) + (lowest >> 16);
  let outer = (left & 0xffff) * (right >> 16) + (inner & 0xffff);
  return (left >> 16) * (right >> 16) + (inner >> 16) + (outer >> 16);
}

/** One block of this year's words of a stream. Word n of the stream is word n % BLOCK of block n / BLOCK. */
fn drawBlock(replicate: u32, stream: u32, part: u32, block: u32) -> vec4u {
  var counter = vec4u(block, part, year, stream);
  var key = vec2u(plan.seed, replicate);
  for (var done = 0u; done < 10; done++) {
    counter = vec4u(
      multiplyHigh(counter.z, MULTIPLIERS.y) ^ counter.y ^ key.x,
      counter.z * MULTIPLIERS.y,
      multiplyHigh(counter.x, MULTIPLIERS.x) ^ counter.w ^ key.y,
      counter.x * MULTIPLIERS.x,
    );
    key += KEY_STEPS;
  }
  return counter;
}

/** The block that `drawByte` last drew, and its number plus 1. */
var<private> byteBlock: vec4u;
var<private> byteBlockEnd: u32;

/** Byte `place` of a stream. A stage may take bytes from only one. */
fn drawByte(replicate: u32, stream: u32, place: u32) -> u32 {
  let block = place / (4 * BLOCK);
  if (block + 1 != byteBlockEnd) {
    byteBlock = drawBlock(replicate, stream, 0, block);
    byteBlockEnd = block + 1;
  }
  return byteOf(byteBlock[place / 4 % BLOCK], place % 4);
}

fn byteOf(word: u32, place: u32) -> u32 {
  return (word >> (8 * place)) & 0xff;
}

/** The word that starts with that byte, for the few draws that the byte alone leaves open. */
fn wordOfByte(replicate: u32, stream: u32, place: u32) -> u32 {
  return (drawByte(replicate, stream, place) << 24) | (drawBlock(replicate, stream, 1, place).x >> 8);
}

/** A whole number from 0 to `limit` − 1. */
fn below(word: u32, limit: u32) -> u32 {
  return multiplyHigh(word, limit);
}

/** A word as a number between 0 and 1, both left out. It keeps the 23 bits that single precision has room for. */
fn uniformOf(word: u32) -> f32 {
  return (f32(word >> 9) + 0.5) * 0x1p-23f;
}
