// Abstract evaluation of strings: the set of texts that a value may have, with a wildcard for each unknown part.
//
//     const size = isBig ? 'lg' : 'sm';
//     const name = 'col-' + size + '-' + items.length;
//
// `size` has the values `lg` and `sm`, and `name` has `col-lg-*` and `col-sm-*`, where the wildcard takes a number.
// Whenever a set grows too large, it is widened to a wildcard.
import { WILDCARD } from '../names/mentions.js';
import { collapseWildcards, hasWildcard, Wildcard, WILDCARDS, withPlaceholders } from '../names/patterns.js';
import { argumentsOf, Kind, receiverOf, type FlowNode } from './flow.js';
import {
  BOOLEAN_MEMBERS,
  EXTERNAL_TEXT_MEMBERS,
  PAGE_TEXT_MEMBERS,
  NUMBER_MEMBERS,
  METHOD_TRANSFERS,
} from './platform.js';
import type { Tracer } from './tracer.js';

export interface AbstractString {
  values: string[];
  /** Each value can really start as it does: no start came through a property that was matched by name alone. */
  isExact: boolean;
}

const MAX_VALUES = 64;
/** Beyond so many origins that are matched by name, their concatenations and calls are not evaluated. */
const MAX_INEXACT_ORIGINS = 6;
const MAX_DEPTH = 8;
/** Of a longer concatenation, only so many parts at each end are evaluated. */
const PARTS_AT_EACH_END = 4;
const MAX_REPLACEMENTS = 8;
const MAX_LENGTH = 120;
/** For the source of a regular expression. */
const MAY_MATCH_WITHIN_NAME = /[-_]|\\[Wb]|\^/;

const exactly = (...values: string[]): AbstractString => ({ values, isExact: true });
const SOME_WORD = exactly(Wildcard.word);
const SOME_WORDS = exactly(`${Wildcard.word} ${Wildcard.word}`);

/** What stands for any substring of a value. */
const substringOf = (value: string) => (value === WILDCARD || value === Wildcard.number ? value : Wildcard.piece);

/** Only the ends of a long text can meet other text. */
const shortened = (text: string) =>
  text.length <= MAX_LENGTH ? text : `${/^[^\s"'<>]{0,60}/.exec(text)![0]} ${/[^\s"'<>]*$/.exec(text.slice(-60))![0]}`;

/** Every concatenation of one value from each part. While there are too many, the part with the most values becomes a wildcard. */
export function combinations(given: readonly string[][], limit: number): string[] {
  const parts = [...given];
  while (parts.reduce((product, { length }) => product * length, 1) > limit) {
    const widest = parts.reduce((best, part, at) => (part.length > parts[best]!.length ? at : best), 0);
    parts[widest] = [wildcardFor(parts[widest]!)];
  }
  return parts.reduce((texts, part) => texts.flatMap((text) => part.map((more) => text + more)), ['']);
}

const wildcardFor = (values: string[]) => (values.includes(WILDCARD) ? WILDCARD : Wildcard.word);

export class StringEvaluator {
  readonly #ofNode = new Map<FlowNode, AbstractString>();
  readonly #ofOrigin = new Map<FlowNode, AbstractString>();
  readonly #inputs = new Map<FlowNode, string[]>();
  /** The origins that are being evaluated. To meet one again is to have found a loop. */
  readonly #inProgress = new Set<FlowNode>();

  constructor(readonly tracer: Tracer) {}

