import assert from 'node:assert/strict';
import { packageFile } from '../support/folders.js';
import { decides, page, purge } from './support.js';

describe('uncss on what scripts may write', () => {
  decides('lets a script add a name to any element, but not conjure the others', {
    body: '<div class="menu"><ul class="items"></ul></div><aside class="side"></aside>',
    script: 'el.parentNode.classList.toggle("open")',
    keeps: [
      '.open > .items',
      '.menu.open',
      '.menu > .items',
      '.side + .menu',
      '.items:not(.items)',
      '.items:nth-child(9)',
      '.side .items',
    ],
    drops: ['.open > .grid', '.menu.side', '.items body'],
  });
  decides('reads inline scripts, handlers and javascript: links', {
    body: `<a onclick="this.className='hit'; return false" href="javascript:mark('sent')"></a><script>$("a").addClass("seen")</script>`,
    keeps: ['.hit', '.sent', '.seen'],
    drops: ['.mark', '.this'],
  });
  decides('counts every string, and nothing from identifiers or comments', {
    script: `// banner
      var hero = $('.found').hasClass('asked'); document.querySelector('#occurrence');
      console.log('logged'); el.addEventListener('focus', f); el.style.display = 'block'; throw new Error('failed');`,
    keeps: ['.found', '.asked', '#occurrence', '.logged', '.focus', '.block', '.failed'],
    drops: ['.banner', '.hero', '.console'],
  });
  for (const [how, script] of Object.entries({
    'its own element': 'if (cell.textContent) cell.className = cell.textContent',
    'a text node': 'row.className = cell.firstChild.data.toLowerCase()',
    'a computed property': 'var key = "textContent" in cell ? "textContent" : "innerText"; cell.className = cell[key]',
    XPath: 'row.className = document.evaluate("//b", document, null, 2).stringValue',
    'the title': 'row.className = document.title',
    'markup that is edited in place': `b.innerHTML = b.innerHTML.replace(/(\\w+)/, '<i class="$1"></i>')`,
    "jQuery's own function": 'row.className = $.text(cell)',
    'a callback that gets the old text': '$("b").text(function (at, old) { this.className = old })',
    "a library's callback": '$("table").grid({ onRow: function (row, cells) { $(row).addClass(cells[0]) } })',
    'a range': 'range.selectNode(cell); row.className = range.toString() || cell.getHTML()',
    'the last match': '/(\\w+)/.test(cell.textContent); row.className = RegExp.$1',
    'a method whose name is computed': 'row.classList.add($(cell)[isField ? "val" : "html"]())',
    'a property that a library reads': 'row.className = _.map(cells, "textContent")[0]',
  }))
    decides(`counts text that becomes a class through ${how}`, {
      body: '<title>Pending</title><b>Pending</b>',
      script,
      keeps: ['.pending'],
      drops: ['.shipped'],
    });
  decides('leaves out text, and holds to ancestry, where the only script is a known library', {
    body: '<b>Pending</b><p class="box"></p><script src="https://code.jquery.com/jquery-3.7.1.min.js"></script>',
    drops: ['.pending', '.box b'],
  });
  decides('lets any script make names of the text, tags and attributes of its page, and of their parts', {
    body: '<hgroup show-dune>Pending tab-coral</hgroup><script type="application/json">["in-stock"]</script>',
    script: 'start()',
    keeps: ['.pending', '#coral', '.hgroup', '#hgroup', '.show-dune', '#dune', '.stock'],
    drops: ['.shipped', '[pending]', 'pending'],
  });
  decides('lets a script cut a name out of any of its compound words', {
    script: 'keep("tab-dune-moss", { show__coral: 1 }, /heron-link/, "row-1", "open-link")',
    keeps: ['.dune-moss', '#coral', '.heron', '.row', '[open]'],
    drops: ['.tab-moss'],
  });
  it('keeps a custom property whose name is put together in two places', async () => {
    const { text } = await purge({
      'index.html': page('<p data-look="amber"></p><script src="site.js"></script>'),
      'site.js': 'keep(a.dataset.look + "-mode"); a.style.getPropertyValue("--" + kept())',
      'site.css': ':root{--amber-mode:1;--amber-size:2}',
    });
    assert.deepEqual(text['site.css'].match(/--[\w-]+/g), ['--amber-mode']);
  });
  decides('lets a name that is put together and lost sight of become a tag', {
    body: '<p data-look="dune"></p>',
    script: 'keep("step" + a.dataset.look); document.createElement(kept())',
    keeps: ['stepdune'],
    drops: ['stopdune'],
  });
  for (const script of [
    'b.className = Reflect.get(a, "className")',
    '["classList"].forEach((key) => (b.className = a[key]))',
    'b.className = a.classList.entries().next().value[1]',
    '$(a).addClass((index, old) => (b.className = old))',
    'new MutationObserver(([change]) => (b.className = change.oldValue)).observe(a, { attributeOldValue: true })',
    'with (a) b.className = className',
  ])
    decides(`sees that classes are copied in ${script}`, { body: '<p class="tab"><i></i>', script, keeps: ['i.tab'] });
  decides("lets the page's text name a tag in a string of markup", {
    body: '<p>mark</p>',
    script: 'b.innerHTML = "<" + a.textContent + ">"',
    keeps: ['mark'],
    drops: ['kbd'],
  });
  decides('counts what a method makes of a value that its result may replace', {
    script: 'var parts = ["chip"]; parts.push(a.look); b.look = parts.join("_"); c.className = b.look; keep("dune")',
    keeps: ['.chip_dune'],
  });
  decides('takes no part of a word for a sign that a component is started', {
    body: '<p></p><script src="https://cdn.jsdelivr.net/npm/bootstrap@5.2.3/dist/js/bootstrap.min.js"></script>',
    script: 'keep("data-bs-toggle", "side-collapse")',
    drops: ['.collapsing'],
  });
  decides('lets a class that is lost sight of be cut elsewhere', {
    body: '<p class="tab-coral"></p>',
    script: 'keep(a.className); mark(kept().slice(4))',
    keeps: ['.coral'],
  });
  decides('takes no part of a class where only lists are cut', {
    body: '<p class="tab-coral"></p>',
    script: `keep(a.className); mark(kept().split(" ").slice(1), kept().splice(1), kept().slice());
      function rest() { mark([].slice.call(arguments, 1)) }`,
    drops: ['.coral'],
  });
  decides('lets a class, or a part of one, become an id', {
    body: '<p class="tab-coral"></p><main></main>',
    script: 'box.id = item.classList.value',
    keeps: ['#tab-coral', 'main#coral'],
    drops: ['#tab-dune'],
  });
  decides('lets a script cut a name out of the address that another page links to', {
    script: 'box.className = location.hash.split("__")[1]',
    files: { 'welcome.html': page('<a href="index.html#show__dune-moss">On</a>') },
    keeps: ['.dune-moss'],
    drops: ['.moss-dune'],
  });
  for (const script of [
    'field[label.textContent] = true',
    'Object.assign(field, { [label.textContent]: true })',
    '$(field).prop(label.textContent, true)',
    'box.innerHTML = "<input " + label.textContent + ">"',
  ])
    decides(`lets text name an attribute in ${script}`, {
      body: '<label>disabled</label><input>',
      script,
      keeps: ['input[disabled]'],
      drops: ['input[readonly]'],
    });
  decides('lets a slice beside a known word end anywhere', {
    body: '<p class="september"></p>',
    script: 'a.className = "month-" + b.className.slice(0, 3); a.id = b.className.substr(1, 3) + "-panel"',
    keeps: ['.month-sep', '#ept-panel'],
    drops: ['.day-sep'],
  });
  decides('lets a script cut up its own string after we have lost sight of it', {
    script: 'bus.emit("tab-birch"); bus.on((heard) => { box.className = heard.slice(4) })',
    keeps: ['.birch'],
    drops: ['.lilac'],
  });
  decides("follows what an object gives to jQuery's attr, and a callback to replace", {
    script: `$(box).attr({ id: 'step-' + reply.step }); box.className = text.replace(/x/, () => 'tone-' + reply.tone)`,
    keeps: ['#step-last', '.tone-dark'],
    drops: ['#size-last'],
  });
  decides('knows the attributes that properties of another name write, and the line breaks of innerText', {
    body: '<a></a>',
    script: 'a.relList.add(x); a.popoverTargetElement = b; $(a).prop("htmlFor", x); a.innerText = "one\\ntwo"',
    keeps: ['[rel]', '[popovertarget]', '[for]', 'a br'],
    drops: ['[commandfor]', 'a hr'],
  });
  decides('counts the names of constructors, and the words of the platform', {
    script: `function Dog() {} a.className = pet.constructor.name.toLowerCase(); b.className = navigator.language.slice(0, 2);
      for (var fault in input.validity) input.classList.toggle(fault, input.validity[fault])`,
    keeps: ['.dog', '.de', '.valueMissing'],
    drops: ['.cat'],
  });
  decides('lets a sheet hand a script any class', {
    script: `var style = getComputedStyle(el, ':before'); el.className = style.content.replace(/"/g, '')`,
    keeps: ['.phone'],
  });
  decides('takes no class from a computed style that is only compared', {
    script: `el.className = getComputedStyle(el, ':before').content === 'none' ? 'on' : 'off'`,
    drops: ['.phone'],
  });
  decides('tells underscores from hyphens where a pattern has nothing else', {
    body: '<p data-a="card" data-b="wide"></p>',
    script: `el.className = el.dataset.a + '_' + el.dataset.b`,
    keeps: ['.card_wide'],
    drops: ['.card-wide'],
  });
  for (const [how, name] of Object.entries({
    'in sight': `(el.dataset.a + '_' + el.dataset.b).replace(/_/g, '-')`,
    'by splitting': `(el.dataset.a + '_' + el.dataset.b).split('_').join('-')`,
    'out of sight': `_.kebabCase(el.dataset.a + '_' + el.dataset.b)`,
  }))
    decides(`lets underscores be turned into hyphens ${how}`, {
      body: '<p data-a="card" data-b="wide"></p>',
      script: `el.className = ${name}`,
      keeps: ['.card-wide'],
    });
  decides('takes a lone letter between values for a separator of numbers, unless it surely makes a name', {
    body: '<p data-a="pil" data-b="ar" data-c="bo"></p>',
    script: `draw(el.dataset.a + 'l' + el.dataset.b); el.className = el.dataset.c + 'x' + el.dataset.b`,
    keeps: ['.\\31 6l9', '.boxar'],
    drops: ['.pillar'],
  });
  decides('follows a name that is folded together', {
    script: `el.className = ['wide', 'dark'].reduce((name, part) => name + '-' + part, 'grid')`,
    keeps: ['.grid-wide', '.grid-wide-dark'],
    drops: ['.card-wide'],
  });
  for (const [how, script] of Object.entries({
    'for-in': `var all = { size: { large: 1 } }; for (var a in all) for (var b in all[a]) el.classList.add(a + '-' + b)`,
    entries: 'Object.entries({ size: "large" }).forEach(([key, value]) => el.classList.add(`${key}-${value}`))',
    "a library's loop": `_.each({ size: 'large' }, function (value, key) { $el.addClass(key + '-' + value) })`,
  }))
    decides(`fills a name with the keys that come from ${how}`, {
      script,
      keeps: ['.size-large'],
      drops: ['.size-small'],
    });
  decides('lets a script count up the number in a class', {
    body: '<p class="slide-2"></p>',
    script: 'el.className = el.className.replace(/\\d+/, function (n) { return +n + 1 })',
    keeps: ['.slide-3'],
    drops: ['.step-3'],
  });
  for (const script of [
    'range.selectNode(item); range.surroundContents(box)',
    '[item].forEach(box.appendChild, box)',
    'box.appendChild.bind(box)(item)',
    'box.setHTMLUnsafe(other.getHTML())',
    'box.add(other.options[0])',
    'box.options[0] = item',
    '$(box).load(location.href + " p")',
  ])
    decides(`waives ancestry for ${script}`, {
      body: '<div class="box"></div><p class="item"></p>',
      script,
      keeps: ['.box .item'],
    });
  for (const script of [
    'a.setAttributeNode(b.getAttributeNode("class").cloneNode())',
    '$.each(["id", "class"], function (at, name) { $(a).attr(name, $(b).attr(name)) })',
    'b.getAttributeNames().forEach((name) => copy(a, b, name))',
    '["id", "class"].forEach((name) => a.setAttribute(name, b.getAttribute(name)))',
  ])
    decides(`lets classes be copied by ${script}`, {
      body: '<div class="box"></div><p class="item"></p>',
      script,
      keeps: ['.box.item'],
    });
  for (const placeholder of ['@mode', '#mode#', '__MODE__'])
    decides(`takes ${placeholder} after a prefix for a placeholder`, {
      script: `el.innerHTML = fill('<p class="tone-${placeholder}">', values)`,
      keeps: ['.tone-dark'],
      drops: ['.size-dark'],
    });
  decides('lets a script cut a name out of a fetched value', {
    script: `fetch('look.txt').then((reply) => reply.text()).then((text) => { el.className = text.split('__')[1] })`,
    files: { 'look.txt': 'show__ember-moss' },
    keeps: ['.ember-moss'],
    drops: ['.moss-ember'],
  });
  it('keeps the keyframes whose prefix is itself put together', async () => {
    const script = `var SPACE = 'ui', PREFIX = SPACE + '-'; el.style.animationName = PREFIX + (isOn ? 'fade' : 'slide')`;
    const { text } = await purge({
      'index.html': page(`<script>${script}</script>`),
      'site.css': '@keyframes ui-fade{}@keyframes other{}',
    });
    assert.equal(text['site.css'], '@keyframes ui-fade{}');
  });
  decides("lets a script make classes of attributes' names", {
    body: '<input required>',
    script: 'for (var each of input.attributes) row.classList.add(each.name)',
    keeps: ['.required'],
    drops: ['.readonly'],
  });
  decides('takes a hyphen before a capital for another spelling, and no new name', {
    body: '<p data-a="card" data-b="wide" data-c="isOpen"></p>',
    script: `mark(el.dataset.c.replace(/([a-z])([A-Z])/g, '$1-$2').toLowerCase())`,
    keeps: ['.is-open'],
    drops: ['.card-wide'],
  });
  decides('counts a selector that may also be taken apart', {
    script: 'var s = ".dual"; $(s).addClass(s.slice(1))',
    keeps: ['.dual'],
  });
  decides('folds constants, and leaves wildcards for the rest', {
    script: `const P = 'tip'; a.className = P + '-' + side; b.className = \`step-\${n}\`; c.className = 'is-' + (x ? 'on' : 'off');
      d.className = 'col'.concat(n); e.className = ['pane', kind].join('--'); f.classList.add(name + '-enter')`,
    keeps: ['.tip-left', '.step-3', '.is-on', '.is-off', '.col7', '.pane--wide', '.fade-enter'],
    drops: ['.top-left', '.steps', '.fade-leave'],
  });
  decides('completes a prefix that is stored for later', {
    script: `var options = { prefix: 'ui-' }; var c = 'toast-'; c += level; format('badge-{0}', x)`,
    keeps: ['.ui-tab', '.toast-error', '.badge-new'],
    drops: ['.guide'],
  });
  decides('composes names from pieces that the page knows', {
    body: '<b data-size="large">',
    script: `(function () { function join(a, b) { return a + '-' + b } el.className = join('card', el.dataset.size) })()`,
    keeps: ['.card-large'],
    drops: ['.large-card', '.text-left'],
  });
  decides('composes names through options and methods', {
    script: `(function () { var w = { name: function (p) { return this.o.ns + '__' + p }, o: { ns: 'box' },
      draw: function () { this.html = '<i class="x ' + this.name('lid') + '">' } } })()`,
    keeps: ['.box__lid'],
    drops: ['.box__base'],
  });
  decides('does not take a date for a class', {
    script: `(function () { var words = ['text', 'left']; function day(y, m) { return y + '-' + m } el.textContent = day(1, 2) })()`,
    drops: ['.text-left'],
  });
  decides('follows replace() on a class', {
    body: '<i class="fa-plus">',
    script: `i.className = i.className.replace('plus', 'minus')`,
    keeps: ['.fa-minus'],
    drops: ['.fa-times'],
  });
  decides('reads markup in strings', {
    body: '<div id="out"></div>',
    script: `out.innerHTML = '<table class="grid"><td id=cell class="n' + n + '">' + '<h' + 2 + '>'`,
    keeps: ['#out .grid > tbody td', '#cell', '.n4', 'h2'],
    drops: ['.list', 'ul'],
  });
  decides('knows what properties and constructors write', {
    body: '<p></p>',
    script: `p.hidden = true; p.dataset.colorMode = m; p.ariaExpanded = x; p.style.top = 0; new Option(); t.insertRow(); p.setAttribute('inert', ''); document.createElement('hr')`,
    keeps: [
      '[hidden]',
      '[data-color-mode=dark]',
      '[aria-expanded=true]',
      '[style*=top]',
      'option',
      'tbody tr',
      '[inert]',
      'hr',
    ],
    drops: ['[data-other]', '[disabled]', 'video'],
  });
  decides('counts the keys of every object', {
    script: `classNames({ busy: b }); h('p', { class: { bold: b } }); var states = { calm: 1 }; for (var k in states) el.classList.add(k); run({ speed: 1 })`,
    keeps: ['.busy', '.bold', '.calm', '.speed'],
    drops: ['.run', '.states'],
  });
  decides('allows for an id used as a class', {
    body: '<a id="night"></a>',
    script: 'document.body.className = this.id',
    keeps: ['body.night'],
    drops: ['.day'],
  });
  decides('allows for attribute tests on classes that a script writes', {
    body: '<i class="big icon-a"></i>',
    script: `i.classList.remove('big'); i.classList.add('flag-de')`,
    keeps: ['[class^="icon-"]', '[class*="flag-"]'],
    drops: ['[class*="sprite-"]'],
  });
  for (const script of [
    `document.querySelector('.done').appendChild(document.querySelector('.task'))`,
    `$('.task').appendTo('.done')`,
    `var box = document.getElementById('bin'); list.onclick = function (e) { box.appendChild(e.target) }`,
    `target.innerHTML = document.querySelector('.todo').innerHTML`,
    `$('.done').html($('.todo').html())`,
    `zone.addEventListener('drop', function (e) { e.target.appendChild(dragged) })`,
    `$('ul').sortable({ connectWith: 'ul' })`,
    `function move(item, to) { to.appendChild(item) } move(document.querySelector('.task'), document.querySelector('.done'))`,
    `document.querySelectorAll('.task').forEach((task) => document.querySelectorAll('ul').forEach((ul) => ul.append(task)))`,
  ]) {
    decides(`allows for elements that move: ${script}`, {
      body: '<ul class="todo"><li class="task"></ul><ul class="done" id="bin"></ul>',
      script,
      keeps: ['.done .task'],
      drops: ['.done .absent'],
    });
  }
  decides('allows for classes copied from another element', {
    body: '<a class="swatch tone-red"></a><main></main>',
    script: `document.querySelector('.swatch').onclick = function () { document.querySelector('main').className = this.className }`,
    keeps: ['main.tone-red'],
    drops: ['main.tone-blue'],
  });

  it('counts every word of a script that does not parse, and says so', async () => {
    const { text, warnings } = await purge({
      'index.html': page('<script src="a.js"></script>'),
      'a.js': 'ok();\nvar broken = (;',
      'site.css': '.broken{a:b}.gone{a:b}',
    });
    assert.equal(text['site.css'], '.broken{a:b}');
    assert.deepEqual(
      warnings.map(({ code, file, line }) => [code, file, line]),
      [['script-syntax', 'a.js', 2]],
    );
  });
});

