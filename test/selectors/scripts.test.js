import assert from 'node:assert/strict';
import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import { assertRewrites, pageWith, rename } from './support.js';

/** The sheet styles, and the page has, every name in `names`; each is marked as the script marks it. */
function siteOf(script, names, body = '') {
  const list = names.split(' ');
  const written = (name) => (script.includes(`«${name}»`) || name === '.free' ? `«${name}»` : name.slice(1));
  const elements = list.map((name) => `<p ${name[0] === '#' ? 'id' : 'class'}="${written(name)}"></p>`);
  return {
    'index.html': pageWith(`${elements.join('')}${body}<script src="app.js"></script>`),
    'site.css': list.map((name) => `${name[0]}${written(name)} {}`).join('\n'),
    'app.js': script,
  };
}

/** Every name that the script does not mark must stay, while one that it has nothing to do with must go. */
const check = (script, names, body, more) => assertRewrites({ ...siteOf(script, `${names} .free`, body), ...more });

describe('renaming in scripts', () => {
  it('rewrites the arguments of DOM functions', () =>
    check(
      `const el = document.getElementById('«#menu»');
      document.getElementsByClassName("«.item» «.open»");
      el.querySelectorAll(\`ul.«.list» > .«.item»:not(.«.open»), #«#menu»\`)[0].closest('.«.list»').matches('.«.item»');
      el.classList.add('«.open»', '«.item»'); el.classList.replace('«.open»', '«.list»'); el.classList.contains('«.item»');
      el.className = '«.item» «.open»'; el.className += ' «.list»';
      el.setAttribute('class', '«.item»'); el.setAttribute('aria-controls', '«#menu»');
      const made = document.createElement('label'); made.id = '«#made»'; made.htmlFor = '«#menu»';`,
      '#menu #made .item .open .list',
    ));

  it("rewrites the arguments of jQuery's methods", () =>
    check(
      `(function (a) {
        var list = a('.«.list»').on('click', '.«.item»', function () { a(this).toggleClass('«.open»').siblings('.«.item»'); });
        list.find('#«#menu»').hasClass('«.open»'); list.append('<li class="«.item»">'); a('<b class="«.open»"></b>');
        list.attr('id', '«#menu»');
      })(jQuery);`,
      '#menu .item .open .list',
    ));

  it('leaves prose, units, keywords, tags and event types, which pin what they spell', () =>
    check(
      `const el = document.querySelector('button.button.hidden.click.warning.px.«.note»');
      el.addEventListener('click', () => console.log('warning'));
      el.style.overflow = 'hidden'; el.style.width = 2 * x + 'px'; el.textContent = 'A warning'; // .note
      document.createElement('button');`,
      '.button .hidden .click .warning .px .note',
    ));

  it('follows constants, objects, branches and helpers', () =>
    check(
      `const OPEN = '«.open»', NAMES = Object.freeze({ entry: '«.item»', find: { parent: '.«.list»' } });
      const $ = (selector) => document.querySelector(selector);
      function stateOf(on) { return on ? '«.on»' : '«.off»'; }
      $('.' + OPEN).classList.add(OPEN, NAMES.entry, stateOf(x));
      $(\`\${NAMES.find.parent} .\${NAMES.entry}\`).className = '«.item» ' + (x ? '«.on»' : '«.off»');
      let classes = '«.item»'; if (x) classes += ' «.on»'; $('p').className = classes;
      ['«.on»', '«.off»'].forEach((name) => el.classList.remove(name));`,
      '.open .item .list .on .off',
    ));

  it('rewrites markup in strings', () =>
    check(
      String.raw`el.innerHTML = "<ul class=\"«.list»\">\n<label for='«#menu»'>" + text + '</label></ul>';` +
        'el.insertAdjacentHTML("beforeend", rows.map((row) => `<li class="«.item» ${row.on ? "«.on»" : ""}">${row.text}</li>`).join(""));' +
        `var html = ''; for (const n of rows) html += '<b class="«.item»" data-n="' + n + '"></b>'; el.innerHTML = html;`,
      '#menu .list .item .on',
    ));

  const pinned = {
    'a string with an unknown use': ["widget({ active: 'lit', target: '#menu .item' })", '.lit #menu .item'],
    'a constant with one unknown use': ["const A = 'lit'; el.classList.add(A); report(A)", '.lit'],
    'a constant that is also shown': ["const A = 'lit'; el.classList.add(A); el.textContent = A", '.lit'],
    'a constant used as class and id': [
      "const A = 'lit'; el.classList.add(A); document.getElementById(A)",
      '.lit #lit',
    ],
    'an exported constant': ["export const A = 'lit'; el.classList.add(A)", '.lit'],
    'names from pieces': [
      "el.classList.add('level-' + x, `dial--${x}`, x + '-wide')",
      '.level-high .dial--low .tile-wide',
    ],
    'names from constants': ["const A = 'menu', B = '-open'; el.classList.add(A, A + B)", '.menu .menu-open'],
    'names from constants, sent elsewhere': ["const A = 'menu', B = 'Open'; send(A + B)", '.menuOpen'],
    'a name that grows': [
      "const el = document.createElement('p'); el.className = 'menu'; el.className += '-open'",
      '.menu .menu-open',
    ],
    'numbered names': ["for (let n = 0; n < 9; n++) document.getElementById('step' + n)", '#step1 #step2'],
    'a list that goes elsewhere too': [
      "const all = ['one']; all.forEach((name) => el.classList.add(name)); go(all)",
      '.one',
    ],
    'keys that are names': ['const on = { lit: 1 }; for (const name in on) el.classList.add(name)', '.lit'],
    'markup that is cut inside a class': [
      `let h = '<a class="one'; if (x) h += ' two'; el.innerHTML = h + end`,
      '.one .two',
    ],
    'markup that is shown': [`el.textContent = '<style>.one { }</style>'`, '.one'],
    'styles that a script writes': [`s.textContent = '.one{}'; el.style.fill = 'url(#shade)'`, '.one #shade'],
    'a comparison': ["if (el.className === 'one' || el.id === 'menu') go()", '.one #menu'],
    'a regular expression': [String.raw`if (/\bone\b/.test(x) || /^tone-\d/.test(x)) go()`, '.one .tone-1'],
    'a search in className': ["el.className.indexOf('col') + el.className.match(/lang(?:uage)?/)", '.column .language'],
    'a partial selector': [`find('[class^=icon]'); el.querySelector('[id$="_row"]')`, '.iconic #first_row'],
    'an id as a global or a property': ['banner.hidden = form.elements.email.value', '#banner #email'],
    'ids that are taken apart': ["go(el.id.split('_')[1])", '#row_1 #other'],
    'an id that names another': ["document.getElementById(tab.id + '-pane')", '#home #home-pane'],
    'an id that becomes a class': ['body.classList.add(tab.id)', '#home .home'],
    'a search in a loop over classes': ["[...el.classList].filter((name) => name.includes('col'))", '.column'],
    'a toggle target that is taken apart': ["go(el.dataset.target.split('-'))", '#row-1'],
    'a class that is a key': ['const colours = { warm: 1 }; go(colours[el.className])', '.warm'],
    'a label that is made a name': ["el.classList.add(slug('Sold Out'))", '.sold-out'],
    'arguments that are reached unnamed': ["function f(a) { el.classList.add(a); log(arguments) } f('lit')", '.lit'],
    'a method that other objects have too': ["thing.find('.one'); thing.id = 'menu'", '.one #menu'],
    "Prototype's $": ["$('menu').hide()", '#menu'],
  };
  for (const [what, [script, names]] of Object.entries(pinned)) it(`pins ${what}`, () => check(script, names));

  it('pins all classes when a script shows them or makes addresses of them', async () => {
    const scripts = [
      'out.textContent = el.className',
      'code.textContent = demo.outerHTML',
      'img.src = el.className + ".png"',
    ];
    for (const script of scripts) await assertRewrites(siteOf(script, '.one .two'));
  });

  it('renames ids that a script only passes from one attribute to a look-up', () =>
    check(
      `document.getElementById(tab.getAttribute('aria-controls'));
      for (const id of el.getAttribute('aria-labelledby').split(' ')) document.getElementById(id);
      document.getElementById('«#pane»')`,
      '#pane',
    ));

  it("pins the page's words when a script makes classes of them", () =>
    check('el.classList.add(button.textContent.trim().toLowerCase())', '.night', '<button>Night</button>'));

  it('pins a global constant that another script uses', async () => {
    const script = (mark) => `const OPEN = '${mark}'; el.classList.add(OPEN);`;
    await check(script('open'), '.open', '<a onclick="report(OPEN)"></a>');
    await check(script('open'), '.open', '', { 'other.js': 'report(window.OPEN)' });
    await check(script('«.open»'), '.open', '', { 'other.js': 'report(CLOSED)' });
  });

  it('counts a script that no page loads', async () => {
    const { out } = await rename({ ...siteOf('', '.one .two'), 'vendor.js': "x('one'); el.classList.add('two')" });
    assert.equal(out['vendor.js'], "x('one'); el.classList.add('a')");
  });

  it('gives out no name that a script spells, could build, or has as a global', async () => {
    const { to } = await rename(siteOf("chart('a b'); el.classList.add('c' + n); var d; e()", '.first #second'));
    assert.deepEqual([to('.first'), to('#second')], ['d', 'f']);
  });

  it('leaves a script that does not parse, pins its words and warns', async () => {
    const { warnings, pin } = await check("el.classList.add('one');\n two ((", '.one .two');
    assert.deepEqual(
      warnings.map(({ code, file, line }) => [code, file, line]),
      [['script-syntax', 'app.js', 2]],
    );
    assert.deepEqual([pin('.two').file, pin('.two').line], ['app.js', 2]);
  });

  it('keeps an id that a library makes a styled id from', async () => {
    const { pin, to } = await rename({
      'index.html': pageWith(`<table id="orders"></table><table id="returns"></table>
        <script src="https://cdn.datatables.net/1.13.4/js/jquery.dataTables.min.js"></script>`),
      'site.css': '#orders, #orders_wrapper, #returns { top: 0 }',
    });
    assert.match(pin('#orders').message, /orders_wrapper/);
    assert.ok(to('#returns'));
  });

  it('keeps source maps true', async () => {
    const script = "el.classList.add('a-long-class-name'); after();";
    const { files } = await rename({ ...siteOf('', '.a-long-class-name'), 'app.js': script }, { sourceMap: true });
    const { contents, sourceMap } = files.find(({ path }) => path === 'app.js');
    const found = originalPositionFor(new TraceMap(sourceMap), { line: 1, column: contents.indexOf('after') });
    assert.notEqual(contents, script);
    assert.deepEqual([found.source, found.column], ['app.js', script.indexOf('after')]);
  });

  it('copes with very long chains and deep nesting', async () => {
    const chain = `el.innerHTML = ${Array(3000).fill(`'<b class="«.one»">' + x`).join(' + ')};`;
    await check(chain, '.one');
    await check(`var s = 'one'; while (x) s = s + s + ' one'; el.className = s`, '.one');
  });
});

