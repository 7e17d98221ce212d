import { UsageError } from '../../core/base/errors.js';
import { formatWithOriginal } from '../../core/explain/format.js';
import { why } from '../../core/jobs/why.js';
import type { Decision, NameDecision, Place, Reason } from '../../core/types.js';
import { defineCommand } from '../command.js';
import { siteFlags, siteOptions } from '../site-flags.js';

const MOST_SHOWN = 30;

const because = (reason: Place & Pick<Reason, 'message' | 'original'>) =>
  `  ${reason.message}${reason.file ? ` (${formatWithOriginal(reason)})` : ''}`;

function describeDecision({ type, text, kept, reason, file, line, original }: Decision): string {
  const subject = type === 'selector' || type === 'property' ? text.replace(/\s+/g, ' ') : `@${type} ${text}`;
  return `${kept ? 'kept' : 'removed'}: ${subject} (${formatWithOriginal({ file, line, original })})\n${because(reason)}`;
}

function describeName({ type, name, renamedTo, pin, uses }: NameDecision): string {
  const sign = type === 'id' ? '#' : '.';
  if (pin) return `pinned: ${sign}${name}\n${because(pin)}`;
  return `renamed: ${sign}${name} to ${sign}${renamedTo}\n  every mention of it (${uses}) is understood and rewritten`;
}

export const command = defineCommand({
  usage: `Usage: winnowcss why SELECTOR SITE [options]

Says whether a build keeps or removes a selector, and on what evidence. With --selectors it also says whether
its names are renamed or pinned. Nothing is written. Exit status 1 means that the site has no such selector.`,
  flags: {
    ...siteFlags,
    all: { help: `List more than ${MOST_SHOWN} selectors` },
    json: { help: 'Print the result as JSON' },
  },
  async run(flags, [selector, ...inputs]) {
    if (!selector?.trim()) throw new UsageError('why takes a selector and a site: winnowcss why ".menu" SITE');
    const { decisions, names } = await why(selector, await siteOptions(flags, inputs));
    const shown = flags.all ? decisions : decisions.slice(0, MOST_SHOWN);
    const lines = [...names.map(describeName), ...shown.map(describeDecision)];
    if (shown.length < decisions.length) lines.push(`… and ${decisions.length - shown.length} more; --all lists them`);
    console.log(
      flags.json
        ? JSON.stringify({ decisions, names })
        : lines.join('\n') || `No stylesheet that a page loads has "${selector}".`,
    );
    return lines.length ? 0 : 1;
  },
});
