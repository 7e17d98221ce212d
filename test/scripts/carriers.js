// How a value travels. Each entry gets an expression, `next`, which turns an expression into the rest of the program,
// and the site. What goes to `next` has no side effect and no `this`, so that it may stand anywhere, and twice.

/** Carry any value, by ways that a static tracer can be expected to follow. */
export const PLAIN_CARRIERS = {
  variable: (value, next) => `const held = ${value}; ${next('held')}`,
  reassignment: (value, next) => `var current = null; if (innerWidth) current = ${value}; ${next('current')}`,
  fallback: (value, next) => `var either = ${value} || null; ${next('either')}`,
  parameter: (value, next) => `function apply(count, given) { ${next('given')} } apply(1, ${value});`,
  'default value': (value, next) => `function begin(preset = ${value}) { ${next('preset')} } begin();`,
  return: (value, next) => `function produce() { return ${value}; } ${next('produce()')}`,
  closure: (value, next) =>
    `const remember = (kept) => () => kept; const recall = remember(${value}); ${next('recall()')}`,
  property: (value, next) => `var options = { size: 1, choice: ${value} }; ${next('options.choice')}`,
  array: (value, next) => `var list = [${value}]; ${next('list[0]')}`,
  'object destructuring': (value, next) => `const { part: taken } = { part: ${value} }; ${next('taken')}`,
  'array destructuring': (value, next) => `const [, second] = [0, ${value}]; ${next('second')}`,
};

