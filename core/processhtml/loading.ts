// The attributes that decide when and whether a sheet or script applies, and the tags that carry them on.
import { typeOf, type AssetKind } from '../html/assets.js';
import { attributeOf, type StartTag } from '../html/scan.js';
import { quotable } from './attribute.js';

export interface PrintedAttribute {
  /** In lower case. */
  name: string;
  /** As it will stand in a tag, such as `media="print"`. */
  text: string;
}

const withValue = (name: string, value: string): PrintedAttribute => ({ name, text: `${name}="${quotable(value)}"` });

export const printAttributes = (attributes: readonly PrintedAttribute[]): string =>
  attributes.map(({ text }) => ` ${text}`).join('');

export function mediaOf(tag: StartTag): string | undefined {
  const media = attributeOf(tag, 'media')?.value.trim();
  return media && media.toLowerCase() !== 'all' ? media : undefined;
}

export const isModule = (tag: StartTag): boolean => typeOf(tag) === 'module';

/** Attributes that spell a default, or that browsers ignore, are left out. */
export function loadingOf(tag: StartTag): PrintedAttribute[] {
  const isScript = tag.name === 'script';
  const scriptFlags = attributeOf(tag, 'src') ? ['nomodule', 'defer', 'async'] : ['nomodule'];
  const flags = isScript ? scriptFlags.filter((name) => attributeOf(tag, name)) : [];
  const media = isScript ? undefined : mediaOf(tag);
  const nonce = attributeOf(tag, 'nonce')?.value;
  return [
    ...(isModule(tag) ? [withValue('type', 'module')] : []),
    ...flags.map((name) => ({ name, text: name })),
    ...(media ? [withValue('media', media)] : []),
    ...(nonce ? [withValue('nonce', nonce)] : []),
  ];
}

/** The loading attributes on which all the tags agree. */
export function sharedLoading(tags: readonly StartTag[]): PrintedAttribute[] {
  const [first = [], ...others] = tags.map(loadingOf);
  return first.filter(({ text }) => others.every((list) => list.some((other) => other.text === text)));
}

/** `url` is as it may stand in markup. */
export function linkingTag(kind: AssetKind, url: string, attributes: readonly PrintedAttribute[]): string {
  return kind === 'sheet'
    ? `<link rel="stylesheet"${printAttributes([withValue('href', url), ...attributes])}>`
    : `<script${printAttributes([withValue('src', url), ...attributes])}></script>`;
}
