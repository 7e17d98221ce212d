// A parsed selector.

export interface NamePart {
  kind: 'class' | 'id' | 'tag';
  name: string;
  /** `name` in lower case. */
  folded: string;
}

export interface AttributePart {
  kind: 'attribute';
  name: string;
  folded: string;
  test: 'exists' | 'equals' | 'element' | 'start' | 'end' | 'any' | 'hyphen';
  value: string;
  ignoreCase: boolean;
}

/** The element is number `step * n + offset` among its siblings. */
export interface PositionPart {
  kind: 'position';
  step: number;
  offset: number;
  fromEnd: boolean;
  ofType: boolean;
}

export interface ListPart {
  kind: 'is' | 'not' | 'has';
  selectors: Selector[];
}

/** Anything that markup cannot decide: `:hover`, a pseudo-element, an unknown pseudo-class. */
export interface StatePart {
  kind: 'state';
  /** The tags of the elements that can be in it, if only some can. */
  tags?: RegExp;
}

export type SelectorPart = NamePart | AttributePart | PositionPart | ListPart | StatePart | { kind: 'root' | 'empty' };

export type Combinator = ' ' | '>' | '+' | '~';

export interface Compound {
  /** How it relates to the compound before it. The first one's matters only inside `:has()`. */
  combinator: Combinator;
  parts: SelectorPart[];
}

export type Selector = Compound[];
