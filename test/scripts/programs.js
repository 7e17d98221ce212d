// Composes programs from the tables. A program is `{ parts, site, minifier, renames }`; the build must rename at least
// one of the names in `renames`.
import { LOADER, MODULE_SITES } from './amd.js';
import { COMPOSITIONS, INDIRECT_CARRIERS, PLAIN_CARRIERS, RESPELLINGS, TEXT_CARRIERS } from './carriers.js';
import { Chooser } from './chooser.js';
import { NAMES_ON_ELEMENTS } from './element-names.js';
import { HARMLESS, LOOKUPS, USES } from './lookups.js';
import { MOVES } from './moves.js';
import { FINISH, Site, UNRELATED } from './site.js';
import { SOURCES } from './sources.js';
import { SOURCES_OF_WHOLE_TEXTS, WHOLE_TEXTS } from './whole-texts.js';
import { WRITERS } from './writers.js';

const WORDS = [
  'amber',
  'birch',
  'coral',
  'dune',
  'ember',
  'fjord',
  'grove',
  'heron',
  'ivory',
  'lilac',
  'moss',
  'otter',
];

const FRAMES = {
  'top level': (code) => code,
  'function called at once': (code) => `(function () { 'use strict'; ${code} })();`,
  DOMContentLoaded: (code) => `document.addEventListener('DOMContentLoaded', () => { ${code} });`,
  'in the page': (code, site) => ((site.form = 'inline'), code),
  'in a module': (code, site) => ((site.form = 'module'), code),
};

/** The statements that take `value` through `carriers` to `end`. */
const carry = (value, [first, ...rest], end, site) =>
  first ? first(value, (carried) => carry(carried, rest, end, site), site) : end(value);

function finish(site, code, frame = FRAMES['top level']) {
  const start = `var box = document.querySelector('section'), out = document.querySelector('output');`;
  site.code = frame(`${start} ${code}`, site);
  return site;
}

const namesOf = (parts) => parts.map(({ name }) => name);
const entriesOf = (parts) => parts.map(({ entry }) => entry);
const fits = ({ accepts }, text) => accepts?.test(text) ?? true;

/** A source, a respelling and a composition that can bring a name to `place`. The last two may be absent. */
function chooseName(choose, sources, place) {
  if (place.spell) {
    const name = choose.oneOf(WORDS);
    return { source: choose.oneOf(choose.ranked(SOURCES_OF_WHOLE_TEXTS)), text: place.spell(name), name };
  }
  for (;;) {
    for (const source of choose.ranked(sources)) {
      const word = source.entry.word ?? place.word;
      const words = word ? [word] : [choose.oneOf(WORDS.slice(0, 6)), choose.oneOf(WORDS.slice(6))];
      const [respelling] = !source.entry.word && choose.random() < 0.35 ? choose.ranked(RESPELLINGS) : [];
      const [composition] = choose.random() < 0.45 || /\d/.test(word ?? '') ? choose.ranked(COMPOSITIONS) : [];
      if (!respelling && !word && (source.entry.accepts || choose.random() < 0.4)) words.pop();

      const text = respelling?.entry.spell(words) ?? words.join('-');
      const name = composition?.entry.name(words.join('-')) ?? words.join('-');
      const isPossible =
        fits(source.entry, text) && fits(place, name) && name === (place.word ?? name) && /^\D/.test(name);
      if (isPossible) return { source, respelling, composition, text, name };
    }
  }
}

/** A search for an unknown class may rightly pin every class, as may a class read off an unknown element. Ids likewise. */
function namesToRename(searches, readsNames) {
  if (searches && readsNames) return [];
  return searches || readsNames ? [UNRELATED.className, UNRELATED.id] : [UNRELATED.className];
}

function nameProgram(choose) {
  const [place] = choose.take({ ...WRITERS, ...LOOKUPS, ...USES, ...WHOLE_TEXTS });
  const needsLetters = place.name in USES;
  const sources = needsLetters ? NAMES_ON_ELEMENTS : { ...SOURCES, ...(choose.random() < 0.5 && NAMES_ON_ELEMENTS) };
  const { source, respelling, composition, text, name } = chooseName(choose, sources, place.entry);
  choose.use([source, respelling, composition].filter(Boolean));

  const steps = [];
  if (respelling) steps.push({ name: respelling.name, entry: (value, next) => next(respelling.entry.undo(value)) });
  if (composition) steps.push({ name: composition.name, entry: composition.entry.write });
  for (const carrier of choose.take(
    { ...PLAIN_CARRIERS, ...INDIRECT_CARRIERS, ...TEXT_CARRIERS },
    choose.oneOf([0, 1, 1, 1, 2, 3]),
  ))
    steps.splice(Math.floor(choose.random() * (steps.length + 1)), 0, carrier);

  const site = new Site();
  // One mention that serves two ends must not be rewritten for the sake of one.
  const isPrinted = !needsLetters && choose.random() < 0.2;
  const end = (value) =>
    `${place.entry(value, name, site)} ${isPrinted ? `out.textContent += ${value}; ` : ''}${FINISH}`;
  const code = source.entry(text, (value) => carry(value, entriesOf(steps), end, site), site);
  // A name that the markup has too is safe from the purger, and more tempting for the renamer.
  if (place.name in WRITERS && choose.random() < 0.2) site.header(`<aside class="${name}"></aside>`);
  const [frame] = choose.take(FRAMES);
  return {
    parts: namesOf([source, ...steps, place, frame]),
    site: finish(site, code, frame.entry),
    minifier: choose.oneOf(['terser', 'esbuild', 'esbuild for ES2016']),
    renames: namesToRename(place.name in LOOKUPS || place.name in WHOLE_TEXTS, source.name in NAMES_ON_ELEMENTS),
  };
}

