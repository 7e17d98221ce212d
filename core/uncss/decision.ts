export type { Decision, Keeper } from '../types.js';
