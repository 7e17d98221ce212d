// The order in which staged files move into the destination, so that whatever is there finds the files that it names.
// With a new `logo.png` and `site-2.css` and a changed `index.html`, it is the image, the sheet, and then the page.
import fs from 'node:fs';
import path from 'node:path';
import { memoised } from '../base/collections.js';
import { entryAt } from '../base/disk-paths.js';
import { WinnowError } from '../base/errors.js';
import { isMarkup, kindOf } from './kinds.js';

export interface Move {
  /** A file, or a folder that moves whole. */
  name: string;
  /** What stands in its place and must be removed just before, deepest first. */
  obstacles: string[];
  /** One of `Phase`. Lower ones move first. */
  phase: number;
  /** Whether it may refer to other files. Within a phase, those that cannot move first. */
  namesFiles: boolean;
}

/** Nothing in the destination needs a new file yet, and a replaced one may name any of them. */
const Phase = { newAsset: 0, obstructedAsset: 1, replacedAsset: 2, newPage: 3, replacedPage: 4 } as const;

/** A server sends a compressed copy in the place of its file. */
const servedAs = (name: string) => name.replace(/\.(gz|br|zst)$/, '');
const isPage = (name: string) => isMarkup(servedAs(name));
const namesFiles = (name: string) => kindOf(servedAs(name)) !== 'other';

/** Pages go first, and then the sheets and scripts, so that none outlasts a file that it names. */
export function inRemovalOrder(names: readonly string[]): string[] {
  const rank = (name: string) => Number(isPage(name)) + Number(namesFiles(name));
  return [...names].sort((a, b) => rank(b) - rank(a));
}

/** `a/b/c` gives `a`, `a/b` and `a/b/c`. */
export function stepsTo(name: string): string[] {
  const parts = name.split(path.sep);
  return parts.map((_, at) => parts.slice(0, at + 1).join(path.sep));
}

/** `leaving` are our own files that are no longer wanted. Any other obstacle is an error, before anything has moved. */
export function planMoves(folder: string, staged: readonly string[], leaving: ReadonlySet<string>): Move[] {
  const holdsPages = new Set(staged.filter(isPage).flatMap(stepsTo));
  const heldLeaving = new Set([...leaving].flatMap((name) => stepsTo(name).slice(0, -1)));
  const presentAt = memoised((name: string) => entryAt(path.join(folder, name)));
  const moves = new Map<string, Move>();

  function obstaclesAt(name: string): string[] | undefined {
    if (!presentAt(name)?.isDirectory()) return leaving.has(name) ? [name] : undefined;
    const inside = fs.readdirSync(path.join(folder, name)).map((child) => obstaclesAt(path.join(name, child)));
    return heldLeaving.has(name) && inside.every((each) => each !== undefined) ? [...inside.flat(), name] : undefined;
  }

  function refuse(name: string, needed: 'file' | 'folder'): never {
    const present = presentAt(name)!;
    const plain = present.isDirectory() ? 'a folder' : 'a file';
    const obstacle = present.isSymbolicLink() ? 'a link, which may lead out of the destination,' : plain;
    throw new WinnowError(`${obstacle} stands where a ${needed} must go`, { file: path.join(folder, name) });
  }

  for (const file of staged) {
    const steps = stepsTo(file);
    // The first step that is not a folder yet.
    const open = steps.find((step) => step === file || !presentAt(step)?.isDirectory())!;
    const present = presentAt(open);
    const isObstructed = present !== undefined && (open !== file || present.isDirectory());
    const obstacles = isObstructed ? (obstaclesAt(open) ?? refuse(open, open === file ? 'file' : 'folder')) : [];
    const isReplaced = present !== undefined && !isObstructed;
    // A new folder moves whole, unless it holds a page, which must wait for the files of other folders.
    const name = steps.slice(steps.indexOf(open)).find((step) => !holdsPages.has(step)) ?? file;
    let phase: number = isObstructed ? Phase.obstructedAsset : Phase.newAsset;
    if (isReplaced) phase = Phase.replacedAsset;
    if (isPage(file)) phase = isReplaced ? Phase.replacedPage : Phase.newPage;
    moves.set(name, { name, obstacles, phase, namesFiles: namesFiles(file) || moves.get(name)?.namesFiles === true });
  }
  return [...moves.values()].sort((a, b) => a.phase - b.phase || Number(a.namesFiles) - Number(b.namesFiles));
}