function moveProgram(carriers, move, minifier) {
  const site = new Site();
  site.header('<p class="parcel wrapped">Hello</p>');
  site.section('<hr>');
  site.rule('.parcel');
  // No script spells these two names, so only a move can bring them together.
  const elsewhere = `.${UNRELATED.className} .wrapped`;
  site.styles('section .parcel');
  site.mustStay.push(elsewhere);
  const end = (parcel) => `${move.entry(parcel)} ${FINISH}`;
  const code = `var parcel = document.querySelector('.parcel'); ${carry('parcel', entriesOf(carriers), end, site)}`;
  return {
    parts: [...namesOf(carriers), move.name],
    site: finish(site, code),
    minifier,
    renames: namesToRename(false, true),
  };
}

/** `count` results of `make`; with no count, as many as it takes to use every entry of `tables`. */
function repeat({ seed, count }, tables, make) {
  const choose = new Chooser(seed);
  const made = [];
  while (count ? made.length < count : !choose.hasUsed(tables)) made.push(make(choose));
  return made;
}

export function namePrograms(settings) {
  const carriers = [PLAIN_CARRIERS, INDIRECT_CARRIERS, TEXT_CARRIERS, RESPELLINGS, COMPOSITIONS];
  return repeat(settings, [SOURCES, NAMES_ON_ELEMENTS, ...carriers, WRITERS, LOOKUPS, USES, WHOLE_TEXTS], nameProgram);
}

export const movePrograms = (settings) =>
  repeat(settings, [MOVES], (choose) =>
    moveProgram(
      choose.take({ ...PLAIN_CARRIERS, ...INDIRECT_CARRIERS }),
      choose.take(MOVES)[0],
      choose.oneOf(['terser', 'esbuild']),
    ),
  );

/** Each gives `level-3` in a frame 300 pixels wide. No reader can know the number. */
const FAMILIES = {
  "'level-' + n": (next) => next(`('level-' + innerWidth / 100)`),
  'template with a number': (next) => next('`level-${innerWidth / 100}`'),
  'joined with a number': (next) => next(`['level', innerWidth / 100].join('-')`),
  "a + '-' + b": (next) => `function both(a, b) { return a + '-' + b; } ${next(`both('level', innerWidth / 100)`)}`,
};

function familyPair(choose) {
  const [family] = choose.take(FAMILIES);
  const carriers = choose.take(PLAIN_CARRIERS, choose.oneOf([1, 2]));
  const [writer] = choose.use([choose.ranked(WRITERS).find(({ entry }) => !entry.word && fits(entry, 'level-3'))]);
  const [harmless] = choose.take(HARMLESS);
  const minifier = choose.oneOf(['terser', 'esbuild']);
  return [writer, harmless].map((place) => {
    const site = new Site();
    const end = (value) => `${place.entry(value, 'level-3', site)} ${FINISH}`;
    const code = family.entry((value) => carry(value, entriesOf(carriers), end, site));
    if (place === harmless) site.mustGo.push('.level-3', '.level-8', '#level-3');
    else if (site.rules[0].selector.includes('level-3'))
      site.mustStay.push(site.rules[0].selector.replace('level-3', 'level-8'));
    return {
      parts: namesOf([family, ...carriers, place]),
      site: finish(site, code),
      minifier,
      renames: [UNRELATED.className],
    };
  });
}

const modulePair = ([name, make]) =>
  [true, false].map((wanted) => {
    const site = new Site();
    const { module, files } = make(wanted, FINISH);
    site.script('require.js', LOADER, ' data-main="js/start"');
    site.file(module, `define([], function () { document.querySelector('section').className = 'lightbox'; });`);
    for (const [file, text] of Object.entries(files)) site.file(file, text);
    if (wanted) site.styles('.lightbox');
    else site.mustGo.push('.lightbox');
    return {
      parts: ['AMD', name, wanted ? 'required' : 'not required'],
      site,
      minifier: 'terser',
      renames: [UNRELATED.className],
    };
  });

/** Pairs of programs that differ in one thing: the first needs a rule, and the second gives no reason to keep it. */
export const narrowingPairs = (settings) => [
  ...repeat(settings, [FAMILIES, PLAIN_CARRIERS, HARMLESS], familyPair),
  ...Object.entries(MODULE_SITES).map(modulePair),
];
