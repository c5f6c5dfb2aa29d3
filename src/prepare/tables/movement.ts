import { InputError, describeProblem } from '../../input/errors.js';
import { number, optional } from '../../input/table.js';
import { loadScenario } from '../../scenario/load.js';
import type { Scenario } from '../../scenario/scenario.js';
import { plannedEffort, staticCatch } from '../../scenario/static-fishing.js';
import { releaseRuleIn, tagsDue } from '../../scenario/tagging.js';
import { dot, sum, zeros } from '../../statistics/vectors.js';
import { greatCircleKm } from '../geography.js';
import { type MovementFit, fitMovement } from '../movement.js';
import type { Displacement, Fleet } from '../simulated-recaptures.js';
import { latitude, liberty, longitude, seasonsAtLiberty } from './columns.js';
import { type Prepared, type Session, rounded, valuesOf } from './session.js';

/** A 95% interval wider than a factor of about 3. */
const ROUGH_LOG_ERROR = 0.3;

const COLUMNS = {
  ...liberty,
  distance_km: optional(number({ min: 0, max: 40_000 })),
  latitude_release: latitude,
  longitude_release: longitude,
  latitude_recapture: latitude,
  longitude_recapture: longitude,
};

export async function prepareMovement(
  session: Session,
  file: string,
  options: { readonly scenario?: string },
): Promise<Prepared> {
  const table = await session.readFish(file, COLUMNS, 'recapture');
  const recaptures = session.keepEachFish(table, (row): Displacement | string => {
    const years_at_liberty = seasonsAtLiberty(row);
    if (years_at_liberty === undefined) return 'with no time at liberty';
    if (years_at_liberty < 0)
      table.refuse(row, 'date_recapture', 'this is before the release', 'Correct one of the two');
    if (years_at_liberty === 0) return 'recaptured in the season of release';
    const from = { latitude: row.latitude_release ?? NaN, longitude: row.longitude_release ?? NaN };
    const to = { latitude: row.latitude_recapture ?? NaN, longitude: row.longitude_recapture ?? NaN };
    const distance_km = row.distance_km ?? greatCircleKm(from, to);
    if (Number.isNaN(distance_km)) return 'with no distance or positions';
    return distance_km > 0 ? { distance_km, years_at_liberty } : 'at a distance of zero, which has no log';
  });
  const apparent = session.about({ file }, () => fitMovement(recaptures));

  const loaded = options.scenario === undefined ? undefined : await loadScenario(session.files, options.scenario);
  session.warnings.push(...(loaded?.warnings.map(describeProblem) ?? []));
  const corrected = loaded && correct(session, recaptures, loaded.scenario);

  const { move_meanlog, move_cv } = corrected ?? apparent;
  const isUsable = move_meanlog.estimate > 0.1 && move_cv.estimate <= 3;
  if (!isUsable) session.warnings.push('fish move too little for a CV on the log scale, so no settings are given');
  const movement = {
    model: 'lognormal',
    cv: rounded(move_cv),
    density_rule: { intercept: rounded(move_meanlog), slope: 0 },
  };
  return {
    values: [
      ...valuesOf({ recaptures: recaptures.length, ...apparent }, corrected && 'apparent'),
      ...valuesOf(corrected ?? {}, 'corrected'),
    ],
    settings: isUsable ? { movement } : undefined,
  };
}

function correct(session: Session, recaptures: readonly Displacement[], scenario: Scenario): MovementFit | undefined {
  try {
    const fit = fitMovement(recaptures, fleetOf(scenario));
    if (fit.move_meanlog.se > ROUGH_LOG_ERROR)
      session.warnings.push('the corrected distance is barely determined: see its error');
    return fit;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    session.warnings.push(`there is no correction, and the figures are the apparent ones: ${error.message}`);
    return undefined;
  }
}

/** All of a scenario's releases, and its mean harvest rates over the years fished, as if its boxes were static. */
function fleetOf(scenario: Scenario): Fleet {
  const { years, boxes, network, fisheries, tagging } = scenario;
  const weights = boxes.map(({ meanWeightTonnes }) => meanWeightTonnes);
  const add = (rows: readonly (readonly number[])[]): number[] =>
    zeros(boxes.length).map((_, box) => sum(rows.map((row) => row[box])));
  const caught = years.map((_, year) =>
    add(
      fisheries.map((fishery) => staticCatch(boxes, plannedEffort(boxes, fishery, year), fishery.catchTonnes?.[year])),
    ),
  );
  const yearsFished = caught.filter((byBox) => sum(byBox) > 0).length;
  return {
    network,
    releases: add(
      caught.map((byBox, year) =>
        tagsDue(tagging.releases, year, releaseRuleIn(scenario, year), dot(byBox, weights), byBox, {
          fish: byBox,
          tonnes: byBox.map((fish, box) => fish * weights[box]),
        }),
      ),
    ),
    harvestRates: add(caught).map((fish, box) => (fish > 0 ? Math.min(1, fish / yearsFished / boxes[box].fish) : 0)),
  };
}
