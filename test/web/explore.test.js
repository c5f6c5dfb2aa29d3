import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { startExplore } from '../support/browser.js';
import { isobath } from '../support/cli.js';
import { scratch } from '../support/files.js';
import { SMALL_FISHERY } from '../support/small-fishery.js';

function ask(url, path, options = {}) {
  return new Promise((resolve, reject) => {
    const asking = request(url, { path, ...options }, async (response) => {
      resolve({ status: response.statusCode, body: Buffer.concat(await response.toArray()).toString() });
    });
    asking.on('error', reject).end();
  });
}

function filesIn(page) {
  const { files } = JSON.parse(/id="opening"[^>]*>([^<]*)</.exec(page)[1]);
  return Object.fromEntries(files.map(([path, base64]) => [path, Buffer.from(base64, 'base64').toString()]));
}

test("the server gives the page and the scenario's own files, to this machine's names alone", async () => {
  const folder = scratch({ ...SMALL_FISHERY, 'private.csv': 'not named' });
  const { url, stop } = await startExplore([join(folder, 'fishery.yaml')]);
  onTestFinished(stop);
  const { hostname, port } = new URL(url);
  expect(hostname).toBe('127.0.0.1');

  const page = await ask(url, '/?backend=wasm');
  expect(filesIn(page.body)).toEqual(SMALL_FISHERY);
  expect(page.body).not.toContain(folder);
  expect((await ask(url, '/page.js', { headers: { host: `localhost:${port}` } })).status).toBe(200);
  for (const path of ['/private.csv', '/../isobath.js', '/%2e%2e/isobath.js', join(folder, 'private.csv')]) {
    expect((await ask(url, path)).status).toBe(404);
  }
  for (const host of ['example.test', 'localhost.example.test']) {
    expect((await ask(url, '/', { headers: { host } })).status).toBe(403);
  }
  expect((await ask(url, '/', { method: 'POST' })).status).toBe(405);

  writeFileSync(join(folder, 'data/boxes.csv'), 'edited');
  expect(filesIn((await ask(url, '/')).body)['data/boxes.csv']).toBe('edited');

  const second = isobath(['explore', '--port', port], { timeout: 60_000 });
  expect([second.status, second.stderr]).toEqual([2, expect.stringContaining(`port ${port} is in use`)]);
});

test('a bad scenario and a study are refused before anything is served', () => {
  const cwd = scratch({ 'bad.yaml': 'years: [2000', 'study.yaml': 'scenario: bad.yaml' });
  const [bad, study] = ['bad.yaml', 'study.yaml'].map((file) => isobath(['explore', file], { cwd, timeout: 60_000 }));
  expect([bad.status, bad.stderr]).toEqual([2, expect.stringContaining('bad.yaml:1: this is not valid YAML')]);
  expect([study.status, study.stderr]).toEqual([2, expect.stringContaining('this is a study')]);
});

test("--out writes the static files, and never over a user's", () => {
  const cwd = scratch({ ...SMALL_FISHERY, 'taken/index.html': 'mine' });
  expect(isobath(['explore', 'fishery.yaml', '--out', 'site'], { cwd }).status).toBe(0);
  expect(filesIn(readFileSync(join(cwd, 'site/index.html'), 'utf8'))).toEqual(SMALL_FISHERY);
  expect(isobath(['explore', '--out', 'taken'], { cwd }).status).toBe(2);
  expect(readdirSync(join(cwd, 'taken'))).toEqual(['index.html']);
});
