// Known libraries. A model (models/) lists the names that a library may put on a page, and stands in for its script.
// A library is recognised by its URL (remote.ts), by a hash of its file (fingerprint.ts), or by its words inside a
// bundle (embedded.ts). Where only traces of it show (marks.ts), its model adds to what the script itself says.
export { findEmbedded, type EmbeddedLibrary } from './embedded.js';
export { recogniseRelease } from './fingerprint.js';
export { librariesMarkedIn } from './marks.js';
export { loadsModules, modelOf } from './models/index.js';
export * from './remote.js';
export type { Component, LibraryModel } from './models/types.js';
