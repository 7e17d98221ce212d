declare const loaders: {
  cleanCss: () => typeof import('clean-css');
  encodingSniffer: () => typeof import('html-encoding-sniffer');
  magicString: () => typeof import('magic-string', { with: { 'resolution-mode': 'import' } });
  meriyah: () => typeof import('meriyah', { with: { 'resolution-mode': 'import' } });
  parse5: () => typeof import('parse5', { with: { 'resolution-mode': 'import' } });
};
export = loaders;
