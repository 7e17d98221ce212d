/** The comments by which uncss and PurgeCSS were told to leave rules alone. */
export const KEEP_COMMENT = /uncss:ignore(?: (start|end))?|purgecss (?:(start|end) )?ignore( current)?/;

/** What a comment keeps: the `next` node, the `current` rule around it, or all from a `start` to an `end`. */
export function keptBy(comment: string): 'next' | 'current' | 'start' | 'end' | undefined {
  const [directive, uncssEdge, purgecssEdge, isCurrent] = KEEP_COMMENT.exec(comment) ?? [];
  if (directive === undefined) return undefined;
  return ((uncssEdge ?? purgecssEdge) as 'start' | 'end' | undefined) ?? (isCurrent ? 'current' : 'next');
}

/** Counts the ranges that are open. They nest, as when each Sass partial brings its own. */
export class KeptRanges {
  #depth = 0;

  get isInside(): boolean {
    return this.#depth > 0;
  }

  /** Call this at each comment that starts or ends a range. */
  pass(edge: 'start' | 'end'): void {
    this.#depth = Math.max(this.#depth + (edge === 'start' ? 1 : -1), 0);
  }
}
