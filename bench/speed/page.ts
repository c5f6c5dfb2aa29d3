// From a change on the page to its first results on the screen, for the static South Georgia scenario.
import type { Page } from 'playwright-core';
import { quantileOfSorted } from '../../src/statistics/vectors.js';
import { SCALES } from '../../src/web/messages.js';
import { CHROMIUM, NO_CHROMIUM, startBrowser, startExplore } from '../../test/support/browser.js';
import type { Measurement } from './measurement.js';

const TARGET_MS = 200;
/** As a person would, between changes. */
const PAUSE_MS = 400;

/** No value comes twice, so each distance needs a movement matrix of its own. */
const stops = SCALES.flatMap((scale, stop) => (scale === 1 ? [] : String(stop)));
const CHANGES = [
  { name: 'the tagging rate', id: 'releaseScale', values: stops },
  { name: 'natural mortality', id: 'naturalMortality', values: ['0.05', '0.1', '0.15', '0.2', '0.25', '0.3'] },
  { name: 'where the tags go', id: 'releases', values: ['area', 'density', 'catch', 'even'] },
  { name: 'the distance swum', id: 'distanceScale', values: stops },
];

/** Until the frame after the first results. */
function millisecondsAfter(page: Page, id: string, value: string): Promise<number> {
  return page.evaluate(
    ([id, value]) =>
      new Promise<number>((resolve) => {
        const start = performance.now();
        const observer = new MutationObserver(() => {
          if (document.body.dataset.state === 'stale') return;
          observer.disconnect();
          requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - start)));
        });
        observer.observe(document.body, { attributeFilter: ['data-state'] });
        const control = Object.assign(document.getElementById(id) as HTMLInputElement, { value });
        control.dispatchEvent(new Event(control.type === 'range' ? 'input' : 'change'));
      }),
    [id, value],
  );
}

export async function measure(): Promise<Measurement[]> {
  if (!CHROMIUM) throw new Error(NO_CHROMIUM);
  const server = await startExplore();
  const browser = await startBrowser();
  try {
    const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
    const settled = async (): Promise<void> => {
      await page.waitForSelector('body[data-state=done]');
      await page.waitForTimeout(PAUSE_MS);
    };
    await page.goto(server.url);
    await page.waitForSelector('.tile');
    const opening = await page.evaluate(() => performance.now());
    const measurements: Measurement[] = [{ name: 'Opening the page, to first results', value: opening, unit: 'ms' }];
    await page.selectOption('#scenario', 'south-georgia-static.yaml');
    for (const { name, id, values } of CHANGES) {
      const times: number[] = [];
      for (const value of values) {
        await settled();
        times.push(await millisecondsAfter(page, id, value));
      }
      times.sort((a, b) => a - b);
      measurements.push({
        name: `First results after changing ${name}`,
        value: quantileOfSorted(times, 0.5),
        unit: 'ms',
        atMost: TARGET_MS,
        note: `median of ${times.length}; slowest ${Math.round(times[times.length - 1])} ms`,
      });
      await page.click('#reset');
    }
    return measurements;
  } finally {
    server.stop();
    await browser.close();
  }
}
