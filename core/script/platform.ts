// What the functions and properties of the platform and of jQuery do with a value.
import { kindOfAttribute, type AttributeKind, type AttributeKinds } from '../names/attributes.js';

/** What a value is used as at one place. */
export interface Use {
  as:
    | AttributeKind
    /** A CSS selector; for jQuery, perhaps markup instead. */
    | 'query'
    | 'markup'
    | 'tag'
    /** The name of an attribute. */
    | 'attribute'
    | 'style'
    | 'text'
    /** An address that is fetched, or a script's. */
    | 'request'
    /** Kept or sent for another page. */
    | 'stored'
    | 'compared'
    /** Searched for in a text or a list. */
    | 'sought'
    /** A message, a storage key or the like. */
    | 'nothing'
    | 'unknown';
  /** It is only looked up, never put on an element. */
  isLookup?: boolean;
  /** Other objects may have a method or a property of the same name. */
  isGuess?: boolean;
}

export const UNKNOWN: Use = { as: 'unknown' };

/** How a value gets from one place to the next. By `name`, it may not arrive there, or arrive elsewhere too. */
export type Way = 'copy' | 'each' | 'name' | 'element' | 'join' | 'respell' | 'cut' | 'split' | 'replace' | 'glue';

const table = <Value>(...rows: [names: string, value: Value][]): ReadonlyMap<string, Value> =>
  new Map(rows.flatMap(([names, value]) => names.split(/\s+/).map((name) => [name, value] as const)));

const names = (list: string): ReadonlySet<string> => new Set(list.split(/\s+/));

/** The methods of strings, lists and promises whose result is made of their receiver. */
export const RESULTS = table<Way>(
  ['toString valueOf filter sort toSorted reverse flat values toArray catch finally trim', 'copy'],
  ['toLowerCase toUpperCase toLocaleLowerCase trimStart trimEnd normalize padStart padEnd', 'respell'],
  ['pop shift find findLast at get item', 'element'],
  ['slice substr substring charAt splice match matchAll', 'cut'],
  ['split', 'split'],
  ['replace replaceAll', 'replace'],
  ['join', 'glue'],
);

/** The functions whose result is made of their first argument. */
export const FUNCTIONS = table<Way>(
  ['String Set Array.from Object.freeze Promise.resolve Promise.all CSS.escape', 'copy'],
  ['encodeURI encodeURIComponent decodeURI decodeURIComponent unescape $.trim', 'respell'],
  ['Object.values', 'element'],
  ['.exec', 'cut'],
);

/** These hand their receiver's elements to a function; with `true`, they return what it returns. */
export const LOOPS = table(
  ['forEach each filter some every find findLast findIndex', false],
  ['map flatMap then', true],
);

export const SEARCHES = names(
  'indexOf lastIndexOf includes search match matchAll replace replaceAll split startsWith endsWith',
);

export const LISTENS = names(
  'addEventListener on one bind each click dblclick change submit focus blur hover keyup keydown mouseenter mouseleave mouseover mouseout',
);

export const TRAVERSALS = names(
  'find children parent parents parentsUntil siblings next nextAll nextUntil prev prevAll prevUntil filter not is has add addBack closest remove detach',
);

/** Methods that only a jQuery object has. */
export const ONLY_JQUERY = names(
  'addClass removeClass toggleClass hasClass appendTo prependTo slideToggle slideUp slideDown fadeIn fadeOut fadeToggle siblings parents outerHeight outerWidth',
);

/** Methods that return some of their receiver's elements; those after `append` do so only when given an argument. */
export const SAME_ELEMENTS =
  /^(first|last|eq|not|(add|remove|toggle)Class|(ap|pre)pendTo|insert(After|Before)|each|on|off|one|show|hide|empty|stop|(ap|pre)pend|html|text|val|css|attr|prop|data)$/;

const QUERY: Use = { as: 'query', isLookup: true };
const NOTHING: Use = { as: 'nothing' };

