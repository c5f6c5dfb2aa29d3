// A calibrated density rule for the terminal, for scripts and for a folder.
import { type Calibration, type Grounds, MIXING_YEARS, type Mixing, mixingUnder } from '../../habitat/calibration.js';
import { type DensityRule, SOUTH_GEORGIA_RULE } from '../../habitat/distance.js';
import { correlation } from '../../statistics/regression.js';
import { toFigures } from '../../statistics/scalars.js';
import { mean, shares } from '../../statistics/vectors.js';
import { toCsv } from '../shared/csv.js';
import { fixed, percent, signedPercent } from '../shared/numbers.js';
import { textTable } from '../shared/text-table.js';

/** The paper's seeding, which sets the scale of the chart. */
const TAGS_PER_BOX = 100;

const REMARKS: Readonly<Record<Calibration['status'], string>> = {
  ok: '',
  no_slope_needed: 'Tags already rise at least in proportion to fish when every box moves alike, so the slope is 0.',
  no_slope_enough:
    'No slope makes tags rise in proportion to fish at this movement. This one misplaces the fewest of those tried.',
};

interface RuleRow {
  readonly rule: 'fitted' | 'uniform' | 'agnew_2006';
  readonly intercept: number;
  readonly slope: number;
  readonly floor: number;
  readonly median_km: number;
  readonly regression_intercept: number;
  readonly correlation: number;
  readonly tags_misplaced: number;
}

const TITLES: Readonly<Record<RuleRow['rule'], string>> = {
  fitted: 'fitted',
  uniform: 'the same in every box',
  agnew_2006: 'Agnew et al., equation 1',
};

/** The fitted rule, and for comparison no rule and the paper's, each on these boxes. */
export function ruleRows(grounds: Grounds, { fitted, uniform }: Calibration): RuleRow[] {
  const rowOf = (rule: RuleRow['rule'], mixing: Mixing): RuleRow => ({
    rule,
    ...mixing.rule,
    median_km: Math.exp(mean(mixing.meanlogs)),
    regression_intercept: mixing.regressionIntercept,
    correlation: correlation(grounds.fish, mixing.tagShares),
    tags_misplaced: mixing.misplaced,
  });
  const published = mixingUnder(grounds, SOUTH_GEORGIA_RULE);
  return [rowOf('fitted', fitted), rowOf('uniform', uniform), rowOf('agnew_2006', published)];
}

export function calibrationText({ status, fitted }: Calibration, rows: readonly RuleRow[]): string {
  const table = textTable<RuleRow>(
    [
      { title: 'rule', cell: ({ rule }) => TITLES[rule], align: 'left' },
      { title: 'intercept', cell: ({ intercept }) => fixed(intercept, 3) },
      { title: 'slope', cell: ({ slope }) => String(rounded(slope)) },
      { title: 'median km', cell: (row) => fixed(row.median_km, 1) },
      { title: 'offset', cell: (row) => signedPercent(row.regression_intercept) },
      { title: 'correlation', cell: (row) => fixed(row.correlation, 3) },
      { title: 'misplaced', cell: (row) => percent(row.tags_misplaced) },
    ],
    rows,
  );
  const floored = fitted.meanlogs.filter((meanlog) => meanlog === fitted.rule.floor).length;
  return [
    `Tags against fish in ${fitted.meanlogs.length} boxes, ${MIXING_YEARS} years after an even release:`,
    table,
    "offset: the intercept of the regression of tags on fish, over a box's mean tags. The fit brings it to 0.\n" +
      'misplaced: the share of tags that would have to change box to be in proportion to the fish.',
    REMARKS[status],
    floored > 0 && `${floored} of the boxes are at the rule's floor, where fish hardly move.`,
    `Put this under \`movement\` in the scenario, with \`model: lognormal\`:\n\n  ${ruleSetting(fitted.rule)}`,
  ]
    .filter(Boolean)
    .join('\n\n');
}

/** Text by file name. */
export async function calibrationFiles(
  grounds: Grounds,
  boxNames: readonly string[],
  { fitted, uniform }: Calibration,
): Promise<Record<string, string>> {
  const [{ chartSvg }, { tagsAgainstFish }] = await Promise.all([
    import('../shared/charts/svg.js'),
    import('../shared/charts/tags-against-fish.js'),
  ]);
  const fishShares = shares(grounds.fish);
  const rows = boxNames.map((box, index) => ({
    box,
    fish: grounds.fish[index],
    move_meanlog: fitted.meanlogs[index],
    fish_share: fishShares[index],
    tag_share: fitted.tagShares[index],
  }));
  const tagsOf = ({ tagShares }: Mixing): number[] => tagShares.map((share) => share * TAGS_PER_BOX * tagShares.length);
  const chart = tagsAgainstFish({
    title: `Tags against fish after ${MIXING_YEARS} years of mixing`,
    subtitle: `Expected numbers, from ${TAGS_PER_BOX} tags in each box.`,
    fish: grounds.fish,
    series: [
      { label: 'Fitted rule', tags: tagsOf(fitted) },
      { label: 'The same movement in every box', tags: tagsOf(uniform) },
    ],
  });
  return {
    'calibration.csv': toCsv(['box', 'fish', 'move_meanlog', 'fish_share', 'tag_share'], rows),
    'calibration.svg': chartSvg(chart),
  };
}

function ruleSetting({ intercept, slope, floor }: DensityRule): string {
  const ownFloor = floor === SOUTH_GEORGIA_RULE.floor ? '' : `, floor: ${floor}`;
  return `density_rule: { intercept: ${rounded(intercept)}, slope: ${rounded(slope)}${ownFloor} }`;
}

function rounded(value: number): number {
  return toFigures(value, 4);
}
