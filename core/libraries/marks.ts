// Notices the libraries in a script by their marks: strings and property names, which survive minifiers and bundlers.
// A mark is weaker evidence than a recognised release, so the script is still read.
import { BOOTSTRAP_COMPONENTS } from './models/bootstrap.js';
import type { LibraryId } from './models/index.js';

/** A component's data key as a whole string, its own click handler, or a tip's template. Not `shown.bs.modal`. */
const BOOTSTRAP_COMPONENT = new RegExp(
  [
    String.raw`["'\x60]\.?bs\.(?:${BOOTSTRAP_COMPONENTS})["'\x60]`,
    String.raw`\.bs\.(?:${BOOTSTRAP_COMPONENTS})\.data-api`,
    String.raw`class=\\?"(?:tooltip-inner|popover-body)`,
  ].join('|'),
);
const ONLY_IN_BOOTSTRAP_3 = ['bs.affix', 'popover-title', '.TRANSITION_DURATION'];

/** A library shows when all the marks of one of its rows do. */
const MARKS: [LibraryId, ...string[]][] = [
  ['angularjs', 'ng-pristine', '$rootScope'],
  ['angularjs-animate', '$$animateCssDriver'],
  ['angularjs-animate', 'ngAnimate', '$$ngAnimateState'],
  ['modernizr', 'Modernizr', 'no-js'],
  ['modernizr', 'Modernizr', 'addTest'],
  ['module-loader', 'data-requiremodule'],
  ['module-loader', 'seajs', 'data-main'],
  ['module-loader', 'seajs', 'seajsnode'],
  ['module-loader', 'systemjs-importmap'],
  ['module-loader', 'SystemJS', 'registerDynamic'],
  ['module-loader', 'steal', 'stealconfig'],
  ['module-loader', 'steal', 'stealPath'],
  ['react-transitions', 'getClassNames', 'onEntering'],
  ['react-transitions', 'transitionName', 'componentWillEnter'],
  ['vue', 'enterActiveClass', 'leaveActiveClass'],
];

function bootstrapsMarkedIn(text: string): LibraryId[] {
  const has = (mark: string) => text.includes(mark);
  const isModern = has('jQueryInterface');
  const definesPlugins = isModern || (has('.noConflict') && has('.Constructor'));
  if (!definesPlugins || !BOOTSTRAP_COMPONENT.test(text)) return [];
  const is5 = isModern && /\bjQueryInterface/.test(text);
  const found: LibraryId[] = [];
  if (!isModern || ONLY_IN_BOOTSTRAP_3.some(has)) found.push('bootstrap3');
  // The first previews of 5 are started by the attributes of 4.
  if (has('_jQueryInterface') || (is5 && has('[data-toggle='))) found.push('bootstrap4');
  if (is5) found.push('bootstrap5');
  return found;
}

/** The libraries that show in a bundle or an edited copy. Their models add to what reading the script finds. */
export function librariesMarkedIn(text: string): string[] {
  const marked = MARKS.filter(([, ...marks]) => marks.every((mark) => text.includes(mark)));
  return [...new Set([...bootstrapsMarkedIn(text), ...marked.map(([id]) => id)])];
}
