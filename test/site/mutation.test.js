import assert from 'node:assert/strict';
import fc from 'fast-check';
import { cssmin, processhtml, selectors, uncss, WinnowError } from '../../core/index.ts';

const SAMPLE = {
  'index.html': `<!doctype html><html class="no-js"><head><base href="/"><meta charset="utf-8">
<!-- build:css all.css --><link rel="stylesheet" href="a.css?v=1" media="print"><style>#top>.hero{color:red}</style><!-- /build -->
<link rel=stylesheet href=a.css integrity="sha256-x"><!--[if IE]><script src="a.js"></script><![endif]--></head>
<body id="top"><p class="hero a-{{ b }}" :class="{on: x}" onclick="this.className='on'" style="top:var(--gap)">x &amp; y</p>
<svg><use href="#top"/></svg><template><li class="row"></template><label for="top" data-target="#top"></label>
<!-- build:js all.js --><script src="a.js"></script><!-- /build --><script>$('.hero').addClass("lit")</script></body></html>`,
  'a.css': `@charset "utf-8";@import url(b.css) layer(x) print;:root{--gap:1px}/* uncss:ignore */
.hero:not(.on),#top [class^="a-"]::before{content:"\\"}";background:url(i.png);*zoom:1;&:hover{animation:go 1s}}
@media (min-width:1px){.lit>li:nth-child(2n+1 of .row){top:calc(1px + 0vw)}}@scope (.hero) to (.x){a{top:0}}
@keyframes go{to{top:0}}@font-face{font-family:"F G"}/*# sourceMappingURL=a.css.map */`,
  'b.css': '.row\\:x,.gone{color:#fff!important}',
  'a.js': `const P='tip',N={on:'on'};function f(s,...r){return document.querySelector('.'+s)}
f('hero').classList.add(N.on,P+'-'+side,\`a-\${b}\`);el.innerHTML='<i class="row" id=top>';$('#top').append(el).on('click','.row',g);import('./b.js')`,
};

const SPLINTERS = [
  ...'{}()[]<>"\'`\\/*;:,.#@&=!-+ \n\0\ufeffé',
  '/*',
  '*/',
  '<!--',
  '-->',
  '</script>',
  '</style>',
  '${',
  '{{',
  '<?php',
  'url(',
  '@import ',
  '__proto__',
  '\\0',
  '\ud83d',
];

const mutation = fc.record({
  file: fc.constantFrom(...Object.keys(SAMPLE)),
  at: fc.integer({ min: 0, max: 999 }),
  cut: fc.constantFrom(0, 0, 1, 1, 3, 20, 1000),
  insert: fc.constantFrom('', ...SPLINTERS),
});

describe('mutated input', () => {
  it('gives a result or an error with a place, in every task', async () => {
    const mutants = fc.sample(fc.array(mutation, { minLength: 1, maxLength: 6 }), {
      seed: 11,
      numRuns: Number(process.env.RUNS ?? 150),
      unbiased: true,
    });
    let results = 0;
    for (const mutations of mutants) {
      const files = { ...SAMPLE };
      for (const { file, at, cut, insert } of mutations) {
        const offset = Math.floor((files[file].length * at) / 1000);
        files[file] = files[file].slice(0, offset) + insert + files[file].slice(offset + cut);
      }
      for (const [task, options] of [
        [uncss, { sourceMap: true }],
        [cssmin, {}],
        [processhtml, { bundle: true }],
        [selectors, {}],
      ]) {
        await task(files, options).then(
          () => results++,
          (error) =>
            assert.ok(
              error instanceof WinnowError && error.file,
              `${task.name}: ${error.stack}\n${JSON.stringify(mutations)}`,
            ),
        );
      }
    }
    assert.ok(results > mutants.length * 3);
  });
});
