// Cells and depth bands from hauls.
import { expect, test } from 'vitest';
import { areaKm2, gridCellAt } from '../../src/prepare/geography.js';
import { prepareBoxes } from '../../src/prepare/tables/boxes.js';
import { Session } from '../../src/prepare/tables/session.js';
import { preparedFiles } from '../../src/report/prepare/prepared.js';
import { loadScenario } from '../../src/scenario/load.js';
import { filesOf } from '../support/files.js';

const TABLES = {
  'hauls.csv': `year,latitude,longitude,depth_m,hooks,catch_kg,catch_fish
2001,-70.2,179.5,600,1000,100,10
2002,-70.3,179.1,-1500,1000,300,10
2002,-70.2,-179.5,1000,2000,800,40
2002,-70.2,180.4,2000,2000,800,40`,
  'tags.csv': 'year,latitude,longitude,depth_m,tags\n2001,-70.2,179.5,700,20\n2001,-60,170,700,1',
  'outlines.csv': 'box,area_km2,width_km,south,north,west,east\nw,400,30,-71,-70,179,180\ne,800,30,-71,-70,-180,-179',
};

async function scenarioFrom(options) {
  const session = new Session(filesOf(TABLES));
  const prepared = await prepareBoxes(session, 'hauls.csv', { releases: 'tags.csv', ...options });
  const settings = {
    years: [2001, 2002],
    population: { model: 'static', natural_mortality: 0.1 },
    movement: { model: 'preference', distance_km: 30 },
    ...prepared.settings,
  };
  const files = filesOf({ ...preparedFiles(prepared, 'boxes'), 's.yaml': JSON.stringify(settings) });
  const { scenario } = await loadScenario(files, 's.yaml');
  return { ...scenario, reasons: session.omissions.map(({ reason }) => reason) };
}

test("a grid's cells meet at 180°, and an octant has an eighth of the sphere's area", () => {
  expect(gridCellAt({ latitude: -70.2, longitude: 180 }, [1, 0.5])).toEqual({
    south: -70.5,
    north: -70,
    west: -180,
    east: -179,
  });
  expect(areaKm2({ south: -90, north: 0, west: 0, east: 90 })).toBeCloseTo((Math.PI * 6371 ** 2) / 2, 3);
});

test('the fished cells of a grid run as a scenario, and border each other across 180°', async () => {
  const { boxes, network, fisheries, reasons } = await scenarioFrom({ cellDegrees: [1, 0.5] });
  expect(boxes.map(({ name, cpue }) => [name, cpue]).flat()).toEqual(['70.5S_180W', 0.4, '70.5S_179E', 0.2]);
  expect([network.neighbours.flat(), fisheries[0].effort.flat()]).toEqual([
    [1, 0],
    [0, 1, 4, 1],
  ]);
  expect(reasons).toEqual(['in a cell or band that has no haul']);
});

test('depth bands cut a chain by range of depth, and an unfished band takes the CPUE of its box', async () => {
  const { boxes, tagging, reasons } = await scenarioFrom({ outlines: 'outlines.csv', depthBands: [500, 750, 1500] });
  expect(boxes.map(({ name, areaKm2, cpue }) => [name, areaKm2, cpue])).toEqual([
    ['w/500-750', 100, 0.1],
    ['w/750-1500', 300, 0.3],
    ['e/500-750', 200, 0.4],
    ['e/750-1500', 600, 0.4],
  ]);
  expect(tagging.releases.table[0]).toEqual([20, 0, 0, 0]);
  expect(reasons).toContain('at a depth beyond the bands');
});

test.each([
  [{ cellDegrees: [1, 0.5] }, 3],
  [{ outlines: 'outlines.csv', layout: 'cells' }, 4],
])('each band of a cell is a cell, with %o', async (options, count) => {
  const { boxes, network } = await scenarioFrom({ ...options, depthBands: [500, 750, 1500] });
  expect([network.layout, boxes.length]).toEqual(['cells', count]);
});
