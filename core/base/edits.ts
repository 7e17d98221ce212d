import { onDemand } from './on-demand.js';
import type { SourceMap } from './source-maps.js';

export interface Range {
  start: number;
  end: number;
}

/** Replaces a range of the original text. Edits of one text never overlap; an empty range inserts. */
export interface Edit extends Range {
  text: string;
}

const inOrder = (edits: readonly Edit[]) => edits.toSorted((a, b) => a.start - b.start || a.end - b.end);

export function applyEdits(text: string, edits: readonly Edit[]): string {
  let result = '';
  let at = 0;
  for (const edit of inOrder(edits)) {
    if (edit.start < at) throw new Error(`overlapping edits at offset ${edit.start}`);
    result += text.slice(at, edit.start) + edit.text;
    at = edit.end;
  }
  return result + text.slice(at);
}

/** The map from the edited text back to `text`, which is the contents of `source`. */
export function mapEdits(text: string, edits: readonly Edit[], source: string): SourceMap {
  const { default: MagicString } = onDemand.magicString();
  const editor = new MagicString(text);
  for (const edit of inOrder(edits)) {
    if (edit.start === edit.end) editor.appendLeft(edit.start, edit.text);
    else if (edit.text) editor.update(edit.start, edit.end, edit.text);
    else editor.remove(edit.start, edit.end);
  }
  const { mappings, names } = editor.generateMap({ hires: 'boundary' });
  return { version: 3, sources: [source], sourcesContent: [text], names, mappings };
}
