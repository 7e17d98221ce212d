// In CommonJS, a bundler can see this `require`. The package needs an ES module, which not every loader can require.
// Nor can a file that tsx compiles, so this one is plain JavaScript.
module.exports = () => require('html-encoding-sniffer');
