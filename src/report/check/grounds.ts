// A scenario's area, movement and closures in words.
import { type MovementRule, matrixOf } from '../../habitat/movement-rule.js';
import { type Network, distancesFrom, hasDistances, isConnected } from '../../habitat/network.js';
import { yearsIn } from '../../input/fields.js';
import { closedBoxes } from '../../scenario/closures.js';
import type { Scenario } from '../../scenario/scenario.js';
import { dot, mean, shares, sum } from '../../statistics/vectors.js';
import { fixed, percent, significant } from '../shared/numbers.js';
import { counted } from '../shared/phrases.js';
import { type Fact, listed, spanOf } from './facts.js';

export function areaFacts({ boxes, network }: Scenario): Fact[] {
  const { bands, centres, layout } = network;
  const { neighbours, widthsKm } = bands?.contour ?? network;
  const links = sum(neighbours.map(({ length }) => length)) / 2;
  const size = `${fixed(sum(boxes.map(({ areaKm2 }) => areaKm2)))} km²`;
  if (layout === 'cells') {
    const placed = centres
      ? `distances straight between centres in ${centres.unit}`
      : `distances along ${counted(links, 'link')}${isConnected(network) ? '' : ', which leave some cells cut off'}`;
    return [['Area', listed([counted(boxes.length, 'cell'), size, placed])]];
  }
  const chain = listed([
    counted(widthsKm.length, 'box', 'boxes'),
    counted(links - (widthsKm.length - 1), 'junction'),
    size,
    sum(widthsKm) > 0 && `${fixed(sum(widthsKm))} km of contour`,
  ]);
  if (!bands) return [['Area', chain]];
  const areas = shares(
    bands.names.map((_, band) => sum(boxes.map(({ areaKm2 }, box) => (bands.bandOf[box] === band ? areaKm2 : 0)))),
  );
  const each = bands.names.map((name, band) => `${name} (${percent(areas[band], 0)} of the area)`);
  return [
    ['Area', chain],
    ['Depth bands', `${listed(each)}, which make ${counted(boxes.length, 'box', 'boxes')}`],
  ];
}

/** A line for each rule. Its shares and distances are means over the boxes. */
export function movementFacts(scenario: Scenario): Fact[] {
  const { network, movement } = scenario;
  return movement.rules.map((rule, index): Fact => {
    const { model, prefers } = movement.written[index];
    const text = listed([
      movement.rules.length > 1 && `${followersOf(scenario, index)}: ${model}`,
      ...ruleInWords(network, rule, model),
      prefers.length > 0 && `preferring ${prefers.join(' and ')}`,
      movement.response && rule.model === 'lognormal' && 'faster as the stock falls',
    ]);
    return [index === 0 ? 'Movement' : '', text];
  });
}

function ruleInWords(network: Network, rule: MovementRule, model: string): (string | false)[] {
  const matrix = matrixOf(network, rule);
  const km = (meanlog: number): string => significant(Object(rule).multiplier * Math.exp(meanlog), 2);
  const bandOf = network.bands?.bandOf;
  const changingBand =
    bandOf && mean(matrix.map((row, from) => sum(row.filter((_, to) => bandOf[to] !== bandOf[from]))));
  const meanKm = (): number =>
    mean(
      matrix.map((row, from) =>
        dot(
          row,
          distancesFrom(network, from).map((far, to) => (row[to] > 0 ? far : 0)),
        ),
      ),
    );
  return [
    rule.model === 'lognormal' &&
      `median ${km(mean(rule.meanlogs))} km a year (${km(Math.min(...rule.meanlogs))} to ${km(Math.max(...rule.meanlogs))} by box)`,
    rule.model === 'preference' && `a scale of ${significant(rule.distanceKm, 3)} km`,
    model === 'preference' && hasDistances(network) && `a mean move of ${significant(meanKm(), 2)} km`,
    `${percent(mean(matrix.map((row, box) => row[box])), 0)} of fish stay in their box each year`,
    changingBand !== undefined && (changingBand > 0 ? `${percent(changingBand, 0)} change band` : 'none changes band'),
  ];
}

/** Such as "ages 1 to 6", or "male 7+ and female 10+". */
function followersOf({ population, movement }: Scenario, rule: number): string {
  if (population.model === 'static') return 'all';
  const { sexes, maxAge } = population;
  const spans = sexes.map((_, sex) => {
    const own = movement.ruleOfClass.slice(sex * maxAge, (sex + 1) * maxAge);
    const [first, last] = [own.indexOf(rule) + 1, own.lastIndexOf(rule) + 1];
    return first === 0 ? '' : last === maxAge ? `${first}+` : spanOf(yearsIn([first, last]));
  });
  if (new Set(spans).size === 1) return `ages ${spans[0]}`;
  return spans.flatMap((span, sex) => (span ? `${sexes[sex].name} ${span}` : [])).join(' and ');
}

export function closureFacts({ years, boxes, closures }: Scenario): Fact[] {
  const areas = shares(boxes.map(({ areaKm2 }) => areaKm2));
  return closures.map((closure, index): Fact => {
    const closed = closedBoxes([closure], boxes.length).map(Number);
    const text = listed([
      spanOf(years.filter((_, year) => closure.open[year].includes(0))),
      `${counted(sum(closed), 'box', 'boxes')} (${percent(dot(closed, areas), 0)} of the area)`,
      closure.fisheries && `to ${closure.fisheries.join(' and ')}`,
      `effort ${closure.effort}`,
    ]);
    return [index === 0 ? 'Closed' : '', text];
  });
}
