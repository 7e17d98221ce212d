// HarfBuzz's subsetter, through the C interface that harfbuzzjs exports from WebAssembly.
//
// The subset-font package wraps the same file, and cannot be told to keep the glyph for missing characters, which some
// icon fonts draw as a question mark, nor a licence in any language but English.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { lazily } from '../../base/collections.js';

/** An address in the module's memory. Zero is none. */
type Pointer = number;

interface Subsetter {
  memory: WebAssembly.Memory;
  _initialize(): void;
  malloc(size: number): Pointer;
  free(data: Pointer): void;
  hb_blob_create(data: Pointer, length: number, mode: number, userData: Pointer, destroy: Pointer): Pointer;
  hb_blob_get_data(blob: Pointer, length: Pointer): Pointer;
  hb_blob_get_length(blob: Pointer): number;
  hb_blob_destroy(blob: Pointer): void;
  hb_face_create(blob: Pointer, index: number): Pointer;
  hb_face_reference_blob(face: Pointer): Pointer;
  hb_face_destroy(face: Pointer): void;
  hb_set_add(set: Pointer, value: number): void;
  hb_set_clear(set: Pointer): void;
  hb_set_invert(set: Pointer): void;
  hb_subset_input_create_or_fail(): Pointer;
  hb_subset_input_unicode_set(input: Pointer): Pointer;
  hb_subset_input_set(input: Pointer, which: number): Pointer;
  hb_subset_input_set_flags(input: Pointer, flags: number): void;
  hb_subset_input_destroy(input: Pointer): void;
  hb_subset_or_fail(face: Pointer, input: Pointer): Pointer;
}

// The values of hb-blob.h and hb-subset.h.
const MEMORY_MODE_WRITABLE = 2;
const SETS = { nameId: 4, nameLanguage: 5, layoutFeature: 6 };
const FLAGS = { retainGlyphIds: 0x2, legacyNames: 0x8, notdefOutline: 0x40, keepUnicodeRanges: 0x100 };

const subsetter = lazily((): Subsetter => {
  const file = createRequire(import.meta.url).resolve('harfbuzzjs/dist/harfbuzz-subset.wasm');
  const instance = new WebAssembly.Instance(new WebAssembly.Module(fs.readFileSync(file)));
  const exported = instance.exports as unknown as Subsetter;
  exported._initialize();
  return exported;
});

/**
 * Cuts a TrueType or OpenType font down to these characters and the glyphs that its rules make of them. It keeps every
 * feature, and every entry of its names, among them the copyright and the licence.
 */
export function subsetOf(font: Uint8Array, codePoints: Iterable<number>, { retainsGlyphIds = false } = {}): Buffer {
  const hb = subsetter();
  const data = hb.malloc(font.length);
  if (!data) throw new Error('it does not fit into memory');
  new Uint8Array(hb.memory.buffer).set(font, data);
  const blob = hb.hb_blob_create(data, font.length, MEMORY_MODE_WRITABLE, 0, 0);
  const face = hb.hb_face_create(blob, 0);

  const input = hb.hb_subset_input_create_or_fail();
  for (const codePoint of codePoints) hb.hb_set_add(hb.hb_subset_input_unicode_set(input), codePoint);
  for (const which of Object.values(SETS)) {
    const set = hb.hb_subset_input_set(input, which);
    hb.hb_set_clear(set);
    hb.hb_set_invert(set);
  }
  const flags = FLAGS.legacyNames | FLAGS.notdefOutline | FLAGS.keepUnicodeRanges;
  hb.hb_subset_input_set_flags(input, retainsGlyphIds ? flags | FLAGS.retainGlyphIds : flags);

  const subset = hb.hb_subset_or_fail(face, input);
  const result = subset && hb.hb_face_reference_blob(subset);
  const [start, length] = result ? [hb.hb_blob_get_data(result, 0), hb.hb_blob_get_length(result)] : [0, 0];
  const bytes = Buffer.from(hb.memory.buffer.slice(start, start + length));

  hb.hb_blob_destroy(result);
  hb.hb_face_destroy(subset);
  hb.hb_subset_input_destroy(input);
  hb.hb_face_destroy(face);
  hb.hb_blob_destroy(blob);
  hb.free(data);
  if (!length) throw new Error('its tables cannot be read');
  return bytes;
}
