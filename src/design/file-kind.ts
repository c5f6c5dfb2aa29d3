import { isStudy } from '../study/set-up/load.js';
import { studySchema } from '../study/set-up/schema.js';
import { designSchema } from './schema.js';

type FileKind = 'scenario' | 'study' | 'design' | 'assessment';

/** A file that names a scenario is a study, unless it has one of these. */
const DESIGN_KEYS = Object.keys(designSchema.shape).filter((key) => !(key in studySchema.shape));

/** What a YAML file is, by its top-level keys. */
export function kindOf(value: unknown): FileKind {
  const has = (key: string): boolean => Object.hasOwn(Object(value), key);
  if (has('casal2') || (has('data') && !has('population'))) return 'assessment';
  if (has('scenario') && DESIGN_KEYS.some(has)) return 'design';
  return isStudy({ value }) ? 'study' : 'scenario';
}
