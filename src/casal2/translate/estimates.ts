// @estimate and @parameter_transformation: which of the numbers in other blocks are parameters.
import type {
  Description,
  Formula,
  Parameter,
  Prior,
  Transformation,
  Value,
} from '../../estimate/integrated/description.js';
import { AlreadyRefused, type Configuration } from '../configuration.js';
import type { Block, Range } from '../syntax/block.js';
import { type Address, addressIn, addressesIn, namesOf, stemOf } from './addresses.js';
import { PAIRS } from './pairs.js';
import { type Wanted, boundsOf, parameterOf, transformationOf } from './parameter.js';
import { priorOf } from './priors.js';

/** An @estimate block's own address, or one that it ties to that. */
interface Claim {
  readonly block: Block;
  readonly address: Address;
  readonly own: Address;
}

export class Estimates {
  /** By the name of each parameter that Casal2 transforms: what it calls the transformed value. */
  readonly headings = new Map<string, { heading: string; transformation: Transformation }>();
  private readonly parameters = new Map<string, Parameter>();
  private readonly formulas = new Map<string, Formula>();
  /** By stem. */
  private readonly claims = new Map<string, Claim[]>();
  /** By the name of each number that one applies to. */
  private readonly transformations = new Map<string, Block>();
  /** The addresses, of @estimate and `same`, that have found their number. */
  private readonly reached = new Set<string>();
  /** Every number that has been read, by stem and then name. */
  private readonly read = new Map<string, Map<string, Value>>();
  private readonly starts = new Map<string, number>();

  /** The numbers named in `freed` become parameters too, so that they can be set. */
  constructor(
    private readonly config: Configuration,
    private readonly freed: ReadonlySet<string>,
  ) {
    config.attemptEach(config.all('estimate'), (block) => {
      const own = addressIn(block, 'parameter');
      for (const address of [own, ...addressesIn(block, 'same')])
        this.claims.set(address.stem, [...(this.claims.get(address.stem) ?? []), { block, address, own }]);
    });
    config.attemptEach(
      config.all('parameter_transformation').filter(({ type }) => type !== 'simplex'),
      (block) => this.addTransformation(block),
    );
  }

  /** A block's number, or the parameter that stands for it. */
  scalar(block: Block, key: string, range: Range = {}, otherwise?: number): Value {
    return this.element(stemOf(block, key), block.number(key, range, otherwise), range);
  }

  /** As `scalar`, for each number of a subcommand. `indices` are what addresses call them. */
  vector(block: Block, key: string, range: Range, indices: readonly string[]): Value[] {
    return block
      .numbers(key, range, indices.length)
      .map((start, at) => this.element(stemOf(block, key), start, range, indices[at], indices));
  }

  /** Gives the name `stem{index}` to a value, for additional priors. */
  name(stem: string, index: string | undefined, value: Value): Value {
    if (!this.read.has(stem)) this.read.set(stem, new Map());
    this.read.get(stem)?.set(index === undefined ? stem : `${stem}{${index}}`, value);
    return value;
  }

  /** Those of the numbers read so far that an address picks. */
  valuesAt(block: Block, key: string): Value[] {
    const address = addressIn(block, key);
    const known = this.read.get(address.stem) ?? new Map<string, Value>();
    const names = address.indices || known.size === 0 ? namesOf(address) : [...known.keys()];
    return names.map((name) => {
      if (!known.has(name) && this.config.problems.length > 0) throw new AlreadyRefused();
      return known.get(name) ?? refuseStray(block, key, name, 'can have a prior');
    });
  }

  formula(operation: Formula['operation'], ...operands: Value[]): Value {
    const name = `formula ${this.formulas.size + 1}`;
    this.formulas.set(name, { operation, operands });
    return name;
  }

