// Where a text ends up.
import { Usage, CLASS_OR_ID } from '../names/mentions.js';
import { kindOfAttribute } from '../names/attributes.js';
import { Kind, type Node } from './flow.js';
import { UNKNOWN, type Use } from './platform.js';
import type { Tracer } from './tracer.js';
import { MOST_BY_NAME, MOST_STEPS } from './tracing.js';

export interface SinkUse {
  use: Use;
  at: Node;
  /** The way there leads through properties that many may share, so that it is likely to be no way at all. */
  isRemote?: boolean;
  /** Something on one of the ways that were followed cuts the text. */
  isCut?: boolean;
}

const IN_TAG = /<[a-z][^<>]*$|^[^<>]*\s[\w-]+=["'][^<>]*$/i;
const IN_VALUE = /([\w:-]+)\s*=\s*(?:"[^"]*|'[^']*|[^\s"']*)$/;

/** What markup makes of the text that follows `before`. Undefined if that is no markup. */
export function useInMarkup(before: string): Use | undefined {
  if (/<\/?[\w-]*$/.test(before)) return { as: 'tag' };
  const tag = IN_TAG.exec(before)?.[0] ?? /\b(class|id)=["'][^"'<>]*$/.exec(before)?.[0];
  if (!tag) return /<\/?[a-z][^<>]*>[^<>]*$/i.test(before) ? { as: 'markup', isGuess: true } : undefined;
  const name = IN_VALUE.exec(tag.replace(/[\w:-]+\s*=\s*("[^"]*"|'[^']*')/g, ' '))?.[1]?.toLowerCase();
  // Between attributes there may stand whole attributes.
  if (!name) return UNKNOWN;
  const kind = kindOfAttribute(name, []);
  if (kind) return { as: kind };
  return name === 'style'
    ? { as: 'style' }
    : /^(title|alt|placeholder|width|height)$/.test(name)
      ? { as: 'text' }
      : UNKNOWN;
}

const CONTEXT = 300;

/** The literal text that stands before a part of a concatenation. */
export function textBefore({ operands }: Node, slot: number): string {
  let text = '';
  for (let at = slot - 1; at >= 0 && text.length < CONTEXT; at--)
    text = (operands[at]!.kind === Kind.text ? operands[at]!.label.slice(-CONTEXT) : 'x') + text;
  return text;
}

const FEW_READERS = 8;

/** The uses of a text, whole or as a part of another. Once one is unknown, remote ones add nothing and are left out. */
export function sinkUsesOf(tracer: Tracer, start: Node): SinkUse[] {
  const sinkUses: SinkUse[] = [];
  /** With the number of properties on the way. */
  const reached = new Map([[start, 0]]);
  let escapes = false;
  let isCut = false;
  for (const [node, distance] of reached) {
    if (reached.size > MOST_STEPS) return [...sinkUses, { use: UNKNOWN, at: start }];
    const isRemote = distance > 1;
    if (isRemote && !escapes && reached.size > MOST_BY_NAME) escapes = sinkUses.push({ use: UNKNOWN, at: start }) > 0;
    if (escapes && isRemote) continue;
    const steps = tracer.stepsFrom(node);
    for (let at = 0; at < steps.length; at++) {
      const step = steps[at]!;
      if ('touch' in step) continue;
      const before = 'to' in step && step.way === 'join' ? textBefore(step.to, step.slot!) : '';
      const use = 'use' in step ? step.use : before && /[<=]/.test(before) ? useInMarkup(before) : undefined;
      escapes ||= use?.as === 'unknown';
      isCut ||=
        'to' in step &&
        !isRemote &&
        (step.way === 'cut' || (step.way === 'split' && /[-_]/.test(step.to.operands[1]?.label ?? '')));
      if (use) sinkUses.push({ use, at: 'use' in step ? step.at : step.to, isRemote, isCut });
      else if ('to' in step && !reached.has(step.to))
        reached.set(step.to, distance + (step.way !== 'name' ? 0 : steps.length > FEW_READERS ? 2 : 1));
    }
  }
  // A global that leads nowhere is there for someone else.
  return !sinkUses.length && [...reached.keys()].some(({ kind }) => kind === Kind.global)
    ? [{ use: UNKNOWN, at: start }]
    : sinkUses;
}

/** Mixes of `Usage`: the names that a text surely becomes, and those that it may. */
export interface SinkSummary {
  sure: number;
  possible: number;
  /** It may name an animation, a font or a custom property. */
  isStyle: boolean;
  /** It may also be the text of a `<style>`. */
  isShown: boolean;
}

const WRITES: Partial<Record<Use['as'], number>> = {
  classes: Usage.class,
  id: Usage.id,
  tag: Usage.tag,
  attribute: Usage.attribute,
};
const LOOKS_UP = /^(query|selector|id-reference|id-list|link|url|compared|sought)$/;

export function summariseSinks(sinkUses: readonly Omit<SinkUse, 'at'>[]): SinkSummary {
  const sinks = { sure: 0, possible: 0, isStyle: false, isShown: false };
  for (const {
    use: { as, isLookup },
    isRemote,
  } of sinkUses) {
    sinks[isRemote ? 'possible' : 'sure'] |= isLookup || LOOKS_UP.test(as) ? Usage.lookup : (WRITES[as] ?? 0);
    if (as === 'unknown' || as === 'stored' || as === 'markup') sinks.possible |= CLASS_OR_ID | Usage.attribute;
    sinks.isStyle ||= as === 'style';
    sinks.isShown ||= as === 'text';
  }
  return sinks;
}
