// In CommonJS, a bundler can see this `require`. The package needs an ES module, which not every loader can require.
export = (): typeof import('html-encoding-sniffer') => require('html-encoding-sniffer');
