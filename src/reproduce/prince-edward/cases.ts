// One row of the paper's table: an `aspm` estimator of an assessment file, with the model behind it.
import { assessmentOf } from '../../assess/load.js';
import { type Series, seriesOf } from '../../estimate/aspm/likelihood.js';
import { type ProductionModel, type Trajectory, productionModel } from '../../estimate/aspm/model.js';
import { type AspmOptions, biologyOf } from '../../estimate/aspm/options.js';
import type { Estimate } from '../../estimate/estimator.js';
import { readSettings, refuse } from '../../input/settings.js';
import type { Index, Observations } from '../../observations/observations.js';
import { tabulate } from '../../statistics/vectors.js';
import { PERFECT_TAGS } from '../../tags/rates.js';
import type { Inputs } from '../paper.js';
import type { PrintedCase } from './published.js';

const DEFAULT_FUTURE = { catch_t: 400, years: 20 };

export interface Case {
  readonly printed: PrintedCase;
  readonly model: ProductionModel;
  readonly observations: Observations;
  readonly cpue: Index;
  /** Whether a known biomass sets K. */
  readonly forced: boolean;
  /** K, as `assess` would estimate it from this CPUE. */
  estimateK(cpue: Index): Estimate;
  series(cpue: Index): Series;
  /** The past, and then the file's projection, under another catch if one is given. */
  project(k: number, futureTonnes?: number): Trajectory;
}

export async function loadCase({ files, path }: Inputs, printed: PrintedCase): Promise<Case> {
  const [file, label] = printed.source;
  const settings = await readSettings(files, path(`${file}.yaml`));
  const { observations, estimators } = await assessmentOf(files, settings);
  const chosen = estimators.findIndex((choice) => choice.label === label && choice.method === 'aspm');
  if (chosen < 0)
    refuse(settings, ['estimators'], `no aspm estimator has the label "${label}"`, 'Keep it in your copy');
  if (observations.indices?.length !== 1) {
    refuse(settings, ['data', 'indices'], 'the paper has one index', 'Keep exactly one in your copy');
  }

  const options = estimators[chosen].options as AspmOptions;
  const model = productionModel(biologyOf(options, { tags: PERFECT_TAGS }), options.selectivity);
  const future = options.projection ?? DEFAULT_FUTURE;
  const b0 = estimators[chosen].targets.findIndex(({ quantity }) => quantity === 'b0');
  return {
    printed,
    model,
    observations,
    cpue: observations.indices[0],
    forced: options.known_biomass !== undefined,
    estimateK: (cpue) => estimators[chosen].estimate({ ...observations, indices: [cpue] })[b0],
    series: (cpue) => seriesOf(cpue, observations.years),
    project: (k, tonnes = future.catch_t) =>
      model.run(k, [...observations.catchTonnes, ...tabulate(future.years, () => tonnes)]),
  };
}
