// The part of a scenario that calibration needs. The rest is not read, since its movement may not be usable yet.
import type { Grounds } from '../habitat/calibration.js';
import { type DensityRule, SOUTH_GEORGIA_RULE, meanlogAtDensity } from '../habitat/distance.js';
import { isConnected } from '../habitat/network.js';
import type { Problem } from '../input/errors.js';
import type { Files } from '../input/files.js';
import { readSettings, refuse, validate } from '../input/settings.js';
import { TableReader } from '../input/table.js';
import { mean, sum } from '../statistics/vectors.js';
import { type Area, readArea } from './boxes.js';
import { fishPerKm } from './movement.js';
import { scenarioSchema } from './schema.js';

/** A line through fewer points says nothing. */
const FEWEST_BOXES = 3;

interface LoadedGrounds {
  readonly grounds: Grounds;
  readonly boxNames: readonly string[];
  readonly warnings: readonly Problem[];
}

/** Without `medianKm`, the mean movement is what the scenario has now. */
export async function loadGrounds(files: Files, path: string, medianKm?: number): Promise<LoadedGrounds> {
  const settings = await readSettings(files, path);
  const file = validate(settings, scenarioSchema);
  if (file.movement.model === 'preference') {
    refuse(
      settings,
      ['movement', 'model'],
      'calibrate fits the density rule of lognormal movement, and preference movement has no such rule: ' +
        'its preferences decide where both fish and tags gather',
      'Run `isobath check` to see how far each age moves, or set model: lognormal',
    );
  }
  const warnings: Problem[] = [];
  const tables = TableReader.of(files, settings, file, warnings);
  const area = await readArea(tables, settings, file, warnings);
  tables.warnOfUnusedColumns();
  const densities = fishPerKm(area);
  // The rule gives all the depth bands of a section one distance, so it is fitted along the contour.
  const { contour: network = area.network, sectionOf = area.boxes.map((_, box) => box) } = area.network.bands ?? {};
  const bySection = <Value>(values: readonly Value[]): Value[][] =>
    network.widthsKm.map((_, section) => values.filter((_, box) => sectionOf[box] === section));
  const fish = bySection(area.boxes.map((box) => box.fish)).map(sum);
  if (!isConnected(network))
    refuse(
      settings,
      ['area'],
      'some cells have no link to the rest, so tags never mix',
      'Join them with area.junctions',
    );
  if (fish.length < FEWEST_BOXES || Math.min(...fish) > 0.999 * Math.max(...fish)) {
    const message = `a rule needs at least ${FEWEST_BOXES} boxes, which differ in their numbers of fish`;
    refuse(settings, ['area', 'boxes'], message, 'Give every box the same move_meanlog instead');
  }

  const movement = file.movement.model === 'lognormal' ? file.movement : undefined;
  const cvs = area.table.rows.map(
    (row) =>
      movement?.cv ??
      row.move_cv ??
      refuse(
        settings,
        ['movement'],
        `the spread of distances is not given for box ${row.box}`,
        'Set model: lognormal and a cv (0.656 at South Georgia), or fill the move_cv column',
      ),
  );
  const { floor } = movement?.density_rule ?? SOUTH_GEORGIA_RULE;
  const meanlog =
    medianKm === undefined
      ? mean(bySection(presentMeanlogs(area, densities, movement?.density_rule)).map(mean))
      : Math.log(medianKm);
  if (Number.isNaN(meanlog)) {
    const remedy = 'Add --median-km, the median distance that a fish moves in a year (10 at South Georgia)';
    refuse(settings, ['movement'], 'neither a density_rule nor move_meanlog says how far fish move', remedy);
  }
  if (meanlog <= floor) {
    const message = `a median of ${Math.exp(meanlog).toPrecision(3)} km a year leaves no room above the rule's floor`;
    refuse(settings, ['movement'], message, `Give --median-km above ${Math.exp(floor).toPrecision(3)}`);
  }
  return {
    grounds: { network, fish, cvs: bySection(cvs).map(mean), meanlog, floor },
    boxNames: bySection(area.boxes).map(([{ name, band }]) => band?.section ?? name),
    warnings,
  };
}

/** NaN where a box has none. */
function presentMeanlogs(area: Area, densities: readonly number[], rule?: DensityRule): number[] {
  return rule
    ? densities.map((density) => meanlogAtDensity(rule, density))
    : area.table.rows.map((row) => row.move_meanlog ?? NaN);
}
