import { IDENTIFIER, unescapeCss } from '../../css/escapes.js';
import { formatPlace } from '../../base/errors.js';
import type { Difference, LostRule } from '../../types.js';
import type { Mismatch } from './comparer.js';
import { isInherited } from './properties.js';
import type { Cascade, Inspector, MatchedRule } from './inspector.js';

export type Cause = Pick<Difference, 'kind' | 'message' | 'rule'>;

const NAME = new RegExp(`[.#]${IDENTIFIER}`, 'g');

const quoted = (text: string) => `'${text.replace(/['\\]/g, '\\$&')}'`;

function winnerIn(rules: MatchedRule[], property: string): MatchedRule | undefined {
  const declaring = rules.filter(({ declarations }) => declarations.has(property));
  return declaring.findLast(({ declarations }) => declarations.get(property)!.important) ?? declaring.at(-1);
}

/** The rule that gives an element its value, and how many generations up it applies. */
function sourceOf(cascade: Cascade, property: string): { rule: MatchedRule; level: number } | undefined {
  for (const [level, rules] of cascade.entries()) {
    const rule = winnerIn(rules, property);
    if (rule && rule.declarations.get(property)!.value !== 'inherit') return { rule, level };
    if (!rule && !isInherited(property)) break;
  }
  return undefined;
}

function lost(rule: LostRule, outcome: string): Cause {
  return { kind: 'lost-rule', rule, message: `${rule.selector} (${formatPlace(rule)}) ${outcome}` };
}

/** Finds the rule behind a difference, from the rules that apply to one element in both versions. */
export class Blame {
  constructor(
    readonly original: Cascade,
    readonly built: Cascade,
    readonly renames: ReadonlyMap<string, string>,
  ) {}

  /** The rule that gave the property its value, directly, by inheritance or through custom properties. */
  direct(property: string, followed = new Set<string>()): Cause | undefined {
    const source = sourceOf(this.original, property);
    if (!source || followed.has(property)) return undefined;
    followed.add(property);
    const { rule, level } = source;
    const counterparts = this.#counterpartsOf(rule, level);
    if (rule.selectors.length && !counterparts.length) return this.#removed(rule);
    if (rule.selectors.length && !counterparts.some(({ declarations }) => declarations.has(property))) {
      const keep = property.startsWith('--') ? { keep: `safelist: { variables: [${quoted(property)}] }` } : {};
      return lost({ ...this.#place(rule), ...keep }, `no longer sets ${property}`);
    }
    for (const [, name] of rule.declarations.get(property)!.value.matchAll(/var\(\s*(--[^\s,)]+)/g)) {
      const cause = this.direct(name!, followed);
      if (cause) return cause;
    }
    return undefined;
  }

  /** Any lost rule that won on the element: one property can follow from another, as a length in `em` does. */
  indirect(): Cause | undefined {
    const [own = []] = this.original;
    const wins = (rule: MatchedRule) => [...rule.declarations.keys()].some((name) => winnerIn(own, name) === rule);
    const rule = own.findLast(
      (candidate) => candidate.selectors.length && !this.#counterpartsOf(candidate, 0).length && wins(candidate),
    );
    return rule && this.#removed(rule);
  }

  /** For a rule that is still there: its value was changed, or another rule now wins. */
  overruled(property: string): Cause | undefined {
    const [before, after] = [sourceOf(this.original, property), sourceOf(this.built, property)];
    if (!after?.rule.selectors.length) return undefined;
    const winner = `${after.rule.written} (${formatPlace(after.rule)} in the built site)`;
    if (!before?.rule.selectors.length) return { kind: 'style', message: `${winner} now applies` };
    const isSameRule = this.#counterpartsOf(before.rule, before.level).includes(after.rule);
    if (!isSameRule) return lost(this.#place(before.rule), `now loses to ${winner}`);
    const [was, is] = [before, after].map(({ rule }) => rule.declarations.get(property)!.value);
    return was === is && !was!.includes('url(')
      ? undefined
      : lost(this.#place(before.rule), `gives ${property} another value`);
  }

  #removed(rule: MatchedRule): Cause {
    return lost({ ...this.#place(rule), keep: `ignore: [${quoted(rule.written)}]` }, 'no longer applies');
  }

  #place({ written, file, line }: MatchedRule): LostRule {
    return { selector: written, file, line };
  }

  /** The built rules that match by the same selector, under its new names. */
  #counterpartsOf(rule: MatchedRule, level: number): MatchedRule[] {
    const plain = (selector: string, renames?: ReadonlyMap<string, string>) =>
      selector
        .replace(NAME, (name) => renames?.get(unescapeCss(name)) ?? unescapeCss(name))
        .replace(/::?|["'\s*]/g, '');
    const wanted = new Set(rule.selectors.map((selector) => plain(selector, this.renames)));
    return (this.built[level] ?? []).filter(({ selectors }) =>
      selectors.some((selector) => wanted.has(plain(selector))),
    );
  }
}

/** The cause of a mismatch in which an animation or a font has lost its definition. */
export async function lostDefinition(
  { property, original, built }: Mismatch,
  inspector: Inspector,
): Promise<Cause | undefined> {
  const name = original.split(',').find((candidate) => candidate !== 'none' && !built.split(',').includes(candidate));
  if (name === undefined) return undefined;
  const literal = name.replace(/[^\w -]/g, '.');
  const isAnimation = property === '@keyframes';
  const pattern = isAnimation
    ? `@keyframes\\s+["']?${literal}["'\\s{]`
    : `@font-face\\s*{[^{}]*font-family\\s*:\\s*["']?${literal}`;
  const keep = isAnimation ? `safelist: { keyframes: [${quoted(name)}] }` : 'fontFace: false';
  return lost(
    { selector: `${property} ${name}`, ...(await inspector.locate(new RegExp(pattern, 'i'))), keep },
    'is gone',
  );
}
