// The tables that scripts/fingerprints.js writes, each read at first use. In CommonJS, a bundler can see the `require`.
// This is plain JavaScript, since a file that tsx compiles gets a `require` that may fail on JSON.
module.exports = {
  releases: () => require('./releases.json'),
  releaseWords: () => require('./release-words.json'),
};
