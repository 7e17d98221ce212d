// The texts that a value may have. What is not known becomes a wildcard.
import { WILDCARD } from '../names/mentions.js';
import { collapseWildcards, hasWildcard, Wildcard, WILDCARDS, withPlaceholders } from '../names/patterns.js';
import { Kind, type Node } from './flow.js';
import { BOOLEANS, FROM_OUTSIDE, FROM_PAGE, NUMBERS, RESULTS } from './platform.js';
import type { Tracer } from './tracer.js';
import { receiverOf } from './tracing.js';

export interface Texts {
  values: string[];
  /** Every value can really start so: none came through a property that only has the same name. */
  isExact: boolean;
}

const MOST_VALUES = 64;
const FEW = 6;
const DEEPEST = 8;
const LONGEST = 120;
const SOME_WORD: Texts = { values: [Wildcard.word], isExact: true };

/** Only the ends of a long text can meet other text. */
const shortened = (text: string) =>
  text.length <= LONGEST ? text : `${/^[^\s"'<>]{0,60}/.exec(text)![0]} ${/[^\s"'<>]*$/.exec(text.slice(-60))![0]}`;

/** Every combination. While there are too many, the part with the most values becomes a wildcard. */
export function combinations(given: readonly string[][], most: number): string[] {
  const parts = [...given];
  while (parts.reduce((product, { length }) => product * length, 1) > most) {
    const widest = parts.reduce((best, part, at) => (part.length > parts[best]!.length ? at : best), 0);
    parts[widest] = [wildcardFor(parts[widest]!)];
  }
  return parts.reduce((texts, part) => texts.flatMap((text) => part.map((more) => text + more)), ['']);
}

const wildcardFor = (values: string[]) => (values.includes(WILDCARD) ? WILDCARD : Wildcard.word);

export class TextFinder {
  readonly #known = new Map<Node, Texts>();
  readonly #made = new Map<Node, Texts>();
  readonly #open = new Set<Node>();

  constructor(readonly tracer: Tracer) {}

