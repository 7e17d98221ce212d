// The model of the DOM, the standard library and jQuery: which of their functions and properties are sinks, which pass
// a value on, and what they give. In `el.classList.add(name.trim())`, `trim` passes `name` on as a copy, and the argument
// of `add` is a sink for classes. These are the only function names on which the analysis depends.
import { kindOfAttribute, type AttributeKind, type AttributeKinds } from '../names/attributes.js';
import reflectedAttributes from './reflected-attributes.json' with { type: 'json' };

/** A place where a value leaves the scripts, and what it is used as there. */
export interface Sink {
  as:
    | AttributeKind
    /** A CSS selector; for jQuery, perhaps markup instead. */
    | 'query'
    | 'markup'
    | 'tag'
    /** The name of an attribute. */
    | 'attribute'
    /** The name of a property that is assigned, which on an element may write an attribute. */
    | 'property'
    | 'style'
    /** Text that is shown. */
    | 'text'
    /** An address that is fetched, or a script's. */
    | 'request'
    /** Kept or sent for another page. */
    | 'stored'
    | 'compared'
    /** Compared by `<` or the like, and so by its letters. */
    | 'ordered'
    /** Searched for in a text or a list. */
    | 'sought'
    /** A message, a storage key or the like. */
    | 'nothing'
    /** Code that we do not see, which may do anything with it. */
    | 'unknown';
  /** It is only looked up, never put on an element. */
  isLookup?: boolean;
  /** It may be no sink at all, since other objects may have a method or a property of the same name. */
  isGuess?: boolean;
}

export const UNKNOWN_SINK: Sink = { as: 'unknown' };

/** What happens to a value along one edge of the graph. */
export type Transfer =
  | 'copy'
  /** Each of its elements is copied. */
  | 'each'
  /** It is copied through a property that is matched by name alone, so it may not arrive, or arrive elsewhere too. */
  | 'byName'
  /** One of its elements, characters or properties is taken. */
  | 'element'
  /** It becomes a part of a concatenation. */
  | 'concat'
  /** Its case, padding or encoding changes. */
  | 'reformat'
  | 'substring'
  // The methods of these names.
  | 'split'
  | 'replace'
  | 'join';

const table = <Value>(...rows: [names: string, value: Value][]): ReadonlyMap<string, Value> =>
  new Map(rows.flatMap(([names, value]) => names.split(/\s+/).map((name) => [name, value] as const)));

const names = (list: string): ReadonlySet<string> => new Set(list.split(/\s+/));

/** The methods of strings, lists and promises whose result is made of their receiver. */
export const METHOD_TRANSFERS = table<Transfer>(
  ['toString valueOf filter sort toSorted reverse flat values toArray catch finally trim', 'copy'],
  ['toLowerCase toUpperCase toLocaleLowerCase trimStart trimEnd normalize padStart padEnd', 'reformat'],
  ['pop shift find findLast at get item', 'element'],
  ['slice substr substring charAt splice match matchAll', 'substring'],
  ['split', 'split'],
  ['replace replaceAll', 'replace'],
  ['join', 'join'],
);

/** The methods whose result may be a part of a text. */
export const CUTTING_METHODS = [
  'exec',
  ...[...METHOD_TRANSFERS].filter(([, transfer]) => /^(substring|split|replace)$/.test(transfer)).map(([name]) => name),
];

/** The functions whose result is made of their first argument. `.exec` is that method of any object. */
export const FUNCTION_TRANSFERS = table<Transfer>(
  ['String Set Array.from Object.freeze Promise.resolve Promise.all CSS.escape', 'copy'],
  ['encodeURI encodeURIComponent decodeURI decodeURIComponent unescape $.trim', 'reformat'],
  ['Object.values', 'element'],
  ['.exec', 'substring'],
);

/** How a function of the platform makes its result of its first argument, if it does. */
export const transferOfFirstArgument = ({ name, owner }: Callee): Transfer | undefined =>
  owner === undefined
    ? FUNCTION_TRANSFERS.get(name)
    : (FUNCTION_TRANSFERS.get(`${owner}.${name}`) ?? FUNCTION_TRANSFERS.get(`.${name}`));

/** These pass their receiver's elements to a callback, and return what that returns. */
export const MAPPING_METHODS = names('map flatMap then');

