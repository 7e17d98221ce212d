// Finds the names that a script makes without spelling them whole. For each expression that builds a string, it crosses
// the string's values (strings.ts) with its sinks (sinks.ts).
//
//     el.className = 'btn btn-' + (isBig ? 'lg' : 'sm') + ' icon-' + data.icon;
//
// gives the classes `btn-lg` and `btn-sm`, and the pattern `icon-*`. The word `btn` is not reported: a literal spells it,
// so it counts already. To tell new words from those, a `SEAM` is put wherever two parts meet.
//
// A wildcard that takes any text keeps many rules alive, so it needs a reason. `#addPattern` weighs the reasons.
import { Usage, CLASS_OR_ID, WILDCARD, type Mention } from '../names/mentions.js';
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
import { partsOf, WORD_WITH_WILDCARDS, MentionCollector } from '../names/words.js';
import {
  anyUsage,
  MARKUP_CONTEXT,
  sinkUsesOf,
  summariseSinks,
  textBefore,
  sinkInMarkup,
  type SinkUse,
  type SinkSummary,
} from './sinks.js';
import { callsOf, FunctionSlot, Kind, type FlowGraph, type FlowNode } from './flow.js';
import { inputOfMethod } from './cuts.js';
import { CUTTING_METHODS, PLATFORM_WORDS } from './platform.js';
import { combinations, type StringEvaluator } from './strings.js';
import type { Tracer } from './tracer.js';