describe('uncss on what scripts load', () => {
  const adds = (name) => `el.classList.add('${name}')`;
  decides('follows module imports', {
    script: `import './js/a.js'; import('./js/lazy-' + x + '.js')`,
    files: {
      'js/a.js': `export * from '../site.js'; import b from './b'; ${adds('a')}`,
      'js/b.js': adds('b'),
      'js/lazy-1.js': adds('lazy'),
      'js/idle.js': adds('idle'),
    },
    keeps: ['.a', '.b', '.lazy'],
    drops: ['.idle'],
  });
  decides('follows a path that is all unknown only to the folders that the page can spell', {
    body: '<div class="clock" data-part="parts/map"></div><script src="vendor/load/load.js"></script>',
    script: `var from = 'widgets/', names = ['chart', 'table']`,
    files: {
      'vendor/load/load.js': `window.load = function (name) { $.getScript(load.base + name + '.js') }`,
      'vendor/load/chart.js': adds('beside-loader'),
      'widgets/chart.js': adds('in-spelled-folder'),
      'widgets/clock.js': adds('named-by-class'),
      'widgets/idle.js': adds('unnamed'),
      'parts/map.js': adds('named-by-attribute'),
      'table.js': adds('beside-page'),
      'vendor/other/table.js': adds('in-other-package'),
      'old/table.js': adds('in-other-folder'),
    },
    keeps: ['.beside-loader', '.in-spelled-folder', '.named-by-class', '.named-by-attribute', '.beside-page'],
    drops: ['.unnamed', '.in-other-package', '.in-other-folder'],
  });
  decides("takes a package's incomplete path to mean its own scripts or the site's", {
    body: '<script src="vendor/dates/dates.js"></script>',
    files: {
      'vendor/dates/dates.js': `$.getScript(base + 'i18n/' + code + '.js')`,
      'vendor/dates/i18n/de.js': adds('own'),
      'js/i18n/de.js': adds('of-site'),
      'vendor/forms/i18n/de.js': adds('of-other'),
    },
    keeps: ['.own', '.of-site'],
    drops: ['.of-other'],
  });
  decides('takes no module from a list that has no word in it', {
    body: '<script src="https://cdn.jsdelivr.net/npm/requirejs@2.3.6/require.js"></script>',
    script: `define(function () { return function (draw, x, y) { draw([x.left + x.width, y.top + y.height]) } })`,
    files: { 'idle.js': adds('idle') },
    drops: ['.idle'],
  });
  for (const [how, script, isInlined] of [
    ['fetch', 'fetch(image.src).then(inline)', true],
    ["jQuery's get", '$.get(image.src, inline)', true],
    ['nothing', 'image.hidden = true', false],
  ])
    decides(`takes an SVG image for markup of the page if a script requests with ${how}`, {
      body: '<img src="logo.svg"><script src="https://code.jquery.com/jquery-3.7.1.min.js"></script>',
      script,
      files: { 'logo.svg': '<svg><path class="leaf"/></svg>' },
      [isInlined ? 'keeps' : 'drops']: ['.leaf'],
    });
  decides('follows scripts, partials and data that a script names', {
    body: '<main id="view"></main>',
    script: `$.getScript('js/more.js?v=2'); fetch(base + 'team.html'); fetch('data.json')`,
    files: { 'js/more.js': adds('more'), 'views/team.html': '<p class="staff">', 'data.json': '{"icon":"star"}' },
    keeps: ['.more', '#view .staff', '.star'],
    drops: ['.absent .staff'],
  });
  decides('follows a minified script to the unminified one that it names', {
    body: '<script src="app.min.js"></script>',
    files: { 'app.min.js': `if (debug) load('app.js')`, 'app.js': adds('debugging') },
    keeps: ['.debugging'],
    drops: ['.absent'],
  });
  decides('counts every script behind a module loader', {
    body: '<script data-main="js/main" src="js/loader.js"></script>',
    files: { 'js/loader.js': '', 'js/deep/widget.js': adds('widget') },
    keeps: ['.widget'],
    drops: ['.absent'],
  });
  decides('joins a page and its frame when a script crosses over', {
    body: '<iframe src="inner.html"></iframe>',
    files: { 'inner.html': `<!doctype html><script>parent.document.body.className = 'framed'</script>` },
    keeps: ['body.framed'],
    drops: ['.absent'],
  });

  it('purges a theme that a script swaps in, and leaves a sheet that nothing loads', async () => {
    const css = 'p{a:b}.gone{a:b}';
    const files = { 'site.css': css, 'themes/dark.css': css, 'spare.css': css, 'editor.css': css };
    const script = `link.href = 'themes/' + name + '.css'; init({ content_css: 'editor.css' })`;
    const { text } = await purge({ 'index.html': page(`<p><script>${script}</script>`), ...files });
    assert.deepEqual([text['themes/dark.css'], text['spare.css'], text['editor.css']], ['p{a:b}', css, css]);
  });
});

