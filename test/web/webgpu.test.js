// The page in headless Chromium with WebGPU, on whatever adapter it has: with no GPU, its own software one.
import { expect, onTestFinished, test } from 'vitest';
import { startExplore } from '../support/browser.js';
import { need } from '../support/needs.js';
import { benchFiles, downloaded, expectSameTable, finished, pageOpener, setReplicates } from '../support/page.js';

const openPage = pageOpener(['--enable-unsafe-webgpu']);

test("asked for WebGPU, it says so and gives WASM's numbers; left to choose, it shuns software", async (context) => {
  const { url, stop } = await startExplore();
  onTestFinished(stop);
  const page = await openPage(context, `${url}?backend=webgpu`);
  const hasAdapter = await page.evaluate(async () => Boolean(await navigator.gpu?.requestAdapter()));
  need(context, hasAdapter, 'Chromium offers no WebGPU adapter');
  await page.selectOption('#scenario', 'south-georgia-static.yaml');
  await setReplicates(page, 12);
  await finished(page);
  const engine = await page.textContent('#engine');
  expect(engine).toMatch(/^WebGPU on /);
  const written = benchFiles('scenarios/south-georgia-static.yaml', '--replicates', 12);
  expectSameTable(await downloaded(page, 'replicates.csv'), written('replicates.csv'));

  await page.selectOption('#backend', 'auto');
  await page.selectOption('#scenario', 'south-georgia.yaml');
  await setReplicates(page, 100_000);
  await page.waitForSelector('body[data-state=running]');
  const choice = engine.includes('software') ? /^WASM in \d+ web workers?\.$/ : /^WASM|in a trial/;
  expect(await page.textContent('#engine')).toMatch(choice);
});
