// The edits that defer a page's links. Where no script could notice, a link simply moves into the body. Otherwise it
// stays in the head, switched off, the body gets a copy, and a small script after the copies undoes all this:
//
//   head: <style data-critical>…</style><link media="not all" data-critical-media rel="stylesheet" href="a.css">
//   body: <link rel="stylesheet" href="a.css" data-critical><script data-critical>…</script>
import type { Edit } from '../../base/edits.js';
import { escapeForStyle } from '../../html/raw-text.js';
import { attributeOf, type Attribute, type StartTag } from '../../html/scan.js';
import { escapeCharacter } from '../../site/encoding.js';
import type { PageSheet } from './cascade.js';

/** Marks what the script takes out again. */
const ADDED = 'data-critical';
/** Holds the `media` of a link that is switched off. */
const OWN_MEDIA = 'data-critical-media';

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
const COPIED_ATTRIBUTE = /^(rel|href|media|type|title|disabled|charset|crossorigin|integrity|referrerpolicy)$/;

/** The attribute as the page spells it, after a space. */
const written = (text: string, attribute: Attribute | undefined) =>
  attribute ? ` ${text.slice(attribute.start, attribute.end)}` : '';

/** ASCII reads the same whatever encoding the server declares. */
const asAscii = (css: string) =>
  css.replace(/\\[\0-\x7f]|\\?([^\0-\x7f])/gu, (found, character?: string) =>
    character ? escapeCharacter(character, 'sheet') : found,
  );

function copyOf(text: string, { element: { tag, wrapper } }: PageSheet, mark: string): string {
  const attributes = tag.attributes
    .filter(({ name }) => COPIED_ATTRIBUTE.test(name))
    .map((each) => written(text, each));
  const content = tag.content ? `${text.slice(tag.content.start, tag.content.end)}</style>` : '';
  const copy = `<${tag.name}${attributes.join('')}${mark}>${content}`;
  return wrapper ? wrapper.open.replace('<noscript', `$&${mark}`) + copy + wrapper.close : copy;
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
  /** The links that are deferred, each with the CSS that stands in for it. */
  deferred: Map<PageSheet, string[]>;
  /** The sheets that the body must hold to give the cascade that the page had. */
  repeated: PageSheet[];
  /** Where they go. */
  offset: number;
  /** Whether a script puts the page back as it was written, once the sheets are there. */
  restores: boolean;
}

export function editsFor(text: string, { deferred, repeated, offset, restores }: Rewrite): Edit[] {
  const mark = restores ? ` ${ADDED}` : '';
  const edits = [...deferred].map(([{ element }, texts]): Edit => {
    const media = written(text, attributeOf(element.tag, 'media'));
    const styles = texts.map((css) => `<style${media}${mark}>${escapeForStyle(asAscii(css))}</style>`).join('');
    return { start: element.start, end: element.end, text: styles + (restores ? switchedOff(text, element.tag) : '') };
  });
  const copies = repeated.map((sheet) =>
    !restores && deferred.has(sheet) ? text.slice(sheet.element.start, sheet.element.end) : copyOf(text, sheet, mark),
  );
  const script = restores ? `<script${mark}>${RESTORE}</script>` : '';
  return [...edits, { start: offset, end: offset, text: copies.join('') + script }];
}