describe("selectors on a page's text", () => {
  const siteWith = (script, files) => ({
    'index.html': pageWith(`<p class="timeline">timeline</p><script>${script}</script>`),
    'site.css': '.timeline{}',
    ...files,
  });

  it('renames a name that stands in the text of a page with no script but a known library', async () => {
    const body = '<p class="timeline">timeline</p><script src="https://code.jquery.com/jquery-3.7.1.min.js"></script>';
    const { out } = await rename(siteWith('', { 'index.html': pageWith(body) }));
    assert.match(out['index.html'], /<p class="a">timeline<\/p>/);
  });
  for (const [how, script, files] of [
    ['read in a way that we do not see', 'start()'],
    ['written', 'a.className = b.textContent'],
    ['looked up', 'document.querySelector("." + b.textContent)'],
    ['compared', 'if (b.firstChild.data === a.className) go()'],
    ['searched for', 'a.classList.contains($(b).text())'],
    ['handed on', 'mark(b.innerText)'],
    ['stored', 'localStorage.setItem("last", b.textContent)'],
    ['fetched into another page', '', { 'shell.html': pageWith('<script>fetch("index.html").then(show)</script>') }],
    [
      'reached by a link that is fetched',
      '',
      { 'shell.html': pageWith('<script>fetch(link.href).then(show)</script>') },
    ],
  ])
    it(`pins it if the text may be ${how}`, async () => {
      assert.equal((await rename(siteWith(script, files))).to('.timeline'), undefined);
    });
});

