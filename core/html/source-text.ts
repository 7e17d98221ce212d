// Reads a file that may print markup, whatever its language: every word may be a name. No parser knows all these
// languages, so this goes by lines and patterns. In Rails, `stylesheet_link_tag "admin"` gives its words, and the file
// `admin.css`.
import { wordPressPrefixes } from '../libraries/hosts.js';
import { frontMatterOf } from '../site/front-matter.js';
import { WILDCARD, Usage, CLASS_OR_ID, type Mention, type Mentions } from '../names/mentions.js';
import { MentionCollector, SourcedCollector } from '../names/words.js';
import { namedFiles } from '../site/references.js';
import { withOpenEnds } from './templates.js';

/** `prose` mentions files without loading them. `styles`, such as Sass, print no markup but depend on its names. */
export type SourceLanguage = 'code' | 'prose' | 'styles';

export interface SourceFacts {
  words: Mentions;
  /** Patterns for the names that a host makes from what the file declares. */
  derived: Mention[];
  /** What it may call, which may start a library's component. */
  calls: string[];
  /** The paths that it spells, and those that it hands to a helper without their extension. */
  files: string[];
  /** The packages whose scripts it asks a helper for. */
  packages: string[];
  /** It has a tool put scripts together, in a way that we do not follow. */
  bundlesScripts: boolean;
}

/** The rest of a helper's name, and then its list of strings or symbols, with or without parentheses. */
const ARGUMENTS = String.raw`\w{0,20}(?:\.\w+)?(?:\(\s*\[?|[ \t]+)((?:["':][\w./~-]+["']?[\s,]*){1,20})`;
const SHEET_HELPER = new RegExp(`(?:style|css)${ARGUMENTS}`, 'gi');
const SCRIPT_HELPER = new RegExp(`(?:script|js|\\bpin)${ARGUMENTS}`, 'gi');
/** Sprockets' `//= require jquery`, and Django's `{% bootstrap_javascript %}`. */
const PACKAGE = /^\s*(?:\/\/|#)=\s*require\s+([\w-]+)|\{%\s*(bootstrap)_javascript/gm;
/** The helpers of Rails, ASP.NET, Laravel, Django and Hugo that load scripts which a tool has put together. */
const BUNDLER =
  /javascript_(include|pack|importmap)_tag|Scripts\.Render|@vite|vite_\w+_tag|_script_tags|render_bundle|js\.Build/;
/** What loads a file even in prose: a tag's address of a sheet or script, and template code. */
const ADDRESS = /\b(?:src|href)=["']?[^\s"'>]+\.(?:css|m?js)\b|\{[{%][^{}]*/g;

const argumentsOf = (text: string, helper: RegExp): string[] =>
  [...text.matchAll(helper)]
    .flatMap(([, list]) => list!.match(/[\w./-]+/g) ?? [])
    .filter((name) => !/\.(css|js)$/.test(name));

/** The part of the text that can load or call something. */
function codeIn(text: string, language: SourceLanguage): string {
  if (language === 'prose') return frontMatterOf(text) + (text.match(ADDRESS) ?? []).join(' ');
  return language === 'code' ? text : '';
}

const lineOf = (text: string, word: string): number =>
  text.slice(0, Math.max(text.indexOf(word), 0)).split('\n').length;

export function readSourceText(text: string, language: SourceLanguage): SourceFacts {
  const words = new SourcedCollector();
  text.split('\n').forEach((written, at) => {
    // The words of a string must stand apart from the escapes beside them.
    const line = withOpenEnds(written).replace(/\\[nrt]|\\(?=["'/])/g, ' ');
    if (language === 'styles') {
      words.from('style').addWords(line, 0, at + 1);
      for (const name of line.match(/[.#][^\s,{:>+~()]+/g) ?? [])
        words.from('unclear').addLooseText(name, CLASS_OR_ID, at + 1);
      // `&-title` goes on with the name around it.
      for (const end of line.match(/(?<=&)[\w-]+/g) ?? [])
        words.from('unclear').addNames(WILDCARD + end, CLASS_OR_ID, at + 1);
    } else words.from('template').addLooseText(line, Usage.anyName, at + 1);
  });
  const code = codeIn(text, language);
  const prefixes = wordPressPrefixes(code);
  const derived = new MentionCollector();
  for (const prefix of prefixes.classes) derived.addNames(`${prefix}-${WILDCARD}`, Usage.class, lineOf(text, prefix));
  for (const prefix of prefixes.ids) derived.addNames(`${prefix}-${WILDCARD}`, Usage.id, lineOf(text, prefix));
  const scripts = argumentsOf(code, SCRIPT_HELPER);
  const files = [
    // `~/` is the web root in ASP.NET.
    ...namedFiles(code.replaceAll('\\/', '/').replaceAll('~/', '/')),
    ...argumentsOf(code, SHEET_HELPER).map((name) => `${name}.css`),
    ...scripts.map((name) => `${name}.js`),
  ];
  // A substring keeps its whole text alive, and these outlive the text.
  return {
    words: words.mentions,
    derived: derived.mentions,
    ...structuredClone({
      calls: [...new Set(code.match(/(?<![\w$])[\w$]+(?=\s?[(.])/g))],
      files: [...new Set(files)],
      packages: [...scripts, ...[...code.matchAll(PACKAGE)].map((found) => found[1] ?? found[2]!)],
    }),
    bundlesScripts: BUNDLER.test(code),
  };
}
