// Reports the classes and ids that a sheet mentions, for renaming: in selectors, but also in `url(#id)`, `@scope`,
// `@supports selector()` and the like. Whatever else looks like `.x` or `#x` is reported as a word, which pins the name.
import valueParser from 'postcss-value-parser';
import { unescapeCss } from './escapes.js';
import { keptBy, KeptRanges } from './keep-comments.js';
import {
  holdsOnlyDeclarations,
  isKeyframes,
  parseCss,
  preludeOf,
  valueOf,
  type AtRule,
  type CssNode,
} from './parse.js';
import { Usage, WILDCARD } from '../names/mentions.js';
import { regExp } from '../names/patterns.js';
import { decoded, frozen, reportSigned, reportWords, NameRole, shifted, type Reporter } from '../names/findings.js';
import { kindOfAttribute, readUrl, type AttributeKinds } from '../names/attributes.js';
import { CSS_ESCAPES, readSelector } from './selector-names.js';

const URL_OR_WILDCARD = regExp('i')`url\(|${WILDCARD}`;
const HOLDS_SELECTORS = /^(scope|custom-selector|nest)$/;
/** Their preludes have dots that start no class. */
const HOLDS_NO_NAMES = /^(media|layer|container|charset|namespace|(-moz-)?document|page|property|font-[\w-]+)$/;
/**
 * Declarations mention a name only with one of these. Leaving the others unparsed saves 60 of 220 ms of CPU time for the
 * 20 sheets that come with Bootstrap and Font Awesome (medians of 7 alternating runs).
 */
const MAY_HOLD_NAMES = /(?:url|element|attr|expression)\(|(?<!\()--|nav-|composes/i;

/** Finds the classes and ids that a sheet mentions. */
export function readSheetNames(text: string, report: Reporter, kinds: AttributeKinds): void {
  const ranges = new KeptRanges();

  function visit(nodes: CssNode[], outer: Reporter, holdsSelectors: boolean): void {
    let keepsNext = false;
    for (const node of nodes) {
      if (node.type === 'comment') {
        const kept = directiveIn(node);
        if (kept === 'start' || kept === 'end') ranges.pass(kept);
        else keepsNext ||= kept === 'next';
        continue;
      }
      const isFlatRule = node.type === 'rule' && holdsOnlyDeclarations(node);
      // What a comment shields from purging has names that come from elsewhere.
      const isKept =
        keepsNext ||
        ranges.isInside ||
        (!isFlatRule && 'children' in node && node.children?.some((child) => directiveIn(child) === 'current'));
      const to = isKept ? frozen(report, 'comment') : outer;
      keepsNext = false;
      if (node.type === 'declaration') {
        const value = valueOf(text, node);
        readValue(value, shifted(to, node.valueStart), kinds);
        // A script may take a selector from a custom property, and the others hold one.
        if (/^(--|nav-|composes$)/.test(node.name))
          reportSigned(value.split(URL_OR_WILDCARD, 1)[0]!, shifted(to, node.valueStart), 'unclear');
      } else if (node.type === 'rule') {
        if (holdsSelectors) readSelector(preludeOf(text, node), NameRole.styled, shifted(to, node.start), kinds);
        if (!isFlatRule || MAY_HOLD_NAMES.test(text.slice(node.preludeEnd, node.end))) visit(node.children, to, true);
      } else if (node.type === 'at-rule') {
        readPrelude(node, preludeOf(text, node), shifted(to, node.preludeStart), kinds);
        visit(node.children ?? [], node.name === 'font-face' ? frozen(to, 'unclear') : to, !isKeyframes(node));
      } else reportSigned(text.slice(node.start, node.end), shifted(to, node.start), 'unclear');
    }
  }

  const directiveIn = (node: CssNode) => node.type === 'comment' && keptBy(text.slice(node.start, node.end));

  visit(parseCss(text).nodes, report, true);
}

function readPrelude(node: AtRule, prelude: string, report: Reporter, kinds: AttributeKinds): void {
  if (HOLDS_SELECTORS.test(node.name)) return readSelector(prelude, NameRole.styled, report, kinds);
  if (node.name === 'apply') return reportWords(prelude, report, 'unclear', Usage.class);
  if (node.name !== 'supports' && node.name !== 'import') {
    if (!HOLDS_NO_NAMES.test(node.name)) reportSigned(prelude, report, 'unclear');
    return;
  }
  eachFunction(prelude, (name, inside, start) => {
    if (name === 'selector') readSelector(inside, NameRole.styled, shifted(report, start), kinds);
    return name !== 'selector';
  });
}

/** Reads the value of a declaration, or of a `style` or presentation attribute. */
export function readValue(value: string, report: Reporter, kinds: AttributeKinds): void {
  if (!/#|attr\(|expression\(/i.test(value) || !value.includes('(')) return;
  eachFunction(value, (name, inside, start) => {
    const to = shifted(report, start);
    if (name === 'url') {
      const [, before = '', quote = ''] = /^(\s*(["']?))/.exec(inside) ?? [];
      const written = inside.trimEnd().slice(before.length, quote ? -1 : undefined);
      const url = unescapeCss(written);
      readUrl(url, NameRole.referenced, decoded(shifted(to, before.length), written, url, CSS_ESCAPES));
    } else if (name === 'element' || name === '-moz-element') readSelector(inside, NameRole.referenced, to, kinds);
    else if (name === 'expression') reportWords(inside, to, 'string');
    else if (name === 'attr') {
      const kind = kindOfAttribute(/[\w-]*/.exec(inside.trim().toLowerCase())![0], kinds);
      const usage = kind === 'classes' ? Usage.class : Usage.id;
      if (kind && kind !== 'link' && kind !== 'url')
        to({ is: 'words', form: 'name', text: WILDCARD, usage, source: 'read-back', start: 0, end: 0 });
    } else return true;
    return false;
  });
}

/** `visit` gets each function's name and the text between its brackets, and says whether to look inside. */
function eachFunction(text: string, visit: (name: string, inside: string, start: number) => boolean): void {
  for (const pending = valueParser(text).nodes.reverse(); pending.length;) {
    const node = pending.pop()!;
    if (node.type !== 'function') continue;
    const start = node.sourceIndex + node.value.length + 1;
    const inside = text.slice(start, node.sourceEndIndex - (node.unclosed ? 0 : 1));
    if (visit(node.value.toLowerCase(), inside, start))
      for (const child of node.nodes.toReversed()) pending.push(child);
  }
}