/** These pass their receiver's elements to a callback. */
export const LOOP_METHODS = names('forEach each filter some every find findLast findIndex map flatMap then');

/** These search their receiver for their first argument. */
export const SEARCH_METHODS = names(
  'indexOf lastIndexOf includes search match matchAll replace replaceAll split startsWith endsWith',
);

/** These call a function with their receiver's element as `this`. */
export const LISTENER_METHODS = names(
  'addEventListener on one bind each click dblclick change submit focus blur hover keyup keydown mouseenter mouseleave mouseover mouseout',
);

/** These take a selector, and return a jQuery object. */
export const JQUERY_TRAVERSALS = names(
  'find children parent parents parentsUntil siblings next nextAll nextUntil prev prevAll prevUntil filter not is has add addBack closest remove detach',
);

/** Methods that only a jQuery object has. */
export const JQUERY_ONLY_METHODS = names(
  'addClass removeClass toggleClass hasClass appendTo prependTo slideToggle slideUp slideDown fadeIn fadeOut fadeToggle siblings parents outerHeight outerWidth',
);

const CHAINING_METHODS =
  /^(first|last|eq|not|(add|remove|toggle)Class|(ap|pre)pendTo|insert(After|Before)|each|on|off|one|show|hide|empty|stop|(ap|pre)pend)$/;

/** Whether a call of jQuery returns some of its receiver's elements. `html(text)` does, but the getter `html()` not. */
export function returnsSameElements({ name, argumentCount }: Callee): boolean {
  if (/^(css|attr|prop|data)$/.test(name)) return argumentCount >= 2;
  if (/^(html|text|val)$/.test(name)) return argumentCount >= 1;
  return CHAINING_METHODS.test(name);
}

/** The methods and the properties that surely give an element. */
export const ELEMENT_METHODS = /^(createElement(NS)?|getElementById|querySelector|closest|cloneNode|appendChild)$/;
export const ELEMENT_PROPERTIES =
  /^(body|documentElement|parentElement|(first|last)ElementChild|(next|previous)ElementSibling)$/;

/** It starts with a capital, or with `_` or `$`, all of which sort before the small letters. */
export const mayNameConstructor = (name: string): boolean => name < 'a';

/** Methods of jQuery that many other objects have too: `set.add('name')` takes no selector. */
const COMMON_METHODS = /^(add|remove|has|filter|not|is|next|prev|load|data|text|bind|trigger)$/;

const QUERY: Sink = { as: 'query', isLookup: true };
const NOTHING: Sink = { as: 'nothing' };

// In the next three tables, the sink is the first argument.
const METHOD_SINKS = table<Sink>(
  ['querySelector querySelectorAll closest matches webkitMatchesSelector msMatchesSelector', QUERY],
  ['getElementById', { as: 'id-reference', isLookup: true }],
  ['getElementsByClassName hasClass', { as: 'classes', isLookup: true }],
  ['addClass removeClass toggleClass', { as: 'classes' }],
  ['createElement', { as: 'tag' }],
  ['setAttribute toggleAttribute', { as: 'attribute' }],
  ['getPropertyValue insertRule replaceSync', { as: 'style' }],
  ['createTextNode', { as: 'text' }],
  ['getScript getJSON sendBeacon', { as: 'request' }],
  ['postMessage', { as: 'stored' }],
  ['parseFromString createContextualFragment parseHTML setHTML setHTMLUnsafe', { as: 'markup' }],
  ['hasOwnProperty', { as: 'compared' }],
  ['test', { as: 'sought' }],
  [
    `addEventListener removeEventListener attachEvent detachEvent matchMedia getContext getElementsByTagName getAttribute
     hasAttribute removeAttribute getItem setItem removeItem`,
    NOTHING,
  ],
);

const JQUERY_METHOD_SINKS = table<Sink>(
  ['html append prepend before after replaceWith wrap wrapAll wrapInner', { as: 'markup' }],
  ['appendTo prependTo insertAfter delegate undelegate', QUERY],
  ['text', { as: 'text' }],
  ['load', { as: 'request' }],
  ['on one off bind unbind trigger triggerHandler data removeData removeAttr', NOTHING],
);

const FUNCTION_SINKS = table<Sink>(
  ['fetch importScripts Request EventSource', { as: 'request' }],
  ['alert confirm prompt', { as: 'text' }],
  ['RegExp', { as: 'sought' }],
  ['Error TypeError RangeError SyntaxError Event CustomEvent Date matchMedia isNaN Boolean addEventListener', NOTHING],
);

