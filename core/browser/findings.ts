export type { VerifyResult, Difference, LostRule, Effect } from '../types.js';
