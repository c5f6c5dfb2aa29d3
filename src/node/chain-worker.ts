import { workerData } from 'node:worker_threads';
import { type ChainPlan, chainMaker } from '../estimate/posterior/chains.js';

/** Tinypool puts its own data first. */
const [, plan] = workerData as [unknown, ChainPlan];

export default chainMaker(plan);
