// The estimators that a file can name. To add one, write its Method and list it here.
import { aspm } from './aspm/aspm.js';
import { chapman } from './chapman.js';
import type { Method } from './estimator.js';
import { integrated } from './integrated/estimator.js';
import { overlap } from './overlap/diagnostic.js';
import { petersen } from './petersen.js';

export const METHODS: readonly Method[] = [petersen, chapman, integrated, aspm, overlap];
