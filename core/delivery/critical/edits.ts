// The edits that defer a page's links, and those that take them back. A link stays in the head, switched off, and the
// body gets a copy that is never shown. If the page has scripts, a small one after the copies undoes all this:
//
//   head: <style data-critical>…</style><link media="not all" data-critical-media rel="stylesheet" href="a.css">
//   body: <style data-critical>…</style><link rel="stylesheet" href="a.css" data-critical><script data-critical>…</script>
import { withoutHashesOf, type InlineCode } from '../../base/content-policy.js';
import type { Edit } from '../../base/edits.js';
import { escapeForStyle } from '../../html/raw-text.js';
import { attributeOf, type Attribute, type StartTag } from '../../html/scan.js';
import { escapeCharacter } from '../../site/encoding.js';
import type { PageSheet } from './cascade.js';
import type { Layout, PageElement } from './layout.js';
import { ADDED, isAdded, OWN_MEDIA } from './marks.js';
import { policyEdit } from './policy.js';

/** A rule such as `body > * { display: flex }` would show what is added. The ids make this one outweigh it. */
const HIDE = `[${ADDED}]:not(#_):not(#_):not(#_){display:none!important}`;

/**
 * Runs once the body's links have loaded. It switches the head's links on and takes out all that was added,
 * so that later scripts find the page as it was written, and a sheet that they add to the head still comes last.
 */
const RESTORE = [
  '(function(){',
  'function each(name,act){for(var all=document.querySelectorAll("["+name+"]"),i=0;i<all.length;i++)act(all[i],name)}',
  `function clear(){each("${ADDED}",function(e){e.parentNode.removeChild(e)})}`,
  'var late;',
  `each("${OWN_MEDIA}",function(e,name){`,
  'var media=e.getAttribute(name);e.removeAttribute(name);',
  'media?e.media=media:e.removeAttribute("media");',
  'if(!e.sheet&&!e.styleSheet)late=1});',
  'late?addEventListener("load",clear):clear()',
  '})()',
].join('');

/** What decides how a sheet is fetched and when it applies. A copy has no name or handler. */
const COPIED_ATTRIBUTE = /^(rel|href|media|type|title|disabled|charset|crossorigin|integrity|referrerpolicy|nonce)$/;

/** The attribute as the page spells it, after a space. */
const written = (text: string, attribute: Attribute | undefined) =>
  attribute ? ` ${text.slice(attribute.start, attribute.end)}` : '';

/** ASCII reads the same whatever encoding the server declares. */
const asAscii = (css: string) =>
  css.replace(/\\[\0-\x7f]|\\?([^\0-\x7f])/gu, (found, character?: string) =>
    character ? escapeCharacter(character, 'sheet') : found,
  );

/** What a `<style>` must hold to give this CSS. */
export const asStyleText = (css: string): string => escapeForStyle(asAscii(css));

const markedOpening = (open: string) => open.replace('<noscript', `$& ${ADDED}`);

function copyOf(text: string, { element: { tag, wrapper } }: PageSheet): string {
  const attributes = tag.attributes
    .filter(({ name }) => COPIED_ATTRIBUTE.test(name))
    .map((each) => written(text, each));
  const content = tag.content ? `${text.slice(tag.content.start, tag.content.end)}</style>` : '';
  const copy = `<${tag.name}${attributes.join('')} ${ADDED}>${content}`;
  return wrapper ? markedOpening(wrapper.open) + copy + wrapper.close : copy;
}

/** The link keeps its place and loads, but applies to no medium and so blocks nothing. */
function switchedOff(text: string, tag: StartTag): string {
  const media = attributeOf(tag, 'media');
  const afterName = tag.start + '<link'.length;
  if (!media) return `<link media="not all" ${OWN_MEDIA}${text.slice(afterName, tag.end)}`;
  const ownMedia = OWN_MEDIA + text.slice(media.start + 'media'.length, media.end);
  return `${text.slice(tag.start, media.start)}media="not all" ${ownMedia}${text.slice(media.end, tag.end)}`;
}

export interface Rewrite {
  /** The links that are deferred, each with the texts of the `<style>` elements that stand in for it. */
  deferred: Map<PageSheet, string[]>;
  /** The sheets that the body must hold to give the cascade that the page had. */
  repeated: PageSheet[];
  /** Where they go. */
  offset: number;
  /** Whether a script puts the page back as it was written, once the sheets are there. */
  restores: boolean;
}

/** What the page's policies must allow. A copy of one of the page's own elements is allowed as that is. */
export function inlineCodeOf({ deferred, restores }: Rewrite, { nonces }: Layout): InlineCode[] {
  const styles: InlineCode = { kind: 'style', texts: [HIDE, ...deferred.values()].flat(), nonce: nonces.style?.value };
  return restores ? [styles, { kind: 'script', texts: [RESTORE], nonce: nonces.script?.value }] : [styles];
}

export function editsFor(text: string, { deferred, repeated, offset, restores }: Rewrite, { nonces }: Layout): Edit[] {
  const added = (name: InlineCode['kind'], content: string, media?: Attribute) =>
    `<${name}${written(text, media)}${written(text, nonces[name])} ${ADDED}>${content}</${name}>`;
  const edits = [...deferred].map(([{ element }, texts]): Edit => {
    const styles = texts.map((css) => added('style', css, attributeOf(element.tag, 'media')));
    return { start: element.start, end: element.end, text: styles.join('') + switchedOff(text, element.tag) };
  });
  const copies = repeated.map((sheet) => copyOf(text, sheet));
  const inBody = [added('style', HIDE), ...copies, restores ? added('script', RESTORE) : ''];
  return [...edits, { start: offset, end: offset, text: inBody.join('') }];
}

/** With the wrapper that `copyOf` has given it. */
function removalOf(text: string, { start, end, wrapper }: PageElement): Edit {
  const [open, close] = wrapper ? [markedOpening(wrapper.open), wrapper.close] : ['', ''];
  const isWrapped = text.endsWith(open, start) && text.startsWith(close, end);
  return isWrapped ? { start: start - open.length, end: end + close.length, text: '' } : { start, end, text: '' };
}

function switchedOn(text: string, tag: StartTag): Edit[] {
  const [off, own] = [attributeOf(tag, 'media'), attributeOf(tag, OWN_MEDIA)];
  if (!off || !own) return [];
  const media = own.value ? ` media${text.slice(own.start + OWN_MEDIA.length, own.end)}` : '';
  const withSpace = ({ start, end }: Attribute) => ({ start: /\s/.test(text[start - 1]!) ? start - 1 : start, end });
  return [
    { ...withSpace(off), text: '' },
    { ...withSpace(own), text: media },
  ];
}

/** Takes back what an earlier run did to the page. `styles` are the texts that stood in for its links. */
export function undoEdits(text: string, { sheets, scripts, policies }: Layout): { edits: Edit[]; styles: string[] } {
  const added = [...sheets, ...scripts].filter(({ tag }) => isAdded(tag));
  const styles = added.flatMap(({ tag: { content }, isInHead }) =>
    content && isInHead ? text.slice(content.start, content.end) : [],
  );
  const edits = [
    ...added.map((element) => removalOf(text, element)),
    ...sheets.flatMap(({ tag }) => switchedOn(text, tag)),
    ...policies.flatMap((meta) => {
      const value = withoutHashesOf(meta.value, styles);
      return value === meta.value ? [] : policyEdit(meta, value);
    }),
  ];
  return { edits, styles };
}
