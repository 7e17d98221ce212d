import assert from 'node:assert/strict';
import CleanCSS from 'clean-css';
import fc from 'fast-check';
import { minifyCss } from '../../core/cssmin/index.ts';
import { computedStyles, withPage } from '../support/browser.js';
import { packageFile } from '../support/folders.js';
import { CONSTRUCTS, CUT_SHORT } from './constructs.js';
import { cssomDifferences } from './cssom.js';

const LIBRARIES = {
  'Bootstrap 3': 'bootstrap3/dist/css/bootstrap.css',
  'Bootstrap 4': 'bootstrap4/dist/css/bootstrap.css',
  'Bootstrap 5': 'bootstrap/dist/css/bootstrap.css',
  'Font Awesome': 'font-awesome/css/font-awesome.css',
};
const NEXT_RULE = '\n.next { color: #008000 }';
const MARKUP = `<nav class="navbar navbar-default navbar-light"><a class="navbar-brand" href="#">A</a></nav>
<div class="container"><div class="row"><div class="col-md-6 card panel"><h1>B <small class="badge">C</small></h1>
<button class="btn btn-primary btn-lg">D</button><input class="form-control"><i class="fa fa-star fa-2x"></i>
<p class="alert alert-danger">E</p><table class="table table-striped"><tr><td>F</table></div></div></div>`;

const paired = (sheets, options) => sheets.map((css) => [css, minifyCss(css, options)]);
const stylesUnder = (css, markup) =>
  withPage({ 'index.html': `<!doctype html><link rel=stylesheet href=a.css>${markup}`, 'a.css': css }, computedStyles);

describe('cssmin in Chromium', () => {
  for (const [name, file] of Object.entries(LIBRARIES)) {
    it(`keeps every rule of ${name}, at about the size that clean-css reaches`, async () => {
      const css = packageFile(file);
      const minified = minifyCss(css);
      assert.deepEqual(await cssomDifferences([[css, minified]]), []);
      assert.deepEqual(await stylesUnder(minified, MARKUP), await stylesUnder(css, MARKUP));
      assert.ok(minified.length < new CleanCSS({ compatibility: 'ie9' }).minify(css).styles.length * 1.01);
    });
  }

  const constructs = Object.values(CONSTRUCTS).map((css) => css + NEXT_RULE);
  for (const options of [{}, { level: 0 }, { format: 'beautify' }, { format: { wrapAt: 10 } }]) {
    it(`keeps modern CSS, hacks and errors as they were, with ${JSON.stringify(options)}`, async () => {
      assert.deepEqual(await cssomDifferences(paired([...constructs, ...CUT_SHORT], options)), []);
    });
  }

  it('is compared by a check that catches plain clean-css', async () => {
    const names = [
      'nested rules',
      '@scope',
      'layer statements',
      ':nth-child(of)',
      'zero in calc()',
      'hsl()',
      'values that tidying would repair',
    ];
    const pairs = names
      .map((name) => CONSTRUCTS[name] + NEXT_RULE)
      .map((css) => [css, new CleanCSS().minify(css).styles]);
    assert.equal((await cssomDifferences(pairs)).length, names.length);
  });

  it('moves no rule past one that it does not know at level 2', async () => {
    const css = `.a { top: 1px } .b { inset: 2px } .a { left: 3px } .c { color: red } .d { & { color: blue } } .e { color: red }
      .f { margin-left: 1px } .g { margin-inline: 2px } .h { margin-left: 1px } .i { top: 0 } .i { left: 0 }`;
    const markup = '<p class="a b"><p class="c d"><p class="d e"><p class="f g"><p class="g h"><p class=i>';
    const minified = minifyCss(css, { level: { 2: { all: true } } });
    assert.match(minified, /\.i\{top:0;left:0\}/);
    assert.deepEqual(await stylesUnder(minified, markup), await stylesUnder(css, markup));
  });

  const seed = Number(process.env.SEED ?? 1);
  const numRuns = Number(process.env.RUNS ?? 1500);
  const words = (text) => fc.constantFrom(...text.split(' '));
  const joined = (part, separators, maxLength) =>
    fc
      .array(fc.tuple(part, fc.constantFrom(...separators)), { minLength: 1, maxLength })
      .map((list) => list.flat().slice(0, -1).join(''));

  it('keeps the meaning of generated declarations', async () => {
    const property = words(
      'margin margin-top padding padding-left width top color background background-image background-position border border-top border-radius box-shadow text-shadow font font-family font-weight font-size line-height transform transition animation animation-name opacity outline filter clip gap flex letter-spacing stroke-width --x',
    );
    const atom = words(
      '0 0px 0px 0.0em 0% 0deg 0s -0 1 1.0 2.50px -1px 010px 0.5 50% 500ms 1.5ms 0.010s none bold normal solid white BLUE transparent #FF0000 #aabbcc #ffffff80 "ab" "serif" ab auto url(a.png) var(--a) var(--c) rgb(1,2,3) rgba(0,0,0,0) rgba(9,9,9,1.0) hsl(9,9%,9%)',
    );
    const call = fc
      .tuple(
        words('calc translate rotate scale rect linear-gradient radial-gradient cubic-bezier blur skewX min'),
        joined(atom, [', ', ', ', ' ', ' + ', '*'], 3),
      )
      .map(([name, inside]) => `${name}(${inside})`);
    const value = joined(fc.oneof(atom, atom, call), [' ', ' ', ' ', ' ', ' , ', ' / '], 4);
    const rule = fc
      .tuple(property, value, fc.constantFrom('', '', ' !important'))
      .map(([name, text, flag]) => `a { ${name}: ${text}${flag} }`);
    assert.deepEqual(await cssomDifferences(paired(fc.sample(rule, { seed, numRuns }))), []);
  });

  it('keeps the meaning of generated selectors and of token soup', async () => {
    const piece = words(
      String.raw`a .b #c * > + ~ , & :hover ::before :not( :is( :nth-child( ) ) 2n 1 - [d] [d="ef"] [ ] = i \31 \ /**/ html u`,
    );
    const soup = words(
      String.raw`a{ a{ } } ; ; top:0 left:1px color: red " ' ( ) /* */ / * \ ! important @media all{ @layer x url( <!-- --> --x: ,`,
    );
    const sheet = fc.oneof(
      joined(piece, ['', ' ', '  '], 6).map((selector) => `${selector} { top: 0 }`),
      joined(soup, ['', ' ', '\n'], 10).map((text) => `b{top:0;${text}`),
      joined(soup, ['', ' ', '\n'], 10),
    );
    const sheets = fc.sample(sheet, { seed, numRuns }).map((css) => css + NEXT_RULE);
    assert.deepEqual(await cssomDifferences(paired(sheets)), []);
  });
});