const FIRST_ARGUMENTS = table<Use>(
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

const JQUERY_ARGUMENTS = table<Use>(
  ['html append prepend before after replaceWith wrap wrapAll wrapInner', { as: 'markup' }],
  ['appendTo prependTo insertAfter delegate undelegate', QUERY],
  ['text', { as: 'text' }],
  ['load', { as: 'request' }],
  ['on one off bind unbind trigger triggerHandler data removeData removeAttr', NOTHING],
);

const GLOBAL_FUNCTIONS = table<Use>(
  ['fetch importScripts Request EventSource', { as: 'request' }],
  ['alert confirm prompt', { as: 'text' }],
  ['RegExp', { as: 'sought' }],
  ['Error TypeError RangeError SyntaxError Event CustomEvent Date matchMedia isNaN Boolean addEventListener', NOTHING],
);

const PROPERTIES = table<Use>(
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

/** The use of the value in `owner.name = value`. */
export function useOfStored(owner: string, name: string): Use | undefined {
  if (owner === 'style') return { as: 'style' };
  if (owner === 'location') return { as: 'link', isGuess: name === 'hash' };
  if (/^(local|session)Storage$/.test(owner)) return { as: 'stored' };
  const isClass = (owner === 'classList' && name === 'value') || (owner === 'className' && name === 'baseVal');
  return isClass ? { as: 'classes' } : PROPERTIES.get(name);
}

/** A call, as far as its meaning depends on it. */
export interface Callee {
  /** The name of the method or of the global function. */
  name: string;
  /** For a method, the name of the property or global that its receiver is, or else nothing. `$` for jQuery itself. */
  owner: string | undefined;
  count: number;
  /** The first argument, if it is known. */
  first(): string | undefined;
  isJQuery(): boolean;
  isOnJQuery(): boolean;
}

function useOfAttribute(name: string | undefined, kinds: AttributeKinds): Use {
  const attribute = name === 'className' ? 'class' : (name?.toLowerCase() ?? '');
  const kind = kindOfAttribute(attribute, kinds);
  if (kind) return { as: kind };
  if (attribute === 'style') return { as: 'style' };
  return /^(title|alt|placeholder|aria-label)$/.test(attribute) ? { as: 'text' } : UNKNOWN;
}

/** Undefined if the function is none of the platform's or jQuery's. */
export function useOfArgument(callee: Callee, at: number, kinds: AttributeKinds): Use | undefined {
  const { name, owner, count } = callee;
  if (callee.isJQuery()) return at === 0 ? QUERY : undefined;
  if (owner === undefined) return at === 0 ? GLOBAL_FUNCTIONS.get(name) : undefined;
  if (owner === 'console' || owner === 'Math' || (owner === 'Object' && name === 'keys')) return NOTHING;
  if (owner === 'style') return { as: 'style' };
  if (owner === 'location' || (owner === 'history' && at === 2)) return { as: 'link' };
  if (owner === 'classList')
    return at && name === 'toggle' ? NOTHING : { as: 'classes', isLookup: name === 'contains' };
  if (owner === 'document' && /^write(ln)?$/.test(name)) return { as: 'markup' };
  if (owner === '$' && at === 0 && /^(get|post|ajax)$/.test(name)) return { as: 'request' };
  if (name === 'open' && at === 1 && /^(get|post)$/i.test(callee.first() ?? '')) return { as: 'request' };
  if (SEARCHES.has(name) && at === 0) return { as: 'sought' };
  if (at === 1) {
    if (name === 'insertAdjacentHTML') return { as: 'markup' };
    if (name === 'createElementNS') return { as: 'tag' };
    if (name === 'setItem') return { as: 'stored' };
    if (name === 'setAttribute') return useOfAttribute(callee.first(), kinds);
  }
  // As in `dom.addClass(element, 'name')`.
  if (at > 0 && /^(add|remove|toggle)Class$/.test(name)) return { as: 'classes', isGuess: true };
  const known = at === 0 ? FIRST_ARGUMENTS.get(name) : undefined;
  if (known) return known;
  const use = useOfJQueryArgument(callee, at, count, kinds);
  // `set.add('name')` is no selector.
  const isCommon = /^(add|remove|has|filter|not|is|next|prev|load|data|text|bind|trigger)$/.test(name);
  return !use || callee.isOnJQuery() ? use : isCommon ? undefined : { ...use, isGuess: true };
}

function useOfJQueryArgument(callee: Callee, at: number, count: number, kinds: AttributeKinds): Use | undefined {
  const { name } = callee;
  if (name === 'css') return { as: 'style' };
  if (/^(attr|prop)$/.test(name))
    return at ? useOfAttribute(callee.first(), kinds) : count > 1 ? { as: 'attribute' } : NOTHING;
  if (at > 0) return at === 1 && count > 2 && /^(on|one|off)$/.test(name) ? QUERY : undefined;
  return TRAVERSALS.has(name) ? QUERY : JQUERY_ARGUMENTS.get(name);
}

/** Properties and methods that give a number. */
export const NUMBERS = names(
  `length index rowIndex cellIndex selectedIndex indexOf toFixed getTime getFullYear getMonth getDate getDay getHours getMinutes
   getSeconds now floor ceil round min max abs random parseInt parseFloat Number`,
);

export const BOOLEANS = names(
  'contains hasClass includes test matches is checked disabled hidden selected hasAttribute',
);

/** These give text from beyond the site: from a visitor, a server or the browser. */
export const FROM_OUTSIDE =
  /^(toLocale(Date|Time)?String|to(Date|UTC)?String|format|responseText|responseJSON|response|json|parse|prompt|atob|hash|search|pathname|hostname|cookie|language|userAgent|platform)$/;

/** These give text that the page or its scripts spell. */
export const FROM_PAGE = names(
  `className classList baseVal id name type value textContent innerText innerHTML outerHTML nodeValue href src title alt lang
   tagName nodeName localName htmlFor target currentTarget data detail key typeof text selector`,
);

/** Words that the platform hands out through a property or a method. */
export const HANDED_OUT = table(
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
export const LISTED_KEYS = table([
  'validity',
  'valid valueMissing typeMismatch patternMismatch tooLong tooShort rangeUnderflow rangeOverflow stepMismatch badInput customError',
]);

/** What a script writes by using a name, without spelling it. */
export const IMPLIED = table(
  ['Image', 'img'],
  ['Option', 'option'],
  ['Audio', 'audio'],
  ['insertRow', 'tr'],
  ['insertCell', 'td'],
  ['createTHead', 'thead'],
  ['createTFoot', 'tfoot'],
  ['createTBody', 'tbody'],
  ['createCaption', 'caption'],
  ['htmlFor', 'for'],
  ['defaultChecked', 'checked'],
  ['defaultSelected', 'selected'],
  ['defaultValue', 'value'],
  ['className classList', 'class'],
  ['showModal', 'open'],
);
