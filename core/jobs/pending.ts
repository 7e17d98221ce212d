// Refuses `selectors` in the main job until that task is built.
import type { NameDecision } from '../selectors/decision.js';
import { UsageError } from '../site/errors.js';

export type SelectorsOptions = object;
export const selectorsRules = {};
export const summariseNames = (names: NameDecision[]): string => `${names.length} names`;
export const renameSite: (...given: unknown[]) => {
  names: NameDecision[];
  map: unknown;
  sideFiles: { path: string; contents: string }[];
} = () => {
  throw new UsageError('selectors is not built yet');
};
