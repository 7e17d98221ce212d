// Follows a string forward to all the sinks that it reaches, whole or as a part of a longer string, and sums them up.
//
//     const name = 'tab-' + index;
//     box.innerHTML = '<p id="' + name + '">';
//     track(name);
//
// The first concatenation reaches an `id` sink, which the markup before it shows, and an `unknown` one, since we do not
// see `track`. In sum it is definitely an id, and possibly a class, an id or an attribute.
import { kindOfAttribute } from '../names/attributes.js';
import { CLASS_OR_ID, Usage } from '../names/mentions.js';
import { Kind, type FlowNode } from './flow.js';
import { UNKNOWN_SINK, type Sink } from './platform.js';
import { MAX_STEPS, MAX_STEPS_BY_NAME, type Tracer } from './tracer.js';

/** One sink that a string reaches. */
export interface SinkUse {
  sink: Sink;
  at: FlowNode;
  /** The path has several edges by name, or one with many alternatives, so it is likely to be a false one. */
  isDoubtful?: boolean;
}

export interface SinkSummary {
  /** Bit masks of `Usage`: the names that the string definitely becomes, and those that it possibly does. */
  definite: number;
  possible: number;
  /** It reaches a style, and so may name an animation, a font or a custom property. */
  isStyle: boolean;
  /** It becomes an element's text, and that element may be a `<style>`. */
  isText: boolean;
}

const ENDS_IN_TAG_NAME = /<\/?[\w-]*$/;
const ENDS_IN_TAG = /<[a-z][^<>]*$|^[^<>]*\s[\w-]+=["'][^<>]*$/i;
const ENDS_IN_CLASS_OR_ID = /\b(class|id)=["'][^"'<>]*$/;
const ENDS_BETWEEN_TAGS = /<\/?[a-z][^<>]*>[^<>]*$/i;
const ENDS_IN_VALUE = /([\w:-]+)\s*=\s*(?:"[^"]*|'[^']*|[^\s"']*)$/;
const WHOLE_ATTRIBUTE = /[\w:-]+\s*=\s*("[^"]*"|'[^']*')/g;
const TEXT_ATTRIBUTE = /^(title|alt|placeholder|width|height)$/;

/** How many characters before a value are enough to see the tag that it stands in. */
export const MARKUP_CONTEXT = 300;
/** With more edges than this out of a node, one by name is already doubtful. */
const MAX_TRUSTED_EDGES = 8;

/** What markup makes of the text that follows `before`: classes after `<p class="`. Undefined if that is no markup. */
export function sinkInMarkup(before: string): Sink | undefined {
  if (!/[<=]/.test(before)) return undefined;
  if (ENDS_IN_TAG_NAME.test(before)) return { as: 'tag' };
  const tag = ENDS_IN_TAG.exec(before)?.[0] ?? ENDS_IN_CLASS_OR_ID.exec(before)?.[0];
  if (!tag) return ENDS_BETWEEN_TAGS.test(before) ? { as: 'markup', isGuess: true } : undefined;
  const attribute = ENDS_IN_VALUE.exec(tag.replace(WHOLE_ATTRIBUTE, ' '))?.[1]?.toLowerCase();
  // Between attributes there may stand whole attributes.
  if (!attribute) return UNKNOWN_SINK;
  const kind = kindOfAttribute(attribute, []);
  if (kind) return { as: kind };
  if (attribute === 'style') return { as: 'style' };
  return TEXT_ATTRIBUTE.test(attribute) ? { as: 'text' } : UNKNOWN_SINK;
}

/** The text before a part of a concatenation, with an `x` for each part that is no literal. */
export function textBefore({ operands }: FlowNode, slot: number): string {
  let text = '';
  for (let at = slot - 1; at >= 0 && text.length < MARKUP_CONTEXT; at--) {
    const { kind, label } = operands[at]!;
    text = (kind === Kind.string ? label.slice(-MARKUP_CONTEXT) : 'x') + text;
  }
  return text;
}

/** The sinks that a string reaches. Once one is unknown, doubtful ones add nothing, and are left out. */
export function sinkUsesOf(tracer: Tracer, start: FlowNode): SinkUse[] {
  const uses: SinkUse[] = [];
  const escape: SinkUse = { sink: UNKNOWN_SINK, at: start };
  /** Each node that the string reaches, with the number of edges by name on the path to it. */
  const reached = new Map([[start, 0]]);
  let escapes = false;
  for (const [node, edgesByName] of reached) {
    if (reached.size > MAX_STEPS) return [...uses, escape];
    const isDoubtful = edgesByName > 1;
    if (isDoubtful && !escapes && reached.size > MAX_STEPS_BY_NAME) {
      uses.push(escape);
      escapes = true;
    }
    if (isDoubtful && escapes) continue;
    const edges = tracer.edgesFrom(node);
    for (const edge of edges) {
      if (edge.type === 'access') continue;
      let sink: Sink | undefined;
      if (edge.type === 'sink') sink = edge.sink;
      else if (edge.transfer === 'concat') sink = sinkInMarkup(textBefore(edge.to, edge.slot!));

      if (sink) {
        escapes ||= sink.as === 'unknown';
        uses.push({ sink, at: edge.type === 'sink' ? edge.at : edge.to, isDoubtful });
      } else if (edge.type === 'flow' && !reached.has(edge.to)) {
        const weight = edges.length > MAX_TRUSTED_EDGES ? 2 : 1;
        reached.set(edge.to, edgesByName + (edge.transfer === 'byName' ? weight : 0));
      }
    }
  }
  // A global that leads nowhere is there for code that we do not see.
  const endsInGlobal = !uses.length && [...reached.keys()].some(({ kind }) => kind === Kind.global);
  return endsInGlobal ? [escape] : uses;
}

const USAGE_WRITTEN: Partial<Record<Sink['as'], number>> = {
  classes: Usage.class,
  id: Usage.id,
  tag: Usage.tag,
  attribute: Usage.attribute,
};
const LOOKUP_SINK = /^(query|selector|id-reference|id-list|link|url|compared|sought)$/;

export function summariseSinks(uses: readonly Omit<SinkUse, 'at'>[]): SinkSummary {
  const summary = { definite: 0, possible: 0, isStyle: false, isText: false };
  for (const { sink, isDoubtful } of uses) {
    const { as } = sink;
    const usage = sink.isLookup || LOOKUP_SINK.test(as) ? Usage.lookup : (USAGE_WRITTEN[as] ?? 0);
    summary[isDoubtful ? 'possible' : 'definite'] |= usage;
    if (as === 'unknown' || as === 'stored' || as === 'markup') summary.possible |= CLASS_OR_ID | Usage.attribute;
    summary.isStyle ||= as === 'style';
    summary.isText ||= as === 'text';
  }
  return summary;
}

/** All that the string may become, as a bit mask of `Usage`. */
export const anyUsage = ({ definite, possible }: SinkSummary): number => definite | possible;
