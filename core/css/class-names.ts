import { unescapeCss } from './escapes.js';
import { isKeyframes, parseCss, preludeOf, walkCss } from './parse.js';
import { splitTokens } from './tokens.js';

/** The classes that a sheet's selectors name, in the order first met. */
export function classesIn(css: string, counts: (selector: string) => boolean = () => true): Set<string> {
  const names = new Set<string>();
  walkCss(parseCss(css).nodes, (node) => {
    if (node.type === 'at-rule' && isKeyframes(node)) return false;
    if (node.type !== 'rule' && (node.type !== 'at-rule' || node.name !== 'scope')) return;
    const selector = preludeOf(css, node);
    splitTokens(counts(selector) ? selector : '').forEach((token, at, tokens) => {
      if (tokens[at - 1] === '.' && /^[a-z_\\\x80-\uffff-]/i.test(token)) names.add(unescapeCss(token));
    });
  });
  return names;
}