const PROPERTY_SINKS = table<Sink>(
  ['className', { as: 'classes' }],
  ['class', { as: 'classes', isGuess: true }],
  ['id', { as: 'id' }],
  ['htmlFor', { as: 'id-list' }],
  ['innerHTML outerHTML', { as: 'markup' }],
  ['textContent innerText nodeValue', { as: 'text' }],
  ['cssText', { as: 'style' }],
  ['cookie', { as: 'stored' }],
  ['location', { as: 'link' }],
  ['href', { as: 'link', isGuess: true }],
  ['src', { as: 'url', isGuess: true }],
);

/** The sink, if any, for the value in `owner.name = value`. */
export function sinkOfProperty(owner: string, name: string): Sink | undefined {
  if (owner === 'style') return { as: 'style' };
  if (owner === 'location') return { as: 'link', isGuess: name === 'hash' };
  if (/^(local|session)Storage$/.test(owner)) return { as: 'stored' };
  const isClass = (owner === 'classList' && name === 'value') || (owner === 'className' && name === 'baseVal');
  return isClass ? { as: 'classes' } : PROPERTY_SINKS.get(name);
}

/** A call, as far as its meaning depends on it. */
export interface Callee {
  /** The name of the method or of the global function. */
  name: string;
  /** The property or global that a method's receiver is, `$` for jQuery, or else empty. Undefined for a function. */
  owner: string | undefined;
  argumentCount: number;
  /** The first argument, if it is a constant string. */
  firstArgument(): string | undefined;
  /** It is `$(…)`. */
  isJQuery(): boolean;
  /** It is a method of a jQuery object. */
  isOnJQuery(): boolean;
}

function sinkOfAttribute(name: string | undefined, kinds: AttributeKinds): Sink {
  const attribute = name === 'className' ? 'class' : (name?.toLowerCase() ?? '');
  const kind = kindOfAttribute(attribute, kinds);
  if (kind) return { as: kind };
  if (attribute === 'style') return { as: 'style' };
  return /^(title|alt|placeholder|aria-label)$/.test(attribute) ? { as: 'text' } : UNKNOWN_SINK;
}

/** The sink for argument number `at`, counted from 0. Undefined if the function is none of the platform's or jQuery's. */
export function sinkOfArgument(callee: Callee, at: number, kinds: AttributeKinds): Sink | undefined {
  const { name, owner } = callee;
  if (callee.isJQuery()) return at === 0 ? QUERY : undefined;
  if (owner === undefined) return at === 0 ? FUNCTION_SINKS.get(name) : undefined;
  if (owner === 'console' || owner === 'Math' || (owner === 'Object' && name === 'keys')) return NOTHING;
  if (owner === 'style') return { as: 'style' };
  if (owner === 'location' || (owner === 'history' && at === 2)) return { as: 'link' };
  if (owner === 'classList')
    return at && name === 'toggle' ? NOTHING : { as: 'classes', isLookup: name === 'contains' };
  if (owner === 'document' && /^write(ln)?$/.test(name)) return { as: 'markup' };
  if (owner === '$' && at === 0 && /^(get|post|ajax)$/.test(name)) return { as: 'request' };
  if (name === 'open' && at === 1 && /^(get|post)$/i.test(callee.firstArgument() ?? '')) return { as: 'request' };
  if (SEARCH_METHODS.has(name) && at === 0) return { as: 'sought' };
  if (at === 1) {
    if (name === 'insertAdjacentHTML') return { as: 'markup' };
    if (name === 'createElementNS') return { as: 'tag' };
    if (name === 'setItem') return { as: 'stored' };
    if (name === 'setAttribute') return sinkOfAttribute(callee.firstArgument(), kinds);
  }
  // As in `dom.addClass(element, 'name')`.
  if (at > 0 && /^(add|remove|toggle)Class$/.test(name)) return { as: 'classes', isGuess: true };
  const known = at === 0 ? METHOD_SINKS.get(name) : undefined;
  if (known) return known;
  const sink = sinkOfJQueryArgument(callee, at, kinds);
  if (!sink || callee.isOnJQuery()) return sink;
  return COMMON_METHODS.test(name) ? undefined : { ...sink, isGuess: true };
}

