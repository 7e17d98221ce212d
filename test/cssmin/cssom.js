// Compares what Chromium makes of two sheets: the same rules in the same order, and the same computed values in each.
import { withPage } from '../support/browser.js';

// The test loader wraps named functions in calls of `__name`.
const PAGE = '<!doctype html><script>const __name = (named) => named</script><body>';

/** Runs in the page. */
function differencesInPage(pairs) {
  const probe = document.body.appendChild(document.createElement('div')).appendChild(document.createElement('div'));
  probe.parentNode.style.cssText = 'display:none;--a:3px;--c:teal;--n:2';
  // What the end of a file closes is spelled out when minified.
  const dense = (text) =>
    text
      .replace(/\/\*.*?(\*\/|$)|\s/gs, '')
      .replace(/[)}"']+$/, '')
      .replace('font-weight:normal', 'font-weight:400')
      .replace('font-weight:bold', 'font-weight:700');
  const selectors = (list) => {
    const plain = list
      .replace(/\*(?=[:.#[](?!host))/g, '')
      .replace(/nth-(last-)?(child|of-type)\(1\)/g, (_, last, kind) => `${last ?? 'first-'}${kind}`);
    return [...new Set(plain.split(', '))].sort().join();
  };
  function computed(style) {
    probe.style.cssText = style.cssText;
    const values = getComputedStyle(probe);
    return [...style].map((name) => {
      const value = name.startsWith('--') ? dense(style.getPropertyValue(name)) : values.getPropertyValue(name);
      return `${name}:${value}${style.getPropertyPriority(name)}`;
    });
  }
  const isIdle = (rule) =>
    !(rule instanceof CSSLayerBlockRule || rule instanceof CSSKeyframesRule) &&
    Boolean(rule.style ?? rule.cssRules) &&
    !rule.style?.length &&
    [...(rule.cssRules ?? [])].every(isIdle);
  const flatten = (rules, depth = 0) =>
    [...rules]
      .filter((rule) => !isIdle(rule))
      .flatMap((rule) => [{ rule, depth }, ...flatten(rule.cssRules ?? [], depth + 1)]);
  function head({ rule, depth }) {
    const list = rule.selectorText ?? rule.keyText;
    if (list !== undefined) return `${depth} ${selectors(list)}`;
    return `${depth} ${dense(rule.cssRules ? rule.cssText.split('{')[0] : rule instanceof CSSNestedDeclarations ? '' : rule.cssText)}`;
  }
  function rulesOf(css) {
    const element = Object.assign(document.createElement('style'), { media: 'not all', textContent: css });
    const rules = flatten(document.head.appendChild(element).sheet.cssRules);
    element.remove();
    return rules;
  }
  return pairs.flatMap(([original, minified]) => {
    const [before, after] = [rulesOf(original), rulesOf(minified)];
    for (let index = 0; index < Math.max(before.length, after.length); index++) {
      const both = [before[index], after[index]];
      const isSameText = both[0]?.rule.style?.cssText === both[1]?.rule.style?.cssText;
      const [was, is] = both.map(
        (entry) => entry && [head(entry), !isSameText && entry.rule.style && computed(entry.rule.style)].join(' '),
      );
      if (was !== is) return [{ was, is, ...(original.length < 500 && { original, minified }) }];
    }
    return [];
  });
}

/** For each pair of an original and a minified sheet, the first rule that differs. */
export const cssomDifferences = (pairs) =>
  withPage({ 'index.html': PAGE }, (page) => page.evaluate(differencesInPage, pairs));
