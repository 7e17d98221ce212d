// The wording of reasons.
import type { WordOrigin } from '../evidence/word-list.js';
import type { Unread } from '../graph/index.js';
import type { Mention } from '../names/mentions.js';
import { showPattern } from '../names/patterns.js';
import type { Reason } from '../types.js';
import type { StemOwner } from '../evidence/page-matcher.js';
import type { Override } from '../uncss/selector-uses.js';
import type { RuleVerdict } from '../uncss/survivors.js';

export const UNUSED: Reason = { kind: 'unused', message: 'nothing can match it on any page that loads its sheet' };
export const REFERENCED: Reason = { kind: 'referenced', message: 'a kept rule refers to it' };
export const UNREFERENCED: Reason = { kind: 'unused', message: 'nothing that is kept refers to it' };

export const keptByOption = (option: string): Reason => ({ kind: 'option', message: `kept by the option "${option}"` });

const unsure = (message: string): Reason => ({ kind: 'unsure', message });

/** For a selector whose evidence is gone: it was in a file too large to be held, which has since changed on disk. */
export const USED = unsure('a page can use it');

/** For what is decided without any page's evidence. */
export const REASON_FOR: Record<Override | NonNullable<RuleVerdict['cause']>, Reason> = {
  comment: { kind: 'comment', message: 'kept by a comment in the sheet' },
  ignore: keptByOption('ignore'),
  safelist: keptByOption('safelist'),
  blocklist: { kind: 'option', message: 'removed by the option "blocklist"' },
  unreadable: unsure('the selector is invalid or not understood'),
  'late-statement': unsure(
    'without it, a later @import, @namespace or @charset that browsers ignore would take effect',
  ),
  'nested-rule': unsure('nested rules take their meaning and specificity from the whole list'),
  'unreadable-list': unsure('its list holds a selector that is not understood'),
  'rejected-list': unsure('a browser that rejects it ignores the whole rule, and would not without it'),
};

/** `subject` is the name that the word or pattern stands for, as in `.open`. */
export function reasonFromMention(origin: WordOrigin, { text, line }: Mention, subject: string): Reason {
  const { kind, how, file, lineOffset } = origin;
  const pattern = showPattern(text);
  const place = file === undefined ? {} : { file, line: line + lineOffset };
  if (pattern === text || kind === 'library') return { kind, message: `${subject} is ${how}`, subject, ...place };
  return { kind: 'pattern', message: `${subject} fits "${pattern}", which is ${how}`, subject: pattern, ...place };
}

export function reasonFromStem(owner: StemOwner): Reason {
  if (owner.type === 'library')
    return { kind: 'library', message: `it may be printed by ${owner.name}`, ...owner.place };
  const { url, file, line } = owner.script;
  return { ...unsure(`it may belong to ${url}, which was not read`), file, line };
}

export const reasonFromUnreadSheet = ({ url, file, line }: Unread): Reason => ({
  ...unsure(`${url} was not read and may refer to it`),
  file,
  line,
});
