export type { NameDecision } from '../types.js';
