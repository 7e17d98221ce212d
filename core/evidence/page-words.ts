// The names that any script is taken to make of its page, whatever it is seen to do. To detect such uses would miss some,
// and to assume them keeps few rules. `<abbr required class="tab-news">` may give the class or id `abbr` or `required`,
// and the id `tab-news` or `news`.
import type { PageIndex } from '../match/page-index.js';
import { CLASS_OR_ID, Usage, type Mention } from '../names/mentions.js';
import type { Lexicon } from '../names/vocabulary.js';
import { partsOf } from '../names/words.js';

export interface PageWords {
  /** Completes "… is ". */
  how: string;
  mentionsIn: (page: PageIndex, lexicon: Lexicon) => Mention[];
}

/** The page's names of one kind, and their parts. */
const namesAndParts =
  (kind: 'class' | 'id' | 'tag' | 'attribute', usage: number) => (page: PageIndex, lexicon: Lexicon) =>
    [...page.namesOf(kind)].flatMap((name): Mention[] => [
      { text: name, usage: usage | Usage.wholeValue, line: 0 },
      ...(/[-_\d]/.test(name) ? lexicon.piecesOf(name) : []).map((text) => ({ text, usage, line: 0 })),
    ]);

export const PAGE_WORDS: PageWords[] = [
  { how: 'a class of the page, of which a script may make an id', mentionsIn: namesAndParts('class', Usage.id) },
  { how: 'an id of the page, which a script may spell in another way', mentionsIn: namesAndParts('id', Usage.id) },
  { how: 'a tag of the page, of which a script may make a name', mentionsIn: namesAndParts('tag', CLASS_OR_ID) },
  {
    how: 'an attribute of the page, of which a script may make a name',
    mentionsIn: namesAndParts('attribute', CLASS_OR_ID),
  },
];

// The next two would keep many rules, and so count only where a script has the effect.

export const COPIED_CLASSES: PageWords = {
  how: "a class of the page, and a script copies one element's classes to another",
  mentionsIn: (page) => [...page.namesOf('class')].map((text) => ({ text, usage: Usage.class, line: 0 })),
};

export const CUT_CLASSES: PageWords = {
  how: 'a part of a class of the page, and a script cuts names up',
  mentionsIn: (page) =>
    [...page.namesOf('class')].flatMap(partsOf).map((text) => ({ text, usage: Usage.class, line: 0 })),
};
