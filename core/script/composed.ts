// The names that a script makes without spelling them whole.
import { Usage, CLASS_OR_ID, WILDCARD } from '../names/mentions.js';
import {
  regExp,
  SEAM,
  WILDCARD_CHARACTERS,
  hasWildcard,
  hasWord,
  Wildcard,
  WILDCARDS,
  hyphenated,
  narrowed,
  startsWithWord,
  withPlaceholders,
} from '../names/patterns.js';
import { partsOf, WORD_WITH_WILDCARDS, type MentionCollector } from '../names/words.js';
import { sinkUsesOf, summariseSinks, textBefore, useInMarkup, type SinkUse, type SinkSummary } from './sink-summary.js';
import { Kind, type FlowGraph, type Node } from './flow.js';
import { mayBeKey } from './keys.js';
import { HANDED_OUT, RESULTS } from './platform.js';
import { combinations, type TextFinder } from './texts.js';
import { receiverOf } from './tracing.js';

/** How many names one concatenation may give before its parts become wildcards: if it surely makes names, and if not. */
const MOST_NAMES = { sure: 400, possible: 24 };
const MOST_PARTS = 12;
const GAP = /[\s"'<>]/;
/** A wildcard beside a word that is no unit, or beside another wildcard. */
const MAY_BE_NAME = regExp()`[\w-][:/[]?${WILDCARD}|${WILDCARD}(?!(px|r?em|deg|m?s|pt|v[wh])\b)[\w${WILDCARD}-]|^[\w-]+$`;
const ENDS_OPEN = /[\w-]*[a-z\d][-_]{1,2}$|^--$/i;
const STARTS_OPEN = /^[-_]{1,2}[a-z][\w-]*$/i;
const MAY_BE_OPEN = /^[-_]|[-_]$|[\w-][{%$#<[]|-[@~_]|[}>\]sd\d][-_]/;

const BEFORE_CAPITAL = /^(\\B|\((\[[^\]]+\]\+?|\.)\))?\(?\[A-Z\]\+?(\[a-z\])?\)?$/;
const LETTER_BETWEEN_VALUES = regExp(
  'i',
)`^[a-z]?[${WILDCARD_CHARACTERS}]+(\d?[a-z]\d?[${WILDCARD_CHARACTERS}]+)+[a-z]?$`;
const TOKEN_WITH_SEAM = regExp('g')`[^\s"'<>]*${SEAM}[^\s"'<>]*`;
const SEAM_WITHIN_WORD = regExp()`[^${SEAM}]${SEAM}+[^${SEAM}]`;
const MAY_BE_UTILITY_CLASS = regExp('i')`^${SEAM}?[a-z![-][^=?]*$`;
const PIECE_WITH_SUFFIX = regExp()`${Wildcard.piece}[\w${Wildcard.number}-]`;
const CAMEL_CASE_BOUNDARY = regExp('g')`(?<=[a-z])(?=[A-Z]|${WILDCARD})`;

const isTextOrPrefix = ({ kind, operands }: Node) =>
  kind === Kind.text || (kind === Kind.join && /[-_]$/.test(operands.at(-1)!.label));

const holdsText = (part: Node) =>
  (part.kind === Kind.variable || part.kind === Kind.global) &&
  part.usedBy(Kind.assign).some(({ operands }) => isTextOrPrefix(operands[1]!));

/** `'$1-$2'` before a capital turns `fooBar` into `foo-bar`, and names are compared in either spelling. */
const isRespelling = ({ label, users }: Node) =>
  /^(\$1)?[-_]\$[12&]$/.test(label) &&
  users.every(({ user: { kind, operands }, slot }) => {
    const [callee, sought] = operands;
    const isReplacement = kind === Kind.call && slot === 2 && callee!.label.startsWith('replace');
    return isReplacement && sought!.kind === Kind.regExp && BEFORE_CAPITAL.test(sought!.label);
  });

/**
 * For a pattern without a word that is not seen to become a name. Its underscores may yet be turned into hyphens.
 * Lone letters between values, as in `x + 'L' + y` or `w + 'x' + h`, separate numbers.
 */
const outOfSight = (pattern: string): string =>
  LETTER_BETWEEN_VALUES.test(pattern)
    ? pattern.replace(WILDCARDS, Wildcard.number)
    : hyphenated(pattern).replaceAll(Wildcard.piece, Wildcard.word);

export class Composer {
  /** The line at which it first makes a name of a piece of some text that is not known. */
  cutsAt: number | undefined;

  constructor(
    readonly finder: TextFinder,
    readonly names: MentionCollector,
    /** What is known to lead to a name. Anything else is followed only if its own text says that it may. */
    readonly nameBuilders: ReadonlySet<Node>,
  ) {}

  read(graph: FlowGraph): void {
    for (const join of graph.all(Kind.join)) if (join.users.length) this.#readJoin(join);
    for (const text of graph.all(Kind.text, (label) => MAY_BE_OPEN.test(label))) this.#readLiteral(text);
    // Any value may be turned into text.
    for (const word of ['true', 'false', 'null', 'undefined']) this.names.add(word, CLASS_OR_ID, 1);
    this.#readComputedNames(graph);
    this.#readNamesFromSheets(graph);
    for (const name of graph.names) {
      const isCut = name === 'exec' || /^(cut|split|replace|glue)$/.test(RESULTS.get(name) ?? '');
      if (!isCut && !HANDED_OUT.has(name)) continue;
      for (const member of graph.named(name).filter(({ kind, isModelled }) => kind === Kind.member && !isModelled)) {
        const calls = member.usedBy(Kind.call);
        if (isCut) for (const call of calls) this.#readCut(call);
        else if (this.#handsOut(calls[0] ?? member, HANDED_OUT.get(name)!)) break;
      }
    }
  }

  /** Only a script that computes a tag or an attribute can make one of a class or of the page's text. */
  #readComputedNames(graph: FlowGraph): void {
    const members = (name: string) => graph.named(name).filter(({ isModelled }) => !isModelled);
    const computes = (name: string) =>
      members(name)
        .flatMap((method) => method.usedBy(Kind.call))
        .find(
          ({ operands: [, given] }) =>
            given && this.finder.of(given).values.some((text) => text.length === 1 && hasWildcard(text)),
        );
    const indexed = members('dataset').find((dataset) =>
      sinkUsesOf(this.finder.tracer, dataset).some(({ use }) => use.as === 'unknown'),
    );
    const [tag, attribute] = [
      computes('createElement'),
      computes('setAttribute') ?? computes('toggleAttribute') ?? indexed,
    ];
    if (tag) this.names.add(Wildcard.piece, Usage.tag, tag.line);
    if (attribute) this.names.add(Wildcard.piece, Usage.attribute, attribute.line);
  }

  /** A sheet can hand a script any word, in `content` or in a custom property. */
  #readNamesFromSheets(graph: FlowGraph): void {
    const isClass = (value: Node) => this.#summariseSinks(value).sure & Usage.class;
    const word = graph
      .named('getComputedStyle')
      .flatMap((callee) => (callee.isModelled ? [] : callee.usedBy(Kind.call)))
      .flatMap((style) => this.finder.tracer.escapeInfoOf(style).touches)
      .flatMap(({ at }) =>
        at.label === 'content' ? [at] : at.label === 'getPropertyValue' ? at.usedBy(Kind.call) : [],
      )
      .find(isClass);
    if (word) this.names.addPattern(WILDCARD, Usage.class | Usage.wholeValue, word.line);
  }

  #summariseSinks(node: Node): SinkSummary {
    return summariseSinks(sinkUsesOf(this.finder.tracer, node));
  }

  #handsOut(node: Node, words: string): boolean {
    const { sure, possible } = this.#summariseSinks(node);
    const isName = ((sure | possible) & Usage.class) !== 0;
    if (isName) for (const word of words.split(/\s+/)) this.names.add(word, CLASS_OR_ID | Usage.wholeValue, node.line);
    return isName;
  }

  /** Takes each run of parts that has no gap in it. */
  #readJoin(join: Node): void {
    const { operands } = join;
    const hasText = operands.some(({ kind }) => kind === Kind.text);
    const isNameBuilder = this.nameBuilders.has(join);
    if (!hasText && (join.isModelled || !(isNameBuilder || operands.some(holdsText)))) return;
    let sinks: SinkSummary | undefined;
    for (let first = 0, last = 1; last < operands.length; last++) {
      const { kind, label } = operands[last]!;
      if (last < operands.length - 1 && last - first < MOST_PARTS && !(kind === Kind.text && GAP.test(label))) continue;
      const run = operands.slice(first, last + 1);
      const head = run[0]!.kind === Kind.text ? /[^\s"'<>]*$/.exec(run[0]!.label.slice(-200))![0] : undefined;
      const tail = kind === Kind.text ? /^[^\s"'<>]*/.exec(label)![0] : undefined;
      const before = textBefore(join, first + Number(head !== undefined));
      first = last;
      if (run.length - Number(head === '') - Number(tail === '') < 2) continue;
      const shape = run.map((part, at) =>
        part.kind !== Kind.text ? WILDCARD : ((at ? (at < run.length - 1 ? undefined : tail) : head) ?? part.label),
      );
      if (!isNameBuilder && hasText && !MAY_BE_NAME.test(shape.join(''))) continue;

      const use = /[<=]/.test(before) ? useInMarkup(before) : undefined;
      let ofRun = use ? summariseSinks([{ use }]) : (sinks ??= this.#summariseSinks(join));
      if (ofRun.sure & Usage.class && run.some((part) => mayBeKey(this.finder.tracer, part)))
        ofRun = { ...ofRun, sure: ofRun.sure | Usage.objectKey };
      if (!ofRun.sure && !ofRun.possible && !ofRun.isStyle && !ofRun.isShown) continue;
      const parts = run.map((part) => this.finder.of(part));
      const values = parts.map(({ values }) => values.map((value) => value + SEAM));
      if (head !== undefined) values[0] = [withPlaceholders(head, WILDCARD) + SEAM];
      if (tail !== undefined) values[values.length - 1] = [withPlaceholders(tail, WILDCARD)];
      const ownWord = run.some(({ kind, label }) => kind === Kind.text && /[a-z]/i.test(label));
      for (const text of combinations(
        values,
        MOST_NAMES[ofRun.sure || parts.every(({ isExact }) => isExact) ? 'sure' : 'possible'],
      ))
        this.#add(text, ofRun, run.at(-1)!.kind === Kind.text ? run.at(-1)! : join, parts[0]!.isExact, ownWord);
    }
  }

  /** A string such as `'btn-'` or `'btn-{0}'` may be completed where we cannot see. */
  #readLiteral(literal: Node): void {
    const { label, users } = literal;
    if (isRespelling(literal)) return;
    let text = withPlaceholders(label, SEAM + WILDCARD + SEAM);
    if (!users.every(({ user }) => user.kind === Kind.join) && !/^--./.test(label)) {
      if (ENDS_OPEN.test(text.slice(-100))) text += SEAM + WILDCARD;
      else if (STARTS_OPEN.test(text)) text = Wildcard.word + SEAM + text;
    }
    if (!text.includes(SEAM)) return;
    const uses = sinkUsesOf(this.finder.tracer, literal);
    // Where a prefix is followed all the way, the concatenations have said all.
    const escapes = ({ use }: SinkUse) =>
      use.as === 'unknown' || use.as === 'markup' || use.as === 'stored' || use.as === 'sought';
    const sinks = summariseSinks(withPlaceholders(label, WILDCARD) === label ? uses.filter(escapes) : uses);
    for (const { 0: token, index } of text.matchAll(TOKEN_WITH_SEAM)) {
      const use = useInMarkup(text.slice(Math.max(index - 300, 0), index).replaceAll(SEAM, ''));
      this.#add(token, use ? summariseSinks([{ use }]) : sinks, literal, true, true);
    }
  }

  #readCut(call: Node): void {
    const [{ label: method }, first, second] = call.operands as [Node, Node?, Node?];
    const receiver = method === 'exec' ? (first ?? call) : receiverOf(call)!;
    const isReplaced = method.startsWith('replace') && second?.kind === Kind.text && /^[\w-]+$/.test(second.label);
    const isGlued = method === 'join' && /^[-_]+$/.test(first?.label ?? '');
    const isOfLiteral = receiver.kind === Kind.text || holdsText(receiver);
    if (!isReplaced && !isGlued && !isOfLiteral && !this.nameBuilders.has(call)) return;
    const sinks = this.#summariseSinks(call);
    if (!sinks.sure && !sinks.possible) return;
    const source = this.finder.of(receiver);
    const { values, isExact } = this.finder.madeBy(call);
    for (const value of values)
      if (value !== Wildcard.piece && (!source.values.includes(value) || PIECE_WITH_SUFFIX.test(value)))
        this.#add(value.replace(/\S+/g, `${SEAM}$&${SEAM}`), sinks, call, isExact, isReplaced, true);

    const cutsNames =
      method !== 'join' &&
      (!/^(split|replace)/.test(method) || /[\w-]/.test(first?.label.replace(/\\[sbtnrfg]/g, '') ?? ''));
    if (!cutsNames || !values.includes(Wildcard.piece)) return;
    if (sinks.sure & Usage.anyName && source.values.some(hasWildcard)) this.cutsAt ??= call.line;
    for (const word of source.values.flatMap((value) => (hasWildcard(value) ? [] : (value.match(/[\w-]+/g) ?? []))))
      for (const part of partsOf(word)) this.names.add(part, sinks.sure | sinks.possible, call.line);
  }

  /** With `isNew`, a word counts even if no seam runs through it. */
  #add(text: string, sinks: SinkSummary, at: Node, isExact: boolean, hasOwnWord: boolean, isNew = false): void {
    for (const token of text.split(GAP)) {
      if (!token.includes(SEAM)) continue;
      const words: string[] = token.match(WORD_WITH_WILDCARDS) ?? [];
      // A class such as `md:w-1/2` is more than a word.
      if (words.length > 1 && (sinks.sure | sinks.possible) & Usage.class && MAY_BE_UTILITY_CLASS.test(token))
        words.push(token);
      for (const word of words) {
        if (!isNew && !SEAM_WITHIN_WORD.test(word)) continue;
        const name = word.replaceAll(SEAM, '');
        if (hasWildcard(name)) this.#addPattern(name, sinks, at, isExact, hasOwnWord);
        else if (name) this.names.add(name, sinks.sure | sinks.possible, at.line);
        // A prefix that goes out of sight may be completed there.
        if (isExact && sinks.possible && !hasWildcard(name) && ENDS_OPEN.test(name))
          this.names.addPattern(name + WILDCARD, sinks.possible | Usage.wholeValue, at.line);
      }
    }
  }

  #addPattern(
    name: string,
    { sure, possible, isStyle, isShown }: SinkSummary,
    at: Node,
    isExact: boolean,
    hasOwnWord: boolean,
  ): void {
    const isWritten = (sure & CLASS_OR_ID) !== 0;
    const isWorded = hasOwnWord ? /[a-z]{2}/i.test(name) || hasWord(name) : isExact && hasWord(name);
    // A word that is surely there is reason enough for the wildcard after it to take anything.
    const opens =
      isExact && (startsWithWord(name) ? !name.startsWith('--' + Wildcard.word) : isWritten && /^[a-z]{3}/i.test(name));
    const pattern = opens
      ? name.replaceAll(Wildcard.word, WILDCARD)
      : isExact || hasOwnWord
        ? name
        : name.replaceAll(WILDCARD, Wildcard.word);
    const isBare = !name.replace(WILDCARDS, '');
    if (isBare && !(sure && name.length === 2)) return;
    if (sure || ((isStyle || isShown) && hasWord(name)) || name.startsWith('--'))
      this.#addSpellings(
        narrowed(pattern, isWorded),
        sure |
          (isWorded || (isWritten && (!isBare || name === Wildcard.piece + Wildcard.number)) ? Usage.wholeValue : 0),
        at,
      );
    if (possible && !isBare)
      this.#addSpellings(
        narrowed(isWorded ? pattern : outOfSight(pattern), false),
        possible | (isWorded || hasWord(name) ? Usage.wholeValue : 0),
        at,
      );
  }

  #addSpellings(pattern: string, usage: number, at: Node): void {
    this.names.addPattern(pattern, usage, at.line);
    if (/[a-z][A-Z]/.test(pattern)) this.names.addPattern(pattern.replace(CAMEL_CASE_BOUNDARY, '-'), usage, at.line);
  }
}
