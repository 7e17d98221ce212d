/** What a page's readable sheets hold. */
export interface Inventory {
  /** Longhands. */
  properties: string[];
  /** The selector lists of rules that are not empty, as the browser spells them. */
  selectors: string[];
  media: string[];
  keyframes: string[];
}

export function takeInventory(): Inventory {
  const [properties, selectors, media, keyframes] = [
    new Set<string>(),
    new Set<string>(),
    new Set<string>(),
    new Set<string>(),
  ];
  const pending: (CSSStyleSheet | CSSRule)[] = [...document.styleSheets, ...document.adoptedStyleSheets];
  for (let item = pending.pop(); item; item = pending.pop()) {
    if (item instanceof CSSKeyframesRule) keyframes.add(item.name);
    if (item instanceof CSSImportRule && item.styleSheet) pending.push(item.styleSheet);
    if ('media' in item) media.add(item.media.mediaText);
    if (item instanceof CSSStyleRule && (item.style.length || item.cssRules.length)) {
      selectors.add(item.selectorText);
      for (const name of item.style) properties.add(name);
    }
    try {
      if ('cssRules' in item) for (const rule of item.cssRules) pending.push(rule);
    } catch {
      // A sheet from another origin does not show its rules.
    }
  }
  return { properties: [...properties], selectors: [...selectors], media: [...media], keyframes: [...keyframes] };
}
