// The `area` and `movement` sections of an assessment, which are those of a scenario. The spatial correction needs them.
import type { z } from 'zod';
import type { Problem } from '../input/errors.js';
import type { Files } from '../input/files.js';
import { type Settings, refuse } from '../input/settings.js';
import type { HabitatAssumptions } from '../observations/assumptions.js';
import { readArea } from '../scenario/boxes.js';
import { habitatAssumptions } from '../scenario/context.js';
import { readMovement } from '../scenario/movement.js';
import type { Box } from '../scenario/scenario.js';
import type { assessmentSchema } from './schema.js';

type Sections = Pick<z.output<typeof assessmentSchema>, 'area' | 'movement'>;

/** That of Agnew et al. (2006). Here only a density rule for movement depends on it. */
const CATCHABILITY = 0.1;

export async function readHabitat(
  files: Files,
  settings: Settings,
  { area, movement }: Sections,
  warnings: Problem[],
): Promise<{ boxes?: readonly Box[]; habitat?: HabitatAssumptions }> {
  if (!area) refuse(settings, ['area'], 'this is missing', 'Give the boxes that the fish move among');
  const read = await readArea(
    files,
    settings,
    { area, movement, population: { catchability: CATCHABILITY } },
    warnings,
  );
  const { boxes, network } = read;
  const model = movement && (await readMovement({ files, settings, years: [], boxes, warnings }, movement, read));
  const meanWeightsTonnes = boxes.map(({ meanWeightTonnes }) => meanWeightTonnes);
  return {
    boxes,
    habitat: {
      ...habitatAssumptions({ boxes, network }, model?.rules[0] ?? { model: 'matrix', matrix: [] }),
      ...(meanWeightsTonnes[0] > 0 && { meanWeightsTonnes }),
    },
  };
}
