/** Far above what real sites bring; past one, the input is refused by name, unless it is only data. */
export const LIMITS = {
  /** Bytes in one page, stylesheet or script. A larger file of another kind is copied, and is not read. */
  fileBytes: 64 * 1024 * 1024,
  /** Blocks within blocks in a stylesheet, or brackets within brackets in a selector. */
  cssNesting: 128,
  /** Elements within elements. */
  htmlNesting: 4096,
  /** `@import` within `@import`, or include within include. */
  importDepth: 128,
} as const;

/** `LIMITS.fileBytes`, as messages give it. */
export const FILE_LIMIT = `${LIMITS.fileBytes / 2 ** 20} MB`;
