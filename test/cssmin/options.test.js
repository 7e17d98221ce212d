// We read clean-css's `level` and `format` ourselves, so each spelling must mean to us what it means to clean-css.
import assert from 'node:assert/strict';
import CleanCss from 'clean-css';
import { minifyCss } from '../../core/cssmin/index.ts';

const SHEET = 'a>b,c{color:#ff0000;font-family:"Arial";left:1.2345px}e{}p{top:0}q{top:0}';

describe("clean-css's options", () => {
  for (const options of [
    { level: { 1: 'removeQuotes:off;roundingPrecision:2' } },
    { level: { 1: { '*': 'off', removeQuotes: true } } },
    { level: { 1: 'removeQuotes:on;all:false' } },
    { level: { 1: false, 2: true } },
    { level: { 2: { all: false } } },
    { format: 'beautify' },
    { format: 'keep-breaks' },
    { format: 'breaks:afterProperty=on,afterRuleEnds=2;indentBy:1;indentWith:tab;spaces:beforeValue=on' },
    { format: { breaks: { afterRuleEnds: true }, breakWith: 'crlf', semicolonAfterLastProperty: true } },
    { compatibility: 'ie8,-properties.colors' },
  ]) {
    it(`gives what clean-css gives for ${JSON.stringify(options)}`, () => {
      assert.equal(minifyCss(SHEET, options), new CleanCss(structuredClone(options)).minify(SHEET).styles);
    });
  }

  it('refuses a name that clean-css would pass over', () => {
    assert.throws(() => minifyCss('', { level: { 2: 'mergeMedias:on' } }), /"level\.2\.mergeMedias"/);
    assert.throws(() => minifyCss('', { format: 'breaks:afterAll=on' }), /"format\.breaks\.afterAll"/);
    assert.throws(() => minifyCss('', { compatibility: 'ie8,+units.px' }), /"compatibility\.units\.px"/);
  });
});