function sinkOfJQueryArgument(callee: Callee, at: number, kinds: AttributeKinds): Sink | undefined {
  const { name, argumentCount } = callee;
  if (name === 'css') return { as: 'style' };
  if (/^(attr|prop)$/.test(name)) {
    if (at > 0) return sinkOfAttribute(callee.firstArgument(), kinds);
    if (argumentCount > 1) return { as: 'attribute' };
    // Anything but a name may be an object, whose values are written.
    return callee.firstArgument() === undefined ? undefined : NOTHING;
  }
  // As in `on('click', selector, listener)`.
  if (at > 0) return at === 1 && argumentCount > 2 && /^(on|one|off)$/.test(name) ? QUERY : undefined;
  return JQUERY_TRAVERSALS.has(name) ? QUERY : JQUERY_METHOD_SINKS.get(name);
}

/** Properties and methods that give a number. */
export const NUMBER_MEMBERS = names(
  `length index rowIndex cellIndex selectedIndex indexOf toFixed getTime getFullYear getMonth getDate getDay getHours getMinutes
   getSeconds now floor ceil round min max abs random parseInt parseFloat Number`,
);

export const BOOLEAN_MEMBERS = names(
  'contains hasClass includes test matches is checked disabled hidden selected hasAttribute',
);

/** These give text from beyond the site: from a visitor, a server or the browser. */
export const EXTERNAL_TEXT_MEMBERS =
  /^(toLocale(Date|Time)?String|to(Date|UTC)?String|format|responseText|responseJSON|response|json|parse|prompt|atob|hash|search|pathname|hostname|cookie|language|userAgent|platform)$/;

/** These give text that the page or its scripts spell. */
export const PAGE_TEXT_MEMBERS = names(
  `className classList baseVal id name type value textContent innerText innerHTML outerHTML nodeValue href src title alt lang
   tagName nodeName localName htmlFor target currentTarget data detail key typeof text selector`,
);

/** Words that no script spells, but that the platform gives through a property or a method. */
export const PLATFORM_WORDS = table(
  ['typeof', 'undefined object boolean number bigint string symbol function null array'],
  [
    'type',
    `click dblclick contextmenu mousedown mouseup mouseover mouseout mouseenter mouseleave mousemove keydown keyup keypress focus blur
     focusin focusout input change submit reset select invalid touchstart touchmove touchend pointerdown pointerup dragstart dragenter
     dragover dragleave dragend drop play pause ended load error online offline text portrait-primary landscape-primary`,
  ],
  ['readyState visibilityState', 'loading interactive complete visible hidden'],
  ['pointerType', 'mouse pen touch'],
  [
    'language languages',
    'ar bg cs da de el en es fa fi fr he hi hu id it ja ko nb nl no pl pt ro ru sv th tr uk vi zh en-us en-gb pt-br zh-cn zh-tw',
  ],
  [
    'userAgent platform',
    'win windows win32 mac macintel macintosh linux android iphone ipad ipod chrome safari firefox edge opera msie',
  ],
  [
    'toLocaleDateString toLocaleString toDateString DateTimeFormat',
    `monday tuesday wednesday thursday friday saturday sunday mon tue wed thu fri sat sun january february march april may june july
     august september october november december jan feb mar apr jun jul aug sep oct nov dec`,
  ],
);

/** The keys of the platform's objects that scripts loop over. */
export const PLATFORM_KEYS = table([
  'validity',
  'valid valueMissing typeMismatch patternMismatch tooLong tooShort rangeUnderflow rangeOverflow stepMismatch badInput customError',
]);

/**
 * The tag or attribute that a script may write by using a name: `new Image()` makes an `img`. The standards say these in
 * prose only. What their Web IDL says is in reflected-attributes.json.
 */
export const IMPLIED_NAMES = table(
  ...Object.entries(reflectedAttributes),
  ['Image', 'img'],
  ['Option', 'option'],
  ['Audio', 'audio'],
  ['innerText outerText', 'br'],
  ['insertRow', 'tr'],
  ['insertCell', 'td'],
  ['createTHead', 'thead'],
  ['createTFoot', 'tfoot'],
  ['createTBody', 'tbody'],
  ['createCaption', 'caption'],
  ['className classList', 'class'],
  ['encoding', 'enctype'],
  ['show showModal', 'open'],
);