/** Carry any value, by ways for which "unknown" is a fair answer. */
export const INDIRECT_CARRIERS = {
  callback: (value, next) =>
    `function supply(receive) { receive(${value}); } supply(function (received) { ${next('received')} });`,
  'forEach callback': (value, next) => `[${value}].forEach((each) => { ${next('each')} });`,
  'map and filter': (value, next) => next(`[{ entry: ${value} }].filter(Boolean).map((row) => row.entry)[0]`),
  reduce: (value, next) => next(`[${value}].reduce((sum, one) => ({ ...sum, last: one }), {}).last`),
  'for-of': (value, next) => `for (const member of new Set([${value}])) { ${next('member')} }`,
  'push and pop': (value, next) => `var queue = []; queue.push(${value}); var popped = queue.pop(); ${next('popped')}`,
  'nested property set later': (value, next) =>
    `var app = { view: {} }; var alias = app.view; alias.mode = ${value}; ${next('app.view.mode')}`,
  'computed property': (value, next) =>
    `var slots = {}, slot = 'k' + innerWidth; slots[slot] = ${value}; ${next('slots.k300')}`,
  'object changed by a function': (value, next) =>
    `function fill(into) { into.filled = ${value}; } var blank = {}; fill(blank); ${next('blank.filled')}`,
  'Object.assign': (value, next) =>
    `var merged = Object.assign({}, { skin: null }, { skin: ${value} }); ${next('merged.skin')}`,
  'jQuery extend': (value, next) =>
    `var extended = $.extend({ skin: null }, { skin: ${value} }); ${next('extended.skin')}`,
  'jQuery each': (value, next) => `$.each([${value}], function (position, listed) { ${next('listed')} });`,
  'jQuery plugin': (value, next) =>
    `$.fn.decorate = function (setup) { ${next('setup.style')} }; $(document).decorate({ style: ${value} });`,
  'object spread': (value, next) =>
    `const base = { tone: ${value} }, copy = { size: 1, ...base }; ${next('copy.tone')}`,
  'spread and rest': (value, next) => `function gather(head, ...rest) { ${next('rest[0]')} } gather(...[0, ${value}]);`,
  'destructured parameter': (value, next) =>
    `function render({ props: { variant = null } }) { ${next('variant')} } render({ props: { variant: ${value} } });`,
  arguments: (value, next) =>
    `function variadic() { var argument = arguments[1]; ${next('argument')} } variadic.apply(null, [0, ${value}]);`,
  'call and bind': (value, next) =>
    `function unbound(bound) { ${next('bound')} } unbound.bind(null, ${value}).call(null);`,
  recursion: (value, next) =>
    `function descend(depth, carried) { return depth ? descend(depth - 1, carried) : carried; } ${next(`descend(2, ${value})`)}`,
  'class field': (value, next) =>
    `class Card { #look = ${value}; get look() { return this.#look; } } ${next('new Card().look')}`,
  'class method': (value, next) =>
    `class View { constructor(model) { this.model = model; } } class Row extends View { draw() { const drawn = this.model; ${next('drawn')} } } new Row(${value}).draw();`,
  prototype: (value, next) =>
    `function Widget(skin) { this.skin = skin; } Widget.prototype.show = function () { var widget = this; ${next('widget.skin')} }; new Widget(${value}).show();`,
  setter: (value, next) => `var store = { set mode(assigned) { ${next('assigned')} } }; store.mode = ${value};`,
  'table of functions': (value, next) =>
    `var actions = { k300: function (payload) { ${next('payload')} } }; actions['k' + innerWidth](${value});`,
  Map: (value, next) => `const registry = new Map(); registry.set(1, ${value}); ${next('registry.get(1)')}`,
  promise: (value, next) => `new Promise((resolve) => resolve(${value})).then((resolved) => { ${next('resolved')} });`,
  await: (value, next) => `(async () => { const awaited = await (async () => ${value})(); ${next('awaited')} })();`,
  generator: (value, next) => `function* stream() { yield ${value}; } ${next('stream().next().value')}`,
  'timer argument': (value, next) => `setTimeout(function (delayed) { ${next('delayed')} }, 0, ${value});`,
  'throw and catch': (value, next) => `try { throw { reason: ${value} }; } catch (thrown) { ${next('thrown.reason')} }`,
  'custom event': (value, next) =>
    `addEventListener('told', (told) => { ${next('told.detail')} }); dispatchEvent(new CustomEvent('told', { detail: ${value} }));`,
  'event emitter': (value, next) =>
    `var bus = { all: [], on(listener) { this.all.push(listener); }, emit(news) { this.all.forEach((listener) => listener(news)); } }; bus.on((heard) => { ${next('heard')} }); bus.emit(${value});`,
  'tagged template': (value, next) =>
    `const tag = (strings, ...wildcards) => wildcards[0]; ${next(`tag\`a\${${value}}b\``)}`,
  'property of an element': (value, next) => `document.body.expando = ${value}; ${next('document.body.expando')}`,
  'global of the window': (value, next) => `window.sharedValue = ${value}; ${next('sharedValue')}`,
  'function called showError': (value, next) =>
    `function showError(problem) { ${next('problem')} } showError(${value});`,
  'method called log': (value, next) => `var journal = { log(line) { ${next('line')} } }; journal.log(${value});`,
  'helper in another script': (value, next, site) => {
    site.script('helpers.js', 'var Helpers = { pass: function (anything, to) { to(anything); } };');
    return `Helpers.pass(${value}, function (passed) { ${next('passed')} });`;
  },
  'module table of a bundle': (value, next) =>
    `var modules = { 7: (exported) => { exported.A = ${value}; } }; function load(number) { var exported = {}; modules[number](exported); return exported; } ${next('load(7).A')}`,
};

/** Carry only text. */
export const TEXT_CARRIERS = {
  'key of an object': (value, next) => next(`Object.keys({ [${value}]: true })[0]`),
  'JSON round trip': (value, next) => next(`JSON.parse(JSON.stringify({ sent: ${value} })).sent`),
  'join and split': (value, next) => next(`['one', ${value}].join(',').split(',')[1]`),
  'through storage': (value, next) =>
    `sessionStorage.setItem('memo', ${value}); ${next(`sessionStorage.getItem('memo')`)}`,
  'through an attribute': (value, next) =>
    `document.body.dataset.memo = ${value}; ${next(`document.body.getAttribute('data-memo')`)}`,
};

const capital = (word) => word[0].toUpperCase() + word.slice(1);
const camel = ([first, ...rest]) => first + rest.map(capital).join('');
const kebab = (words) => words.join('-');

/** The source spells the name's words as `spell` does, and `undo` makes them lower case with hyphens. */
export const RESPELLINGS = {
  'lower case': { spell: (words) => kebab(words).toUpperCase(), undo: (value) => `${value}.toLowerCase()` },
  'label to slug': {
    spell: (words) => words.map(capital).join(' '),
    undo: (value) => `${value}.toLowerCase().replace(/\\s+/g, '-')`,
  },
  'constant to kebab': {
    spell: (words) => words.join('_').toUpperCase(),
    undo: (value) => `${value}.toLowerCase().replaceAll('_', '-')`,
  },
  'split and join': { spell: (words) => words.join('_'), undo: (value) => `${value}.split('_').join('-')` },
  'dots to hyphens': { spell: (words) => words.join('.'), undo: (value) => `${value}.replace(/[^a-z]+/g, '-')` },
  'camel to kebab': {
    spell: camel,
    undo: (value) => `${value}.replace(/[A-Z]/g, (letter) => '-' + letter.toLowerCase())`,
  },
  'Pascal to kebab': {
    spell: (words) => capital(camel(words)),
    undo: (value) => `${value}.replace(/([a-z])([A-Z])/g, '$1-$2').toLowerCase()`,
  },
  'slice off a prefix': { spell: (words) => `tab-${kebab(words)}`, undo: (value) => `${value}.slice(4)` },
  'replace a suffix': { spell: (words) => `${kebab(words)}-link`, undo: (value) => `${value}.replace('-link', '')` },
  'split off a prefix': { spell: (words) => `show__${kebab(words)}`, undo: (value) => `${value}.split('__')[1]` },
  'selector to name': { spell: (words) => `.${kebab(words)}`, undo: (value) => `${value}.substring(1)` },
  'last word of a sentence': { spell: (words) => `Now ${kebab(words)}`, undo: (value) => `${value}.match(/\\S+$/)[0]` },
};

/** Make another name of the value. `name` says which. */
export const COMPOSITIONS = {
  prefix: { name: (word) => `is-${word}`, write: (value, next) => next(`('is-' + ${value})`) },
  'prefix with no separator': { name: (word) => `step${word}`, write: (value, next) => next(`('step' + ${value})`) },
  suffix: { name: (word) => `${word}-mode`, write: (value, next) => next(`(${value} + '-mode')`) },
  'template with both': {
    name: (word) => `has-${word}-edge`,
    write: (value, next) => next(`\`has-\${${value}}-edge\``),
  },
  'prefix in a constant': {
    name: (word) => `ui-${word}`,
    write: (value, next) => `var NAMESPACE = 'ui', PREFIX = NAMESPACE + '-'; ${next(`(PREFIX + ${value})`)}`,
  },
  'prefix in another script': {
    name: (word) => `kit-${word}`,
    write: (value, next, site) => {
      site.script('kit.js', `var Kit = { prefix: 'kit', name: function (end) { return this.prefix + '-' + end; } };`);
      return next(`Kit.name(${value})`);
    },
  },
  'second word': {
    name: (word) => `panel-${word}`,
    write: (value, next) =>
      `function pair(left, right) { return left + '-' + right; } ${next(`pair('panel', ${value})`)}`,
  },
  'BEM helper': {
    name: (word) => `menu__row--${word}`,
    write: (value, next) =>
      `const bem = (block) => (element, modifier) => \`\${block}__\${element}--\${modifier}\`; ${next(`bem('menu')('row', ${value})`)}`,
  },
  '+=': {
    name: (word) => `note-${word}`,
    write: (value, next) => `var grown = 'note'; grown += '-'; grown += ${value}; ${next('grown')}`,
  },
  join: { name: (word) => `grid-${word}-wide`, write: (value, next) => next(`['grid', ${value}, 'wide'].join('-')`) },
  'push and join': {
    name: (word) => `chip_${word}`,
    write: (value, next) => `var pieces = ['chip']; pieces.push(${value}); ${next(`pieces.join('_')`)}`,
  },
  concat: { name: (word) => `icon-${word}`, write: (value, next) => next(`'icon-'.concat(${value})`) },
  'placeholder replaced': {
    name: (word) => `theme-${word}`,
    write: (value, next) => next(`'theme-{name}'.replace('{name}', ${value})`),
  },
  'format helper': {
    name: (word) => `size-${word}`,
    write: (value, next) =>
      `function format(pattern, filler) { return pattern.replace(/%s/g, () => filler); } ${next(`format('size-%s', ${value})`)}`,
  },
  'upper case': { name: (word) => word.toUpperCase(), write: (value, next) => next(`String(${value}).toUpperCase()`) },
  'kebab to camel': {
    name: (word) => camel(word.split('-')),
    write: (value, next) => next(`String(${value}).replace(/-(.)/g, (all, letter) => letter.toUpperCase())`),
  },
};