/** How many names one concatenation may give before its parts become wildcards: if it definitely makes names, and if not. */
const MAX_NAMES = { definite: 400, possible: 24 };
const MAX_PARTS = 12;
const NAME_BOUNDARY = /[\s"'<>]/;
/** A wildcard beside a word that is no unit, or beside another wildcard. */
const MAY_BE_NAME = regExp()`[\w-][:/[]?${WILDCARD}|${WILDCARD}(?!(px|r?em|deg|m?s|pt|v[wh])\b)[\w${WILDCARD}-]|^[\w-]+$`;
/** A prefix such as `btn-`. */
const ENDS_OPEN = /[\w-]*[a-z\d][-_]{1,2}$|^--$/i;
/** A suffix such as `-active`. */
const STARTS_OPEN = /^[-_]{1,2}[a-z][\w-]*$/i;
/** A prefix, a suffix, or a name beside a placeholder. */
const MAY_BE_OPEN = /^[-_]|[-_]$|[\w-][{%$#<[]|-[@~_]|[}>\]sd\d][-_]/;

/** The source of a regular expression that finds the capitals in camel case. */
const BEFORE_CAPITAL = /^(\\B|\((\[[^\]]+\]\+?|\.)\))?\(?\[A-Z\]\+?(\[a-z\])?\)?$/;
const LETTER_BETWEEN_VALUES = regExp(
  'i',
)`^[a-z]?[${WILDCARD_CHARACTERS}]+(\d?[a-z]\d?[${WILDCARD_CHARACTERS}]+)+[a-z]?$`;
const TOKEN_WITH_SEAM = regExp('g')`[^\s"'<>]*${SEAM}[^\s"'<>]*`;
const SEAM_WITHIN_WORD = regExp()`[^${SEAM}]${SEAM}+[^${SEAM}]`;
const MAY_BE_UTILITY_CLASS = regExp('i')`^${SEAM}?[a-z![-][^=?]*$`;
const LISTS_KEYS = /^(for-in|keys|entries|getOwnPropertyNames|toPairs|pairs)$/;
const PIECE_WITH_SUFFIX = regExp()`${Wildcard.piece}[\w${Wildcard.number}-]`;
const ONLY_WORDS = regExp()`^[${Wildcard.any}${Wildcard.word}${Wildcard.piece}]+$`;
/** Markup that ends inside a tag, after its name or a whole attribute. */
const ENDS_BEFORE_ATTRIBUTE = /<[a-z][^<>"']*(("[^"]*"|'[^']*')[^<>"']*)*\s$/i;
const CAMEL_CASE_BOUNDARY = regExp('g')`(?<=[a-z])(?=[A-Z]|${WILDCARD})`;

const isLiteralOrPrefix = ({ kind, operands }: FlowNode) =>
  kind === Kind.string || (kind === Kind.concat && /[-_]$/.test(operands.at(-1)!.label));

const holdsLiteral = (part: FlowNode) =>
  (part.kind === Kind.variable || part.kind === Kind.global) &&
  part.usedBy(Kind.assign).some(({ operands }) => isLiteralOrPrefix(operands[1]!));

/** `'$1-$2'` before a capital turns `fooBar` into `foo-bar`, and names are compared in either spelling. */
const isCamelCaseReplacement = ({ label, users }: FlowNode) =>
  /^(\$1)?[-_]\$[12&]$/.test(label) &&
  users.every(({ user: { kind, operands }, slot }) => {
    const [callee, sought] = operands;
    const isReplacement = kind === Kind.call && slot === 2 && callee!.label.startsWith('replace');
    return isReplacement && sought!.kind === Kind.regExp && BEFORE_CAPITAL.test(sought!.label);
  });

/**
 * For a pattern that has no word of its own, and only escapes. Its underscores may yet be turned into hyphens.
 * Lone letters between values, as in `x + 'L' + y` or `w + 'x' + h`, separate numbers.
 */
const narrowedForEscape = (pattern: string): string =>
  LETTER_BETWEEN_VALUES.test(pattern)
    ? pattern.replace(WILDCARDS, Wildcard.number)
    : hyphenated(pattern).replaceAll(Wildcard.piece, Wildcard.word);

/** As `key` is in `each(object, function (key, value) {…})`. */
const isCallbackParameter = ({ users }: FlowNode) =>
  users.some(
    ({ user, slot }) =>
      user.kind === Kind.function && slot !== FunctionSlot.result && user.usedBy(Kind.call, 2).length > 0,
  );

/** Whether a value may be one of an object's keys. No edge leads from a key to such a value. */
function mayBeKey(tracer: Tracer, value: FlowNode): boolean {
  if (value.kind === Kind.string) return false;
  const listsKeys = ({ kind, label, operands }: FlowNode) =>
    LISTS_KEYS.test(kind === Kind.call ? operands[0]!.label : label);
  return isCallbackParameter(value) || tracer.originsOf(value).nodes.some(listsKeys);
}

/** Parts of a concatenation that may make one name together. */
interface PartRun {
  parts: FlowNode[];
  /** If the first part is a literal, its text after the last boundary. */
  head: string | undefined;
  /** If the last part is a literal, its text before the first boundary. */
  tail: string | undefined;
  /** The text before the run, which may be markup. */
  before: string;
}

/** Cuts a concatenation at each literal with a boundary in it. Such a literal ends one run, and starts the next. */
function runsOf(concat: FlowNode): PartRun[] {
  const { operands } = concat;
  const runs: PartRun[] = [];
  for (let first = 0, last = 1; last < operands.length; last++) {
    const { kind, label } = operands[last]!;
    const hasBoundary = kind === Kind.string && NAME_BOUNDARY.test(label);
    if (!hasBoundary && last < operands.length - 1 && last - first < MAX_PARTS) continue;
    const parts = operands.slice(first, last + 1);
    const head = parts[0]!.kind === Kind.string ? /[^\s"'<>]*$/.exec(parts[0]!.label.slice(-200))![0] : undefined;
    const tail = kind === Kind.string ? /^[^\s"'<>]*/.exec(label)![0] : undefined;
    const partsThatMeet = parts.length - Number(head === '') - Number(tail === '');
    if (partsThatMeet >= 2)
      runs.push({ parts, head, tail, before: textBefore(concat, head === undefined ? first : first + 1) });
    first = last;
  }
  return runs;
}

/** The run's literal text, with a wildcard for each other part. */
function shapeOf({ parts, head, tail }: PartRun): string {
  const inner = parts.slice(1, -1).map(({ kind, label }) => (kind === Kind.string ? label : WILDCARD));
  return (head ?? WILDCARD) + inner.join('') + (tail ?? WILDCARD);
}

/** What is known about the expression that gives a text. */
interface Composition {
  sinks: SinkSummary;
  at: FlowNode;
  /** See `AbstractString`. */
  isExact: boolean;
  /** A literal of the expression itself has letters in it. */
  hasOwnWord: boolean;
  /** Each word of the text is new, even if no seam runs through it. */
  isAllNew?: boolean;
}

/** Evaluates the `nameBuilders`, and any other expression whose own text looks as if it made a name. */
export function composeNames(
  graph: FlowGraph,
  strings: StringEvaluator,
  nameBuilders: ReadonlySet<FlowNode>,
): Mention[] {
  const composer = new NameComposer(strings, nameBuilders);
  composer.read(graph);
  return composer.names.mentions;
}

class NameComposer {
  readonly names = new MentionCollector();

  constructor(
    readonly strings: StringEvaluator,
    readonly nameBuilders: ReadonlySet<FlowNode>,
  ) {}

  read(graph: FlowGraph): void {
    for (const concat of graph.all(Kind.concat)) if (concat.users.length) this.#readConcat(concat);
    for (const literal of graph.all(Kind.string, (text) => MAY_BE_OPEN.test(text))) this.#readLiteral(literal);
    // Any value may be turned into text.
    for (const word of ['true', 'false', 'null', 'undefined']) this.names.add(word, CLASS_OR_ID | Usage.wholeValue, 1);
    this.#readComputedNames(graph);
    this.#readNamesFromSheets(graph);
    const membersNamed = (name: string) => graph.namedInOwnCode(name).filter(({ kind }) => kind === Kind.member);
    for (const name of graph.names) {
      const words = PLATFORM_WORDS.get(name);
      if (name === 'join' || CUTTING_METHODS.includes(name))
        for (const call of membersNamed(name).flatMap(callsOf)) this.#readStringMethod(call);
      else if (words) this.#readPlatformWords(membersNamed(name), words);
    }
  }

  /** A script that computes a tag, an attribute or the name of a property can make one of any word of the page. */
  #readComputedNames(graph: FlowGraph): void {
    const mayBeAnyWord = (value: FlowNode | undefined) =>
      value !== undefined && this.strings.evaluate(value).values.some((text) => ONLY_WORDS.test(text));
    // Plugins take the attributes of their markup from options, whose values are words of a script already.
    const isSurelyUnknown = (value: FlowNode | undefined) =>
      mayBeAnyWord(value) && this.strings.evaluate(value!).isExact;
    const callWith = (names: string[], at: number, leastArguments = 1) =>
      names
        .flatMap((name) => graph.namedInOwnCode(name))
        .flatMap(callsOf)
        .find(({ operands }) => operands.length > leastArguments && mayBeAnyWord(operands[at + 1]));
    const inMarkup = (opener: RegExp) =>
      graph
        .all(Kind.string, (text) => opener.test(text.slice(-MARKUP_CONTEXT)))
        .filter(({ isModelled }) => !isModelled)
        .find(({ users }) =>
          users.some(({ user, slot }) => user.kind === Kind.concat && isSurelyUnknown(user.operands[slot + 1])),
        );
    const tag = callWith(['createElement'], 0) ?? callWith(['createElementNS'], 1) ?? inMarkup(/<$/);
    const attribute =
      callWith(['setAttribute', 'toggleAttribute', 'createAttribute'], 0) ??
      callWith(['setAttributeNS'], 1) ??
      callWith(['attr', 'prop'], 0, 2) ??
      inMarkup(ENDS_BEFORE_ATTRIBUTE) ??
      graph
        .all(Kind.sink, (as) => as === 'property')
        .find(({ operands, isModelled }) => !isModelled && mayBeAnyWord(operands[0])) ??
      graph
        .namedInOwnCode('dataset')
        .find((dataset) => sinkUsesOf(this.strings.tracer, dataset).some(({ sink }) => sink.as === 'unknown'));
    if (tag) this.names.add(Wildcard.piece, Usage.tag, tag.line);
    if (attribute) this.names.add(Wildcard.piece, Usage.attribute, attribute.line);
  }

  /** A sheet can hand a script any word, in `content` or in a custom property. */
  #readNamesFromSheets(graph: FlowGraph): void {
    const isClass = (value: FlowNode) => this.#summariseSinks(value).definite & Usage.class;
    const word = graph
      .namedInOwnCode('getComputedStyle')
      .flatMap(callsOf)
      .flatMap((style) => this.strings.tracer.escapeInfoOf(style).accesses)
      .flatMap(({ at }) => (at.label === 'content' ? [at] : at.label === 'getPropertyValue' ? callsOf(at) : []))
      .find(isClass);
    if (word) this.names.addPattern(WILDCARD, Usage.class | Usage.wholeValue, word.line);
  }

  #summariseSinks(node: FlowNode): SinkSummary {
    return summariseSinks(sinkUsesOf(this.strings.tracer, node));
  }

  /** For `el.className = event.type`: adds the `words` that such a member may give, as what it may become. */
  #readPlatformWords(members: FlowNode[], words: string): void {
    let known = 0;
    for (const member of members) {
      const sinks = this.#summariseSinks(callsOf(member)[0] ?? member);
      const usage = anyUsage(sinks) | (sinks.isStyle ? Usage.lookup : 0);
      if (usage & ~known)
        for (const word of words.split(/\s+/)) this.names.add(word, usage | Usage.wholeValue, member.line);
      known |= usage;
      if (known & Usage.class && known & Usage.id) return;
    }
  }

  #readConcat(concat: FlowNode): void {
    const hasLiteral = concat.operands.some(({ kind }) => kind === Kind.string);
    const isNameBuilder = this.nameBuilders.has(concat);
    // With no literal in sight, it is most likely a sum of numbers.
    if (!hasLiteral && (concat.isModelled || !(isNameBuilder || concat.operands.some(holdsLiteral)))) return;
    let sinksOfWhole: SinkSummary | undefined;
    for (const run of runsOf(concat)) {
      if (!isNameBuilder && hasLiteral && !MAY_BE_NAME.test(shapeOf(run))) continue;
      const sink = sinkInMarkup(run.before);
      let sinks = sink ? summariseSinks([{ sink }]) : (sinksOfWhole ??= this.#summariseSinks(concat));
      if (sinks.definite & Usage.class && run.parts.some((part) => mayBeKey(this.strings.tracer, part)))
        sinks = { ...sinks, definite: sinks.definite | Usage.objectKey };
      if (anyUsage(sinks) || sinks.isStyle || sinks.isText) this.#readRun(concat, run, sinks);
    }
  }

  #readRun(concat: FlowNode, { parts, head, tail }: PartRun, sinks: SinkSummary): void {
    const evaluated = parts.map((part) => this.strings.evaluate(part));
    const values = evaluated.map(({ values }) => values.map((value) => value + SEAM));
    if (head !== undefined) values[0] = [withPlaceholders(head, WILDCARD) + SEAM];
    if (tail !== undefined) values[values.length - 1] = [withPlaceholders(tail, WILDCARD)];
    const limit = sinks.definite || evaluated.every(({ isExact }) => isExact) ? MAX_NAMES.definite : MAX_NAMES.possible;
    const composition = {
      sinks,
      at: tail === undefined ? concat : parts.at(-1)!,
      isExact: evaluated[0]!.isExact,
      hasOwnWord: parts.some(({ kind, label }) => kind === Kind.string && /[a-z]/i.test(label)),
    };
    for (const text of combinations(values, limit)) this.#add(text, composition);
  }

  /** A string such as `'btn-'` or `'btn-{0}'` may be completed where we cannot see. */
  #readLiteral(literal: FlowNode): void {
    const { label, users } = literal;
    if (isCamelCaseReplacement(literal)) return;
    let text = withPlaceholders(label, SEAM + WILDCARD + SEAM);
    if (!users.every(({ user }) => user.kind === Kind.concat) && !/^--./.test(label)) {
      if (ENDS_OPEN.test(text.slice(-100))) text += SEAM + WILDCARD;
      else if (STARTS_OPEN.test(text)) text = Wildcard.word + SEAM + text;
    }
    if (!text.includes(SEAM)) return;
    const uses = sinkUsesOf(this.strings.tracer, literal);
    // Where a prefix is followed to its sink, the concatenations on the way give its names. So only escapes count.
    const escapes = ({ sink }: SinkUse) =>
      sink.as === 'unknown' || sink.as === 'markup' || sink.as === 'stored' || sink.as === 'sought';
    const sinks = summariseSinks(withPlaceholders(label, WILDCARD) === label ? uses.filter(escapes) : uses);
    for (const { 0: token, index } of text.matchAll(TOKEN_WITH_SEAM)) {
      const sink = sinkInMarkup(text.slice(Math.max(index - MARKUP_CONTEXT, 0), index).replaceAll(SEAM, ''));
      this.#add(token, {
        sinks: sink ? summariseSinks([{ sink }]) : sinks,
        at: literal,
        isExact: true,
        hasOwnWord: true,
      });
    }
  }

  /** For `slice`, `split`, `replace`, `join` and the like, whose results may be new words. */
  #readStringMethod(call: FlowNode): void {
    const [{ label: method }, first, second] = call.operands as [FlowNode, FlowNode?, FlowNode?];
    const receiver = inputOfMethod(call);
    const isReplaced = method.startsWith('replace') && second?.kind === Kind.string && /^[\w-]+$/.test(second.label);
    const joinsWithHyphen = method === 'join' && /^[-_]+$/.test(first?.label ?? '');
    const isOfLiteral = receiver.kind === Kind.string || holdsLiteral(receiver);
    if (!isReplaced && !joinsWithHyphen && !isOfLiteral && !this.nameBuilders.has(call)) return;
    const sinks = this.#summariseSinks(call);
    if (!anyUsage(sinks) && !sinks.isStyle) return;
    const { values, isExact } = this.strings.evaluateOrigin(call);
    const input = this.strings.inputOf(call);
    const composition = { sinks, at: call, isExact, hasOwnWord: isReplaced, isAllNew: true };
    for (const value of values)
      if (value !== Wildcard.piece && (!input.includes(value) || PIECE_WITH_SUFFIX.test(value)))
        this.#add(value.replace(/\S+/g, `${SEAM}$&${SEAM}`), composition);

    // The parts of `tab-news` count anyway, but those of `tabNews` only here.
    if (method === 'join' || !values.includes(Wildcard.piece)) return;
    for (const word of input.flatMap((value) => (hasWildcard(value) ? [] : (value.match(/[\w-]+/g) ?? []))))
      for (const part of partsOf(word)) this.names.add(part, anyUsage(sinks), call.line);
  }

  /** Adds the new words and patterns in one value. */
  #add(text: string, composition: Composition): void {
    const { sinks, at, isExact, isAllNew } = composition;
    for (const token of text.split(NAME_BOUNDARY)) {
      if (!token.includes(SEAM)) continue;
      const words: string[] = token.match(WORD_WITH_WILDCARDS) ?? [];
      // A class such as `md:w-1/2` is more than a word.
      if (words.length > 1 && anyUsage(sinks) & Usage.class && MAY_BE_UTILITY_CLASS.test(token)) words.push(token);
      for (const word of words) {
        if (!isAllNew && !SEAM_WITHIN_WORD.test(word)) continue;
        const name = word.replaceAll(SEAM, '');
        if (hasWildcard(name)) this.#addPattern(name, composition);
        else if (name) this.names.add(name, anyUsage(sinks), at.line);
        // A prefix that escapes may be completed by code that we do not see.
        if (isExact && sinks.possible && !hasWildcard(name) && ENDS_OPEN.test(name))
          this.names.addPattern(name + WILDCARD, sinks.possible | Usage.wholeValue, at.line);
      }
    }
  }

  /** Decides how much the wildcards of `name` may take: the more of the name is known, and the surer its sink, the more. */
  #addPattern(name: string, { sinks, at, isExact, hasOwnWord }: Composition): void {
    const { definite, possible } = sinks;
    // Of wildcards alone, only a pair that reaches a definite sink says anything.
    const isBare = !name.replace(WILDCARDS, '');
    if (isBare && !(definite && name.length === 2)) return;

    const isWritten = (definite & CLASS_OR_ID) !== 0;
    const hasKnownWord = hasOwnWord ? /[a-z]{2}/i.test(name) || hasWord(name) : isExact && hasWord(name);
    const hasAnyWord = hasKnownWord || hasWord(name);
    const hasPrefix = startsWithWord(name)
      ? !name.startsWith('--' + Wildcard.word)
      : isWritten && /^[a-z]{3}/i.test(name);
    let pattern = name;
    // A prefix that is surely there is reason enough for the wildcard after it to take any text.
    if (isExact && hasPrefix) pattern = name.replaceAll(Wildcard.word, WILDCARD);
    else if (!isExact && !hasOwnWord) pattern = name.replaceAll(WILDCARD, Wildcard.word);
    // A slice may end in the middle of a word, so beside a known word it takes any text.
    if ((definite && hasKnownWord) || (isExact && name.startsWith('--')))
      pattern = pattern.replaceAll(Wildcard.piece, WILDCARD);

    const mayBeInStyle = ((sinks.isStyle || sinks.isText) && hasWord(name)) || name.startsWith('--');
    if (definite || mayBeInStyle) {
      const hasWideScope = hasAnyWord || (isWritten && (!isBare || name === Wildcard.piece + Wildcard.number));
      this.#addSpellings(narrowed(pattern, hasKnownWord), definite | (hasWideScope ? Usage.wholeValue : 0), at);
    }
    if (possible && !isBare) {
      const escaped = narrowed(hasKnownWord ? pattern : narrowedForEscape(pattern), false);
      // What escapes may be a tag as well, but without a word the pattern would fit nearly every tag.
      const usage = hasAnyWord ? possible | Usage.wholeValue | (possible & Usage.attribute ? Usage.tag : 0) : possible;
      this.#addSpellings(escaped, usage, at);
    }
  }

  /** A script may turn camel case into hyphens, so such a pattern is added in both spellings. */
  #addSpellings(pattern: string, usage: number, at: FlowNode): void {
    this.names.addPattern(pattern, usage, at.line);
    if (/[a-z][A-Z]/.test(pattern)) this.names.addPattern(pattern.replace(CAMEL_CASE_BOUNDARY, '-'), usage, at.line);
  }
}
