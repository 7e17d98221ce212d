// Decodes a file as a browser would, and encodes it again so that every byte that no task has edited stays as it was.
import { isAscii, isUtf8 } from 'node:buffer';
import type { FileKind } from './kinds.js';
import { onDemand } from '../base/on-demand.js';

export interface Encoding {
  /** A WHATWG name in lower case. */
  name: string;
  bom: boolean;
  /** False when the name is a guess from the bytes. */
  declared: boolean;
}

export const UTF8: Encoding = { name: 'utf-8', bom: false, declared: false };

const BOMS: [string, Buffer][] = [
  ['utf-8', Buffer.from([0xef, 0xbb, 0xbf])],
  ['utf-16le', Buffer.from([0xff, 0xfe])],
  ['utf-16be', Buffer.from([0xfe, 0xff])],
];

/** One valid character of several bytes. It is matched against bytes read as Latin-1. */
const UTF8_SEQUENCE =
  /[\xc2-\xdf][\x80-\xbf]|(?:\xe0[\xa0-\xbf]|[\xe1-\xec\xee\xef][\x80-\xbf]|\xed[\x80-\x9f])[\x80-\xbf]|(?:\xf0[\x90-\xbf]|[\xf1-\xf3][\x80-\xbf]|\xf4[\x80-\x8f])[\x80-\xbf]{2}/;

// A byte that the encoding cannot explain is carried as the lone surrogate U+DC00 + byte, and written back as it was.
const CARRIED_BYTE = /((?<![\ud800-\udbff])[\udc80-\udcff])/;
const carry = (byte: number) => String.fromCharCode(0xdc00 + byte);

/** The WHATWG name for a label such as `latin1`, if browsers know it. */
export function encodingNamed(label: string): string | undefined {
  try {
    return new TextDecoder(label).encoding;
  } catch {
    return undefined;
  }
}

function declaredIn(bytes: Buffer, kind: FileKind): string | undefined {
  const head = bytes.toString('latin1', 0, 4096);
  if (kind === 'sheet') return /^@charset "([^"]*)";/.exec(head)?.[1];
  if (kind === 'script' || kind === 'other') return undefined;
  const xmlLabel = /^<\?xml[^>]*encoding=["']([\w-]+)/.exec(head)?.[1];
  const labels = [...head.matchAll(/<meta[^<>]*charset\s*=\s*["']?\s*([\w:.-]+)/gi)];
  if (!labels.length) return xmlLabel;
  // The sniffer is slow to load, and has nothing to decide when every declaration says UTF-8.
  if (labels.every(([, label]) => /^utf-?8$/i.test(label!))) return 'utf-8';
  // It reads 1024 bytes, while browsers also honour a later declaration.
  return onDemand.encodingSniffer()(bytes, { defaultEncoding: labels[0]![1] });
}

/** What a file that declares no encoding takes from the one that loads it. */
export const handedDown = ({ name, declared }: Encoding): string | undefined => (declared ? name : undefined);

/** Decides as a browser does: byte order mark, own declaration, then the encoding of the page that loads the file. */
export function detectEncoding(bytes: Buffer, kind: FileKind, inherited?: string): Encoding {
  const marked = BOMS.find(([, bom]) => bom.equals(bytes.subarray(0, bom.length)));
  if (marked) return { name: marked[0], bom: true, declared: true };
  const label = declaredIn(bytes, kind) ?? inherited;
  const declared = label === undefined ? undefined : encodingNamed(label);
  if (declared && !declared.startsWith('utf-') && onDemand.iconv().encodingExists(declared)) {
    return { name: declared, bom: false, declared: true };
  }
  if (isUtf8(bytes) || UTF8_SEQUENCE.test(bytes.toString('latin1')))
    return { ...UTF8, declared: declared !== undefined };
  return { name: 'windows-1252', bom: false, declared: false };
}

export function decode(bytes: Buffer, { name, bom }: Encoding): string {
  if (!bom && isAscii(bytes)) return bytes.toString('latin1');
  if (name === 'utf-8') return decodeUtf8(bom ? bytes.subarray(3) : bytes);
  const text = onDemand.iconv().decode(bytes, name);
  const isSingleByte = text.length === bytes.length;
  return isSingleByte ? text.replace(/\ufffd/g, (_, at: number) => carry(bytes[at]!)) : text;
}

function decodeUtf8(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  return bytes
    .toString('latin1')
    .replace(new RegExp(`${UTF8_SEQUENCE.source}|[\\x80-\\xff]`, 'g'), (sequence) =>
      sequence.length > 1 ? Buffer.from(sequence, 'latin1').toString() : carry(sequence.charCodeAt(0)),
    );
}

/** How a language spells a character that its file's encoding lacks. */
export function escapeCharacter(character: string, kind: FileKind): string {
  const hex = character.codePointAt(0)!.toString(16);
  if (kind === 'sheet') return `\\${hex} `;
  if (kind !== 'script' && kind !== 'other') return `&#x${hex};`;
  return character.replace(/[^]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** Rewrites the characters that `encoding` cannot hold as escapes of the language. */
export function escapeUnencodable(text: string, { name }: Encoding, kind: FileKind): string {
  if (name.startsWith('utf-')) return text;
  const iconv = onDemand.iconv();
  return text.replace(/[^\0-\x7f\udc80-\udcff]/gu, (character) =>
    character !== '\ufffd' && iconv.decode(iconv.encode(character, name), name) === character
      ? character
      : escapeCharacter(character, kind),
  );
}

export function encode(text: string, encoding: Encoding, kind: FileKind): Buffer {
  const { name, bom } = encoding;
  if (name.startsWith('utf-16')) return onDemand.iconv().encode(text, name, { addBOM: bom });
  const pieces = escapeUnencodable(bom ? `\ufeff${text}` : text, encoding, kind).split(CARRIED_BYTE);
  const parts = pieces.map((piece, index) => {
    if (index % 2) return Buffer.of(piece.charCodeAt(0) - 0xdc00);
    return name === 'utf-8' ? Buffer.from(piece) : onDemand.iconv().encode(piece, name);
  });
  return parts.length === 1 ? parts[0]! : Buffer.concat(parts);
}
