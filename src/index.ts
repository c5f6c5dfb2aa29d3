export { InputError, type Problem } from './input/errors.js';