describe('uncss with library models', () => {
  const bootstrap = { 'lib.js': packageFile('bootstrap3/dist/js/bootstrap.min.js') };
  const menu = '<li><a data-toggle="dropdown"></a><ul class="dropdown-menu"></ul><script src="lib.js"></script>';
  decides('starts only the components that the page uses', {
    body: menu,
    files: bootstrap,
    keeps: ['.open > .dropdown-menu'],
    drops: ['.modal-backdrop', '.tooltip'],
  });
  decides('starts a component that a script calls', {
    body: menu,
    files: bootstrap,
    script: '$("a").tooltip()',
    keeps: ['.tooltip.top .tooltip-arrow'],
    drops: ['.modal-backdrop'],
  });
  decides('starts a component from markup in a script', {
    body: menu,
    files: bootstrap,
    script: `out.innerHTML = '<a data-toggle="modal">'`,
    keeps: ['.modal-backdrop'],
    drops: ['.tooltip-arrow'],
  });
  decides('reads an edited copy as well', {
    body: menu,
    files: { 'lib.js': `${bootstrap['lib.js']};el.className='patched'` },
    keeps: ['.patched', '.open > .dropdown-menu'],
    drops: ['.jumbotron'],
  });
  decides('knows Bootstrap at a CDN', {
    body: '<a data-bs-toggle="modal"></a><script src="https://cdn.jsdelivr.net/npm/bootstrap@5.3.0/dist/js/bootstrap.bundle.min.js"></script>',
    keeps: ['.modal-backdrop.show'],
    drops: ['.tooltip-inner'],
  });

  it('warns once of an unknown remote script, and keeps what looks like its own', async () => {
    const html = page(
      '<script src="https://example.com/jquery.glimmer.min.js"></script><script>$(".made-there").hide()</script>',
    );
    const { text, warnings } = await purge({
      'index.html': html,
      'b.html': html,
      'site.css': '.glimmer-box .on{a:b}.made-there{a:b}.other{a:b}',
    });
    assert.equal(text['site.css'], '.glimmer-box .on{a:b}.made-there{a:b}');
    assert.equal(warnings.length, 1);
    assert.match(warnings[0].message, /jquery\.glimmer.*"fetch".*safelist/);
  });
});
