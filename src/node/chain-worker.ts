import { Tinypool } from 'tinypool';
import { type ChainPlan, chainMaker } from '../estimate/integrated/analyses/posterior/chains.js';

export default chainMaker(Tinypool.workerData as ChainPlan);
