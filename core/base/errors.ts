import type { Place, Warning, WarningCode } from '../types.js';

export type { Place, Warning } from '../types.js';

/** A warning as the package makes it: unlike the public type, it accepts only the known codes. */
export type KnownWarning = Warning & { code: WarningCode };

export function formatPlace({ file, line, column }: Place): string {
  return [file, line, column].filter((part) => part !== undefined).join(':');
}

export function formatWarning(warning: Place & { message: string }): string {
  return warning.file === undefined ? warning.message : `${formatPlace(warning)}: ${warning.message}`;
}

/** Bad input or a failed operation. The message starts with the place, when there is one. */
export class WinnowError extends Error implements Place {
  override name = 'WinnowError';
  readonly reason: string;
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;

  constructor(reason: string, place: Place = {}, options?: ErrorOptions) {
    super(formatWarning({ ...place, message: reason }), options);
    this.reason = reason;
    this.file = place.file;
    this.line = place.line;
    this.column = place.column;
  }
}

/** Wrong options or arguments; the command exits with status 2. */
export class UsageError extends WinnowError {
  override name = 'UsageError';
}

/** Thrown by readers, which see text but no file name. `Site.reading` turns it into a `WinnowError` with a place. */
export class TextError extends WinnowError {
  constructor(
    reason: string,
    readonly offset: number,
  ) {
    super(reason);
  }
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** Without the stack of modules, or the log, that Node and Playwright add to a message. */
export const firstLineOf = (error: unknown): string => messageOf(error).split('\n', 1)[0]!;