  /** The coordinates of a simplex. With `priorsOfPieces`, the @estimate's priors are returned and not put on them. */
  simplex(
    transformation: Block,
    starts: readonly number[],
    priorsOfPieces: boolean,
  ): { coordinates: Value[]; priors?: Prior[] } {
    const stem = stemOf(transformation, 'simplex');
    const [
      { block, address, own } = transformation.refuse(
        undefined,
        'no @estimate block estimates it',
        `Add one for ${stem}`,
      ),
    ] = this.claims.get(stem) ?? [];
    if (address !== own || (address.indices && address.indices.length < starts.length))
      block.unsupported('parameter', 'a simplex can be estimated only as a whole', `write ${stem}`);
    for (const name of namesOf(address)) this.reached.add(name);
    const count = Math.max(starts.length, Math.min(starts.length + 1, block.words('lower_bound').length));
    const coordinates = starts.map((start, index) => {
      const name = `${stem}{${index + 1}}`;
      const [lower, upper] = boundsOf({ block, name, index, count });
      const prior = priorsOfPieces ? ({ type: 'uniform' } as const) : priorOf(block, lower, index, count);
      this.parameters.set(name, {
        name,
        start,
        lower,
        upper,
        scale: 'linear',
        prior,
        heldInMcmc: block.flag('mcmc_fixed', false),
      });
      return name;
    });
    const pieces = starts.length + 1;
    return {
      coordinates,
      priors: priorsOfPieces ? [...starts, 0].map((_, index) => priorOf(block, 1, index, pieces)) : undefined,
    };
  }

  /** Once the model's own numbers have been read: joins up the pairs, and reads the estimates that nothing uses. */
  settle(): void {
    const { config } = this;
    if (config.problems.length > 0) return;
    config.attemptEach(config.all('parameter_transformation', ...Object.keys(PAIRS)), (block) =>
      this.restorePair(block),
    );
    const stems = [...this.read.keys()];
    const idle = [...config.all('selectivity'), ...config.all('catchability', 'free')].filter(
      (block) => !stems.some((stem) => stem.startsWith(stemOf(block, ''))),
    );
    for (const block of idle) {
      for (const key of block.entries.keys()) {
        const [claim] = this.claims.get(stemOf(block, key)) ?? [];
        if (!claim || claim.address.indices) continue;
        config.attempt(() => this.scalar(block, key));
        if (claim.address === claim.own)
          config.warn(
            claim.block.placeOf('parameter'),
            `nothing uses ${block.title}, so only the prior bears on this`,
            'Check that this is meant',
          );
      }
    }
  }

  /** The parameters, and a refusal for each @estimate that reached nothing. */
  finish(): Pick<Description, 'parameters' | 'formulas'> {
    const isComplete = this.config.problems.length === 0;
    for (const { block, address, own } of isComplete ? [...this.claims.values()].flat() : []) {
      const stray = namesOf(address).find((name) => !this.reached.has(name));
      if (stray !== undefined)
        this.config.attempt(() =>
          refuseStray(block, address === own ? 'parameter' : 'same', stray, 'can be estimated'),
        );
    }
    return { parameters: [...this.parameters.values()], formulas: Object.fromEntries(this.formulas) };
  }

  private addTransformation(block: Block): void {
    const names = addressesIn(block, 'parameters').flatMap(namesOf);
    const count = Object.hasOwn(PAIRS, block.type) ? 2 : 1;
    if (names.length !== count) block.refuse('parameters', `there are ${names.length}`, `Give ${count}`);
    const stem = stemOf(block, `${block.type}_parameter`);
    if (count === 1 && !this.claims.has(stem)) {
      if (this.claims.has(names[0])) block.refuse(undefined, 'no @estimate block estimates it', `Add one for ${stem}`);
      return;
    }
    if (names.some((name) => this.transformations.has(name)))
      block.refuse('parameters', 'this is transformed twice', 'Keep one transformation');
    for (const name of names) this.transformations.set(name, block);
  }

  private restorePair(block: Block): void {
    const { keys, ranges, starts, restored } = PAIRS[block.type];
    const names = addressesIn(block, 'parameters').flatMap(namesOf);
    const [first, second] = names.map(
      (name) => this.starts.get(name) ?? refuseStray(block, 'parameters', name, 'can be estimated'),
    );
    const [u, v] = starts(first, second, block).map((start, at) => {
      if (!Number.isFinite(start))
        block.refuse('parameters', 'their starting values cannot be transformed', 'Give positive ones');
      return this.element(stemOf(block, keys[at]), start, ranges?.[at] ?? {});
    });
    restored(u, v, (operation, ...operands) => this.formula(operation, ...operands)).forEach((value, at) =>
      this.formulas.set(names[at], { operation: 'sum', operands: [value] }),
    );
  }

