// The estimators that a file can name. To add one, write its Method and list it here.
import { aspm } from '../estimate/aspm/aspm.js';
import { chapman } from '../estimate/chapman.js';
import type { Method } from '../estimate/estimator.js';
import { integrated } from '../estimate/integrated/estimator.js';
import { overlap } from '../estimate/overlap/diagnostic.js';
import { petersen } from '../estimate/petersen.js';

export const METHODS: readonly Method[] = [petersen, chapman, integrated, aspm, overlap];
