import type { Observations } from '../../observations/observations.js';

type Sources<Key extends keyof Observations> = { readonly [Name in Key]: () => Observations[Name] };

const SOURCES = Symbol('the sources of the observations that are made when read');

/** One getter for each name serves all replicates, which keeps their objects of one shape, and so quick to read. */
const getters: Record<string, PropertyDescriptor> = {};

/**
 * Adds observations that many estimators never read, so that each is worked out when it is first read. That may be after
 * the tally has been written over.
 */
export function whenRead<Key extends keyof Observations>(
  observations: Omit<Observations, Key>,
  sources: Sources<Key>,
): Observations {
  Object.defineProperty(observations, SOURCES, { value: sources });
  for (const name in sources) Object.defineProperty(observations, name, (getters[name] ??= getterOf(name)));
  return observations as Observations;
}

function getterOf(name: string): PropertyDescriptor {
  type Holder = { [SOURCES]: Record<string, () => unknown> };
  return {
    enumerable: true,
    configurable: true,
    get(this: Holder) {
      const value = this[SOURCES][name]();
      this[SOURCES][name] = () => value;
      return value;
    },
    set(this: Holder, value: unknown) {
      this[SOURCES][name] = () => value;
    },
  };
}

/** `make`, called at most once. */
export function once<Value extends object>(make: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= make());
}
