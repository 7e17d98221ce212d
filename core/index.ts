export { UsageError, WinnowError } from './base/errors.js';
export { build } from './jobs/build.js';
export { critical } from './jobs/critical.js';
export { cssmin } from './jobs/cssmin.js';
export { processhtml } from './jobs/processhtml.js';
export { selectors } from './jobs/selectors.js';
export { uncss } from './jobs/uncss.js';
export { verify } from './jobs/verify.js';
export { watch } from './jobs/watch/index.js';
export { why } from './jobs/why.js';
export type {
  BlockHandler,
  BlockInfo,
  BlockProcessor,
  BuildOptions,
  BuildResult,
  CriticalOptions,
  CriticalPage,
  CriticalResult,
  CssminJobOptions,
  CssminOptions,
  Decision,
  Difference,
  Effect,
  Explanation,
  FontSubset,
  HashOptions,
  HashedFile,
  IconFont,
  Keeper,
  LargeIconFonts,
  LeftOut,
  LostRule,
  MemoryFile,
  MemoryFiles,
  MemoryResult,
  MinifiedScript,
  MinifyJsOptions,
  NameDecision,
  NameMap,
  OriginalPlace,
  PinKind,
  Place,
  PlacementOptions,
  ProcesshtmlOptions,
  Progress,
  Reason,
  ReasonKind,
  SelectorsJobOptions,
  SelectorsOptions,
  SelectorsResult,
  SourceMap,
  SubsetFontsOptions,
  UncssOptions,
  UncssResult,
  VerifyOptions,
  VerifyResult,
  Visit,
  VisitWeight,
  Warning,
  WarningCode,
  Watcher,
} from './types.js';
