// The spatial correction cannot see fish where nobody fishes, so a study says when there is much such ground.
import { LARGE_SHARE, correctionOptions } from '../../estimate/overlap/options.js';
import type { Problem } from '../../input/errors.js';
import type { Settings } from '../../input/settings.js';
import type { EstimatorChoice } from '../../methods/choices.js';
import { isReported } from '../../scenario/fisheries.js';
import type { Scenario } from '../../scenario/scenario.js';
import { sumOver } from '../../statistics/vectors.js';

export function unfishedGround(
  settings: Settings,
  choices: readonly EstimatorChoice[],
  { boxes, fisheries }: Scenario,
): Problem[] {
  const index = choices.findIndex(({ options }) => correctionOptions(options.spatial_correction as boolean));
  if (index < 0) return [];
  const efforts = fisheries.filter(isReported).flatMap(({ effort }) => effort);
  const unfished = boxes.filter((_, box) => efforts.every((byBox) => !(byBox[box] > 0)));
  const share = sumOver(unfished, ({ areaKm2 }) => areaKm2) / sumOver(boxes, ({ areaKm2 }) => areaKm2);
  if (!(share > LARGE_SHARE)) return [];
  return [
    {
      ...settings.placeOf(['estimators', index, 'spatial_correction']),
      message: `${Math.round(100 * share)}% of the area is never fished, and the correction has to guess how many fish are there`,
      remedy: 'Try a range of unfished_density',
    },
  ];
}
