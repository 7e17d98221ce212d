// The packages that scripts/bundle.js puts into files of their own. In CommonJS, a bundler can see each `require`.
// Some are ES modules, which a file that tsx compiles cannot require, so this one is plain JavaScript.
module.exports = {
  cleanCss: () => require('clean-css'),
  encodingSniffer: () => require('html-encoding-sniffer'),
  magicString: () => require('magic-string'),
  meriyah: () => require('meriyah'),
  parse5: () => require('parse5'),
};