  private element(stem: string, start: number, range: Range, index?: string, all: readonly string[] = []): Value {
    const name = index === undefined ? stem : `${stem}{${index}}`;
    const known = this.read.get(stem)?.get(name);
    if (known !== undefined) return known;
    this.starts.set(name, start);
    const by = this.transformations.get(name);
    if (by && Object.hasOwn(PAIRS, by.type)) return this.name(stem, index, name);
    const heading = by ? stemOf(by, `${by.type}_parameter`) : name;
    const wanted = by ? this.wanted(heading) : this.wanted(stem, index, all);
    if (!wanted) return this.name(stem, index, this.freed.has(name) ? this.free(name, start, range) : start);

    const singles = [...this.transformations].filter(([, { type }]) => !Object.hasOwn(PAIRS, type));
    const owner = singles.find(([, block]) => stemOf(block, `${block.type}_parameter`) === wanted.name);
    if (owner?.[1].type !== by?.type)
      wanted.block.unsupported(
        'same',
        'tying values that are transformed in different ways is not supported',
        'transform them alike',
      );
    const [shown, isOwn] = [owner?.[0] ?? wanted.name, wanted.name === heading];
    if (!isOwn && this.parameters.has(shown)) return this.name(stem, index, shown);
    const parameter = parameterOf(wanted, shown, start, range, owner?.[1]);
    this.parameters.set(shown, parameter);
    if (owner) this.headings.set(shown, { heading: wanted.name, transformation: transformationOf(owner[1]) });
    const slack = by ? 1e-12 * Math.abs(start) : 0;
    if (isOwn && (start < parameter.lower - slack || start > parameter.upper + slack))
      wanted.block.refuse(
        'parameter',
        `its starting value, ${start}, lies outside its bounds`,
        'Change the value or the bounds',
      );
    return this.name(stem, index, shown);
  }

  private free(name: string, start: number, { min, above, max = Infinity }: Range): Value {
    const lower = min ?? (above === undefined ? -Infinity : above + Number.MIN_VALUE);
    this.parameters.set(name, { name, start, lower, upper: max, scale: 'linear', prior: { type: 'uniform' } });
    return name;
  }

  private wanted(stem: string, index?: string, all: readonly string[] = []): Wanted | undefined {
    const [claim, second] = (this.claims.get(stem) ?? []).filter(
      ({ address }) => !address.indices || address.indices.includes(index ?? ''),
    );
    if (!claim) return undefined;
    second?.block.refuse('parameter', `${stem} is estimated twice`, 'Keep one @estimate block for it');
    const { block, address, own } = claim;
    this.reached.add(address.indices ? `${stem}{${index}}` : stem);
    const indices = own.indices ?? (index !== undefined && (address === own || !address.indices) ? all : undefined);
    if (!indices || indices.length === 1)
      return { block, name: namesOf({ stem: own.stem, indices })[0], index: 0, count: 1 };
    // Several are tied to several in turn.
    const peers = address === own || !address.indices ? [{ stem, indices }] : addressesIn(block, 'same');
    const position = peers.flatMap(namesOf).indexOf(`${stem}{${index}}`);
    if (position < 0 || peers.flatMap(namesOf).length % indices.length !== 0)
      block.refuse('same', 'these do not pair off with those of parameter', `Name ${indices.length}`);
    const at = position % indices.length;
    return { block, name: `${own.stem}{${indices[at]}}`, index: at, count: indices.length };
  }
}

function refuseStray(block: Block, key: string, name: string, ability: string): never {
  return block.refuse(
    key,
    `${name} is not something in the model that ${ability}`,
    'Check its spelling against docs/casal2.md, which lists what can. Removing the block changes the model',
  );
}
