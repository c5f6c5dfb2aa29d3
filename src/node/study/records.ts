// The file of finished batches. It only grows, and each record has a checksum, so a torn one is known and left out.
//
// A record, little-endian: 8 bytes of the SHA-256 of all that follows them; four uint32 (the length of the body, the
// scenario from 0, the first replicate, the count); then the body: a Batch's values and shortfalls as float64, its
// statuses as uint16, and its status names as JSON.
import { createHash } from 'node:crypto';
import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { type Batch, VALUES_A_RESULT } from '../../study/run/batch.js';
import type { Archive, Saved } from '../../study/run/resume.js';
import { type Outline, seriesIn } from '../../study/set-up/outline.js';

enum At {
  Length = 8,
  Scenario = 12,
  First = 16,
  Count = 20,
  Body = 24,
}

interface Records {
  readonly archive: Archive;
  /** Where the last sound record ends. */
  readonly soundBytes: number;
  readonly bytes: number;
}

export function recordOf(scenario: number, { first, count, values, shortfalls, statuses, statusNames }: Batch): Buffer {
  const arrays = [values, shortfalls, statuses].map(bytesOf);
  const record = Buffer.concat([Buffer.alloc(At.Body), ...arrays, Buffer.from(JSON.stringify(statusNames))]);
  record.writeUInt32LE(record.length - At.Body, At.Length);
  record.writeUInt32LE(scenario, At.Scenario);
  record.writeUInt32LE(first, At.First);
  record.writeUInt32LE(count, At.Count);
  checksumOf(record).copy(record);
  return record;
}

/** Finds the sound records. Their contents stay on disk until they are asked for. */
export function scanRecords(file: string, outline: Outline): Records {
  const bytes = statSync(file, { throwIfNoEntry: false })?.size ?? 0;
  const byScenario = outline.scenarios.map((): Saved[] => []);
  let offset = 0;
  for (let record; (record = recordAt(file, offset, bytes)); offset += record.length) {
    const [scenario, first, count] = [At.Scenario, At.First, At.Count].map(record.readUInt32LE, record);
    byScenario[scenario]?.push({ first, last: first + count - 1, read: readerOf(file, offset, bytes, outline) });
  }
  return { archive: (scenario) => byScenario[scenario], soundBytes: offset, bytes };
}

function readerOf(file: string, offset: number, fileBytes: number, outline: Outline): () => Batch {
  return () => {
    const record = recordAt(file, offset, fileBytes);
    if (!record) throw new Error(`${file} changed while it was being read.`);
    const series = seriesIn(outline, record.readUInt32LE(At.Scenario));
    const count = record.readUInt32LE(At.Count);
    const values = new Float64Array(count * series.length * VALUES_A_RESULT);
    const [shortfalls, statuses] = [new Float64Array(count), new Uint16Array(count * series.length)];
    let at: number = At.Body;
    for (const array of [values, shortfalls, statuses]) at += record.copy(bytesOf(array), 0, at);
    const statusNames: string[] = JSON.parse(record.toString('utf8', at));
    const seconds = { simulating: 0, estimating: 0 };
    return { first: record.readUInt32LE(At.First), count, series, values, statuses, statusNames, shortfalls, seconds };
  };
}

function recordAt(file: string, offset: number, fileBytes: number): Buffer | undefined {
  if (offset + At.Body > fileBytes) return undefined;
  const descriptor = openSync(file, 'r');
  const read = (length: number): Buffer => {
    const buffer = Buffer.alloc(length);
    readSync(descriptor, buffer, 0, length, offset);
    return buffer;
  };
  try {
    const length = At.Body + read(At.Body).readUInt32LE(At.Length);
    if (offset + length > fileBytes || length >= 2 ** 31) return undefined;
    const record = read(length);
    return checksumOf(record).equals(record.subarray(0, At.Length)) ? record : undefined;
  } finally {
    closeSync(descriptor);
  }
}

function checksumOf(record: Buffer): Buffer {
  return createHash('sha256').update(record.subarray(At.Length)).digest().subarray(0, At.Length);
}

function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}