  /** The union of the values of all the node's origins. */
  evaluate(node: FlowNode): AbstractString {
    if (node.kind === Kind.string) return this.evaluateOrigin(node);
    const known = this.#ofNode.get(node);
    if (known) return known;
    const { nodes: origins, isExact } = this.tracer.originsOf(node);
    // Nothing is lost by skipping a concatenation here, since composed.ts looks at each one for itself.
    const isSkipped = ({ kind }: FlowNode) =>
      !isExact && origins.length > MAX_INEXACT_ORIGINS && (kind === Kind.concat || kind === Kind.call);
    const results = origins.map((origin) => (isSkipped(origin) ? SOME_WORD : this.evaluateOrigin(origin)));
    let values = [...new Set(results.flatMap(({ values }) => values.map(shortened)))];
    // A variable that is concatenated with itself may grow any number of times.
    if (origins.some((origin) => this.#inProgress.has(origin)))
      values = values.flatMap((value) => (hasWildcard(value) ? value : [value, value + WILDCARD]));
    // Among all properties of one name, some value is always unknown. That is too weak a reason for any text at all.
    if (!isExact) values = values.map((value) => (value === WILDCARD ? Wildcard.word : value));
    if (values.length > MAX_VALUES) values = [wildcardFor(values)];
    const result = values.length ? { values, isExact: isExact && results.every((each) => each.isExact) } : SOME_WORD;
    this.#ofNode.set(node, result);
    return result;
  }

  /** The values that this very node makes. */
  evaluateOrigin(origin: FlowNode): AbstractString {
    if (this.#inProgress.has(origin)) return exactly();
    switch (origin.kind) {
      case Kind.string:
      case Kind.key:
        return exactly(withPlaceholders(origin.label, WILDCARD));
      case Kind.number:
        return exactly(Wildcard.number);
      case Kind.boolean:
        return exactly('true', 'false');
      case Kind.nothing:
      case Kind.function:
      case Kind.object:
      case Kind.regExp:
        return exactly();
      case Kind.global:
      case Kind.member:
        return BOOLEAN_MEMBERS.has(origin.label) ? exactly('true', 'false') : exactly(this.#wildcardOfProperty(origin));
      case Kind.concat:
      case Kind.call: {
        if (this.#ofOrigin.has(origin)) return this.#ofOrigin.get(origin)!;
        if (this.#inProgress.size >= MAX_DEPTH) return SOME_WORD;
        this.#inProgress.add(origin);
        const result = origin.kind === Kind.concat ? this.#evaluateConcat(origin) : this.#evaluateCall(origin);
        this.#inProgress.delete(origin);
        this.#ofOrigin.set(origin, result);
        return result;
      }
      default:
        return SOME_WORD;
    }
  }

  /**
   * The values that an evaluated method of strings was given. After `text = text.replace(…)` the receiver has the
   * method's results too, but these do not.
   */
  inputOf(call: FlowNode): string[] {
    return this.#inputs.get(call) ?? [];
  }

  #wildcardOfProperty({ label, kind, operands: [owner] }: FlowNode): string {
    if (NUMBER_MEMBERS.has(label)) return Wildcard.number;
    if (/^class(Name|List)$/.test(label)) return Wildcard.piece;
    const isOfPage =
      kind === Kind.member && (PAGE_TEXT_MEMBERS.has(label) || /^(dataset|attributes)$/.test(owner!.label));
    return isOfPage ? Wildcard.word : WILDCARD;
  }

  #evaluateConcat({ operands }: FlowNode): AbstractString {
    const evaluateAll = (nodes: FlowNode[]) => nodes.map((node) => this.evaluate(node));
    const parts =
      operands.length > 2 * PARTS_AT_EACH_END
        ? [
            ...evaluateAll(operands.slice(0, PARTS_AT_EACH_END)),
            SOME_WORDS,
            ...evaluateAll(operands.slice(-PARTS_AT_EACH_END)),
          ]
        : evaluateAll(operands);
    const valuesOfParts = parts.map(({ values }) => values);
    return {
      // A sum of numbers is a number.
      values: combinations(valuesOfParts, MAX_VALUES).map((value) => collapseWildcards(value, Wildcard.number)),
      isExact: parts[0]!.isExact,
    };
  }

  /** For a call of the platform. A method may also leave its input as it is, so the input's values stay in the result. */
  #evaluateCall(call: FlowNode): AbstractString {
    const { name } = this.tracer.calleeOf(call);
    if (BOOLEAN_MEMBERS.has(name)) return exactly('true', 'false');
    const [first, second] = argumentsOf(call);
    const receiver = receiverOf(call);
    const transfer = name === 'exec' ? 'substring' : receiver && METHOD_TRANSFERS.get(name);
    if (!transfer) {
      if (NUMBER_MEMBERS.has(name)) return exactly(Wildcard.number);
      return exactly(EXTERNAL_TEXT_MEMBERS.test(name) ? WILDCARD : Wildcard.word);
    }
    const input = this.evaluate((name === 'exec' ? first : receiver) ?? call.graph.node(Kind.unknown));
    const { values, isExact } = input;
    this.#inputs.set(call, values);
    const argument = this.tracer.constantOf(first);
    if (transfer === 'replace') {
      const replacement = second ? this.evaluate(second) : SOME_WORD;
      const replaced = afterReplace(values, first, argument, replacement.values);
      return { values: [...values, ...replaced], isExact: isExact && replacement.isExact };
    }
    if (transfer === 'join') {
      const mayMakeOneName = argument === undefined ? first !== undefined : /^[-_]+$/.test(argument);
      if (!mayMakeOneName) return input;
      // Any of the elements may be first, and any number may follow.
      const joined = values.map((value) => value.replaceAll(' ', '-') + (argument ?? '-') + Wildcard.word);
      return { values: [...values, ...joined], isExact };
    }
    if (transfer === 'split' && argument) {
      const splitsNames = /[\w-]/.test(argument);
      const piecesOf = (value: string) =>
        splitsNames && hasWildcard(value) ? [substringOf(value)] : value.split(argument);
      return { values: values.flatMap((value) => [value, ...piecesOf(value)]), isExact };
    }
    if (transfer === 'split' && first?.kind === Kind.regExp && !MAY_MATCH_WITHIN_NAME.test(first.label)) return input;
    return { values: [...values, ...values.map(substringOf)], isExact };
  }
}

/** What `value.replace(sought, replacement)` may give. `soughtText` is set if `sought` is a constant string. */
function afterReplace(
  values: string[],
  sought: FlowNode | undefined,
  soughtText: string | undefined,
  replacements: string[],
): string[] {
  const results = values.flatMap((value) =>
    replacements.slice(0, MAX_REPLACEMENTS).flatMap((replacement) => {
      // A slug is being made.
      if (/^[-_]$/.test(replacement)) return [value.replace(/[ _.,:/&]+/g, replacement)];
      if (soughtText !== undefined && !hasWildcard(value)) return [value.replaceAll(soughtText, () => replacement)];
      if (value === WILDCARD || /[\s<>&"']/.test(replacement)) return [];
      const hasText = replacement.replace(WILDCARDS, '') !== '';
      return [hasText ? Wildcard.piece + replacement + Wildcard.piece : substringOf(value)];
    }),
  );
  // As in `className.replace(/\d+/, next)`.
  if (sought?.kind === Kind.regExp && /\\d|0-9/.test(sought.label) && values.includes(Wildcard.piece))
    results.push(Wildcard.piece + Wildcard.number);
  return results;
}