describe('selectors on the words that a page is made of', () => {
  it('pins the names of attributes where a script lists them', async () => {
    const body = '<abbr coral class="coral other"></abbr><script>find(abbr.attributes[0].name)</script>';
    const { pin } = await rename({ 'index.html': pageWith(body), 'site.css': '.coral,.other{}' });
    assert.deepEqual([pin('.coral')?.kind, pin('.other')], ['script', undefined]);
  });

  it("pins the names that are put together from an attribute's name", async () => {
    const body = '<abbr birch class="birch-mode other"></abbr><script>find(a.attributes[0].name + "-mode")</script>';
    const { to } = await rename({ 'index.html': pageWith(body), 'site.css': '.birch-mode,.other{}' });
    assert.deepEqual([to('.birch-mode'), to('.other')], [undefined, 'a']);
  });

  it('pins a part of a class that a script cuts out of markup', async () => {
    const script = `mark(document.querySelector('b').outerHTML.split('"')[1].slice(4))`;
    const body = `<b class="tab-dune"></b><p class="dune other"></p><script>${script}</script>`;
    const { to } = await rename({ 'index.html': pageWith(body), 'site.css': '.tab-dune,.dune,.other{}' });
    assert.deepEqual([to('.dune'), to('.other')], [undefined, 'a']);
  });

  it('pins an id that a script may make of a class', async () => {
    const body = '<p class="ember" id="ember"></p><p id="other"></p><script>start()</script>';
    const { to } = await rename({ 'index.html': pageWith(body), 'site.css': '.ember,#ember,#other{}' });
    assert.deepEqual([to('#ember'), to('#other')], [undefined, 'a']);
  });

  for (const script of [
    'if ("size-%s".replace("%s", b.className) === c.textContent) go()',
    'if ("size-%s".replace(/%s/, () => b.className) === c.textContent) go()',
    'document.querySelector("." + b.className.toUpperCase())',
    'b.onclick = (event) => b.matches("." + event.type)',
  ])
    it(`pins the class in ${script}`, async () => {
      const files = { 'index.html': pageWith('<b class="click"></b><script src="a.js"></script>'), 'a.js': script };
      assert.equal((await rename({ ...files, 'site.css': '.click{}' })).to('.click'), undefined);
    });

  it("pins the names of an SVG font's glyphs only if a script loads it", async () => {
    const site = (script) => ({
      'index.html': pageWith(`<p class="card"></p><script>${script}</script>`),
      'site.css': '@font-face{font-family:i;src:url(icons.svg#i)}.card{}',
      'icons.svg': '<svg><font id="i"><glyph glyph-name="card"/></font></svg>',
    });
    assert.equal((await rename(site('start()'))).to('.card'), 'a');
    assert.equal((await rename(site('fetch("icons.svg").then(start)'))).to('.card'), undefined);
  });

  const pinnedIn = async (script, name, body = '') => {
    const attribute = name[0] === '#' ? 'id' : 'class';
    const page = pageWith(`<p ${attribute}="${name.slice(1)}"></p>${body}<script src="a.js"></script>`);
    const { pin } = await rename({ 'index.html': page, 'a.js': script, 'site.css': `${name}{}` });
    return pin(name) !== undefined;
  };

  for (const script of [
    'if (a.className < b.className) go()',
    'if (a.classList[0].length > 3) go()',
    'if (String(a.classList).slice(0, 2) === "qu") go()',
    'if ((a.classList + "").slice(0, 2) === "qu") go()',
    'if (a.className.concat("").slice(0, 2) === "qu") go()',
    'if (b.textContent.includes(a.className)) go()',
    'if (/^[qr]/.test(a.className)) go()',
    String.raw`b.textContent = a.className.match(/\S+/)[0]`,
    'b.textContent = a.getAttributeNS(null, "CLASS")',
    '$(a).attr("class", (index, old) => old.slice(0, 3))',
    'b.textContent = pluck(list, "className")',
    'c.className = [...a.classList].sort()[0]',
    'if (a.className.padEnd(9) === b.className) go()',
    'if (a.className.split("")[0] === "q") go()',
    'for (const letter of a.className) if (letter === "q") go()',
    'if (a.className.startsWith(b.dataset.start)) go()',
    'if (new RegExp(field.value).test(a.className)) go()',
  ])
    it(`pins a class whose letters matter to ${script}`, async () => {
      assert.ok(await pinnedIn(script, '.quince'));
    });

  it('renames a class that is only sought whole', async () => {
    const script = '(" " + a.className + " ").indexOf(" " + name + " "); [...a.classList].includes(name)';
    assert.equal(await pinnedIn(script, '.quince'), false);
  });

  for (const [name, script, body] of [
    [
      '#chip_coral',
      'var parts = ["chip"]; parts.push(a.held); go(b.id === parts.join("_")); c.held = 1',
      '<b class="coral">',
    ],
    ['#note-dune', 'var id = "note"; id += "-"; id += a.held; go(window[id]); c.held = 1', '<b>Now dune</b>'],
    ['#dune', 'keep("dune-link"); go(a.id === kept().replace("-link", ""))'],
    ['.dune', 'keep({ show__dune: 1 }); a.classList.contains(kept().split("__")[1])'],
    ['.dune', 'keep($("b").attr("class")); go(kept().slice(4))', '<b class="tab-dune"></b>'],
    ['.dune', 'a.className = b.className.replace("-link", "")', '<b class="dune-link"></b>'],
    ['.dune-moss', 'a.matches("." + "first|dune.moss".split("|")[n].replace(/[^a-z]/, "-"))'],
  ])
    it(`pins ${name}, which is made by ${script}`, async () => {
      assert.ok(await pinnedIn(script, name, body));
    });

  it("pins the names in a scripted page's address, and the ids that are tags", async () => {
    const { to } = await rename({
      'show__dune.html': pageWith('<hgroup id="hgroup" class="dune other"></hgroup><script>start()</script>'),
      'site.css': '.dune,.other,#hgroup{}',
    });
    assert.deepEqual([to('.dune'), to('#hgroup'), to('.other')], [undefined, undefined, 'a']);
  });
});
