import assert from 'node:assert/strict';
import { assertRewrites, pageWith, rename } from './support.js';

const sheet = (css, body = '') => assertRewrites({ 'index.html': pageWith(body), 'site.css': css });

describe('renaming in stylesheets', () => {
  it('rewrites every selector position', () =>
    sheet(`.«.card», a.«.card»>.«.card-title»:not(.«.muted», [hidden]):is(.«.wide»):has(+ .«.note») {}
      li:nth-child(2n + 1 of .«.shown») {}
      .«.card» { color: red; &.«.wide» {} .«.night» & {} @media (min-width: 1.5em) { > p.«.note» {} } }
      @scope (.«.card») to (.«.note») { .«.muted» {} }
      @supports (display: grid) and (not selector(.«.card»:has(.«.note»))) { .«.wide» {} }
      @layer base.card { @container card (width > 1px) { .«.card»/* .card */{} } }`));

  it('leaves colours, URLs, strings, numbers and transition classes', () =>
    sheet(
      `#«#facade», .«.palette» { color: #facade; margin: .5em; content: ".palette #facade"; background: url(a.palette.svg) }
      @keyframes palette { 50.5% { color: #facade } }
      [title=".palette"], ::view-transition-group(.palette) { background: url("data:image/svg+xml,%3Ca b='#facade'") }`,
      '<p id="«#facade»" class="«.palette»">',
    ));

  it('reads escapes', async () => {
    const { out, to } = await rename({
      'index.html': pageWith('<p class="md:w-1/2 10col caf&eacute;">'),
      'site.css': String.raw`.md\:w-1\/2, .\31 0col p, .caf\e9  b {}`,
    });
    const [wide, ten, cafe] = ['.md:w-1/2', '.10col', '.café'].map(to);
    assert.equal(out['site.css'], `.${wide}, .${ten} p, .${cafe} b {}`);
    assert.equal(out['index.html'], pageWith(`<p class="${wide} ${ten} ${cafe}">`));
  });

  it('does not make an invalid selector valid', () => sheet('.10col, p {} #1st {}', '<p class="10col" id="1st">'));

  it('rewrites url(#id) and exact attribute selectors', () =>
    sheet(
      `p { clip-path: url(#«#window»); fill: url( "#«#window»" ) } [class~="«.exact»"], [class="«.exact» «.other»"] {}
      label[for=«#field»], [aria-controls~='«#field»'], use[href="#«#window»"] {}`,
      '<p class="«.exact» «.other»"><input id="«#field»"><svg><clipPath id="«#window»"/></svg>',
    ));

  it('pins what a partial attribute selector could match, and gives out no name that it matches', async () => {
    const { pin, to } = await sheet(
      `[class^="glyph-"], [class*=" mark-"], [class$=-wide], [class|=lang], [class~="LOUD" i], [class*=a], [id^=tab-] {}
      .glyph-home, .mark-up, .tile-wide, .lang-en, .loud, #tab-one, .«.free» {}`,
      '<i id="tab-one" class="glyph-home mark-up tile-wide lang-en loud «.free»">',
    );
    assert.equal(pin('.glyph-home').kind, 'attribute-selector');
    assert.equal(to('.free'), 'b');
  });

  it('pins names that attr() shows', () => sheet('.chip::after { content: attr(class) }', '<p class="chip">'));

  it('pins the names of rules that a comment protects', () =>
    sheet(`/* uncss:ignore */ .from-cms {} .«.plain» {} .current { /* purgecss ignore current */ }
      /* purgecss start ignore */ .first {} @media print { .second {} } /* purgecss end ignore */ .«.last» {}`));

  it('gives a sheet that no page links the same map', () =>
    assertRewrites({
      'index.html': pageWith('<p class="«.card»">'),
      'site.css': '.«.card» {}',
      'themes/dark.css': '.«.card», .«.dark-only» {}',
    }));
});
