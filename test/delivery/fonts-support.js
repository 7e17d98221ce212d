// Small icon fonts, made for the tests, and sites that use them.
import fs from 'node:fs';
import path from 'node:path';
import fontverter from 'fontverter';
import svg2ttf from 'svg2ttf';
import { build } from '../../core/index.ts';
import { makeFolder, projectRoot, readText } from '../support/folders.js';

export const FIRST_ICON = 0xe000;
export const ICON_COUNT = 200;
export const hex = (codePoint) => codePoint.toString(16);
export const icon = (number) => String.fromCodePoint(FIRST_ICON + number);

/** An outline that no other number has, and that does not compress to nothing. */
function outline(number) {
  let state = number + 1;
  const next = () => (state = (state * 48271) % 2147483647) % 900;
  return `M${Array.from({ length: 16 }, () => `${next()} ${next()}`).join('L')}Z`;
}

/** A TrueType font with a space, `count` icons, and a further glyph for each text in `more`: a character or a ligature. */
export function makeFont({ count = ICON_COUNT, more = [], seed = 0 } = {}) {
  const texts = [...Array.from({ length: count }, (_, number) => icon(number)), ...more];
  const spelled = (text) => Array.from(text, (character) => `&#x${hex(character.codePointAt(0))};`).join('');
  const glyphs = texts.map(
    (text, at) => `<glyph glyph-name="g${at}" unicode="${spelled(text)}" d="${outline(seed + at)}"/>`,
  );
  const svg = `<svg xmlns="http://www.w3.org/2000/svg"><font id="test" horiz-adv-x="1000">
    <font-face font-family="test" units-per-em="1000" ascent="1100" descent="-400"/>
    <missing-glyph horiz-adv-x="1000" d="${outline(9999)}"/>
    <glyph glyph-name="space" unicode=" " horiz-adv-x="700" d=""/>${glyphs.join('')}</font></svg>`;
  return Buffer.from(svg2ttf(svg, { ts: 0, copyright: 'Copyright of the test', url: 'https://example.com/' }).buffer);
}

export const convert = (font, format) => fontverter.convert(font, format);

function tablesOf(font) {
  return Array.from({ length: font.readUInt16BE(4) }, (_, at) => {
    const record = font.subarray(12 + 16 * at);
    const start = record.readUInt32BE(8);
    return [record.toString('latin1', 0, 4), font.subarray(start, start + record.readUInt32BE(12))];
  });
}

export const tableOf = (font, tag) => Buffer.from(new Map(tablesOf(font)).get(tag));

/** The font with one more table, or with another in place of one. */
export function withTable(font, tag, bytes) {
  const tables = [...new Map([...tablesOf(font), [tag, bytes]])].sort(([a], [b]) => (a < b ? -1 : 1));
  const directory = Buffer.alloc(12 + 16 * tables.length);
  font.copy(directory, 0, 0, 12);
  directory.writeUInt16BE(tables.length, 4);
  let offset = directory.length;
  const padded = tables.map(([name, table], at) => {
    directory.write(name, 12 + 16 * at, 'latin1');
    directory.writeUInt32BE(offset, 20 + 16 * at);
    directory.writeUInt32BE(table.length, 24 + 16 * at);
    const whole = Buffer.concat([table], Math.ceil(table.length / 4) * 4);
    offset += whole.length;
    return whole;
  });
  return Buffer.concat([directory, ...padded]);
}

export const FONT = makeFont();
export const FACE = '@font-face{font-family:icons;src:url(../fonts/icons.ttf)}';
export const RULES =
  '.i{font-family:icons;font-style:normal}' +
  Array.from({ length: ICON_COUNT }, (_, n) => `.i${n}::before{content:"\\${hex(FIRST_ICON + n)}"}`).join('');

export const icons = (...numbers) => numbers.map((number) => `<i class="i i${number}"></i>`).join('');
export const page = (body, head = '') =>
  `<!doctype html><html><head><meta charset="utf-8">${head}<link rel="stylesheet" href="css/site.css"></head><body>${body}</body></html>`;

export const siteWith = (files = {}) => ({
  'index.html': page(icons(1, 2)),
  'css/site.css': FACE + RULES,
  'fonts/icons.ttf': FONT,
  ...files,
});

export const packageBytes = (file) => fs.readFileSync(path.join(projectRoot, 'node_modules', file));

/** Builds a site. `read` gives the text of a built file. */
export async function subset(files, options = {}) {
  const [root, dest] = [makeFolder(files), makeFolder()];
  const result = await build({ root, dest, subsetFonts: true, cache: false, ...options });
  return { root, dest, result, font: result.fonts?.[0], read: (name) => readText(dest, name) };
}