  of(node: Node): Texts {
    if (node.kind === Kind.text) return { values: [withPlaceholders(node.label, WILDCARD)], isExact: true };
    let texts = this.#known.get(node);
    if (texts) return texts;
    const { nodes, isExact } = this.tracer.originsOf(node);
    // What only shares a name is not worked out further: each concatenation speaks for itself.
    const isPlain = ({ kind }: Node) => isExact || nodes.length <= FEW || (kind !== Kind.join && kind !== Kind.call);
    const made = nodes.map((origin) => (isPlain(origin) ? this.madeBy(origin) : SOME_WORD));
    let values = [...new Set(made.flatMap(({ values }) => values.map(shortened)))];
    // A variable that is joined to itself may grow any number of times.
    if (nodes.some((origin) => this.#open.has(origin)))
      values = values.flatMap((value) => (hasWildcard(value) ? value : [value, value + WILDCARD]));
    // Among all that has one name, something is always of unknown origin.
    if (!isExact) values = values.map((value) => (value === WILDCARD ? Wildcard.word : value));
    if (values.length > MOST_VALUES) values = [wildcardFor(values)];
    texts = values.length ? { values, isExact: isExact && made.every((each) => each.isExact) } : SOME_WORD;
    this.#known.set(node, texts);
    return texts;
  }

  madeBy(origin: Node): Texts {
    if (this.#open.has(origin)) return { values: [], isExact: true };
    const exactly = (...values: string[]) => ({ values, isExact: true });
    switch (origin.kind) {
      case Kind.text:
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
        return BOOLEANS.has(origin.label) ? exactly('true', 'false') : exactly(this.#wildcardOfProperty(origin));
      case Kind.join:
      case Kind.call: {
        if (this.#made.has(origin)) return this.#made.get(origin)!;
        if (this.#open.size >= DEEPEST) return SOME_WORD;
        this.#open.add(origin);
        const texts = origin.kind === Kind.join ? this.#joined(origin) : this.#returnedBy(origin);
        this.#open.delete(origin);
        this.#made.set(origin, texts);
        return texts;
      }
      default:
        return SOME_WORD;
    }
  }

  #wildcardOfProperty({ label, kind, operands: [owner] }: Node): string {
    if (NUMBERS.has(label)) return Wildcard.number;
    if (/^class(Name|List)$/.test(label)) return Wildcard.piece;
    const isOfPage = kind === Kind.member && (FROM_PAGE.has(label) || /^(dataset|attributes)$/.test(owner!.label));
    return isOfPage ? Wildcard.word : WILDCARD;
  }

  #joined({ operands }: Node): Texts {
    const ends = operands.length > DEEPEST ? [...operands.slice(0, 4), undefined, ...operands.slice(-4)] : operands;
    const parts = ends.map((part) =>
      part ? this.of(part) : { values: [`${Wildcard.word} ${Wildcard.word}`], isExact: true },
    );
    const values = combinations(
      parts.map(({ values }) => values),
      MOST_VALUES,
    );
    // A sum of numbers is a number.
    return {
      values: values.map((value) => collapseWildcards(value, Wildcard.number)),
      isExact: parts[0]!.isExact,
    };
  }

  #returnedBy(call: Node): Texts {
    const { name } = this.tracer.calleeOf(call);
    if (BOOLEANS.has(name)) return { values: ['true', 'false'], isExact: true };
    const [, first, second] = call.operands;
    const receiver = receiverOf(call);
    const way = name === 'exec' ? 'cut' : receiver && RESULTS.get(name);
    if (!way)
      return {
        values: [NUMBERS.has(name) ? Wildcard.number : FROM_OUTSIDE.test(name) ? WILDCARD : Wildcard.word],
        isExact: true,
      };
    const { values, isExact } = this.of((name === 'exec' ? first : receiver) ?? call.graph.node(Kind.unknown));
    const cut = (value: string) => (value === WILDCARD || value === Wildcard.number ? value : Wildcard.piece);
    const argument = this.tracer.constantOf(first);
    if (way === 'glue') {
      // Any of the elements may be first, and any number may follow.
      const isJoined = argument === undefined ? first !== undefined : /^[-_]+$/.test(argument);
      const glued = isJoined
        ? values.map((value) => value.replaceAll(' ', '-') + (argument ?? '-') + Wildcard.word)
        : [];
      return { values: [...values, ...glued], isExact };
    }
    if (way === 'split' && argument !== undefined && argument !== '') {
      const splitsNames = /[\w-]/.test(argument);
      return {
        values: values.flatMap((value) =>
          splitsNames && hasWildcard(value) ? [value, cut(value)] : [value, ...value.split(argument)],
        ),
        isExact,
      };
    }
    if (way === 'split' && first?.kind === Kind.regExp && !/[-_]|\\[Wb]|\^/.test(first.label))
      return { values, isExact };
    if (way !== 'replace') return { values: [...values, ...values.map(cut)], isExact };

    const added = second ? this.of(second) : SOME_WORD;
    const replaced = values.flatMap((value) =>
      added.values.slice(0, 8).flatMap((text) => {
        if (/^[-_]$/.test(text)) return [value.replace(/[ _]+/g, text)];
        if (argument !== undefined && !hasWildcard(value)) return [value.replaceAll(argument, () => text)];
        if (value === WILDCARD || /[\s<>&"']/.test(text)) return [];
        return [text.replace(WILDCARDS, '') ? Wildcard.piece + text + Wildcard.piece : cut(value)];
      }),
    );
    // As in `className.replace(/\d+/, next)`.
    if (first?.kind === Kind.regExp && /\\d|0-9/.test(first.label) && values.includes(Wildcard.piece))
      replaced.push(Wildcard.piece + Wildcard.number);
    return { values: [...values, ...replaced], isExact: isExact && added.isExact };
  }
}
