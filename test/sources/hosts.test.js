import assert from 'node:assert/strict';
import { cssmin, selectors, uncss } from '../../core/index.ts';
import { page, project, textsOf } from './support.js';

const HEADER = '/*\nTheme Name: Harbour\nText Domain: harbour\n*/\n';
const THEME = { 'index.php': '<?php get_header(); ?><main class="quay"><?php the_content(); ?></main>' };

describe('hosts that add markup', () => {
  project('a WordPress theme', {
    sheet: 'style.css',
    header: HEADER,
    files: { ...THEME, 'inc/menus.php': `<?php wp_nav_menu(['menu_class' => 'top-links']);` },
    keeps: [
      '.top-links .sub-menu',
      'body.single .quay',
      '.aligncenter',
      '.bypostauthor',
      '#respond',
      '.wp-block-quote cite',
      '.woocommerce ul.products',
    ],
    pins: ['.top-links .sub-menu .single .aligncenter .wp-block-quote .woocommerce .products'],
  });

  project('a WordPress theme with a taxonomy and widgets of its own', {
    sheet: 'style.css',
    header: HEADER,
    files: {
      ...THEME,
      'inc/types.php': `<?php register_taxonomy('genre', 'post', ['label' => 'badge']);`,
      'inc/later.php': `<?php $slug = 'mood'; register_taxonomy($slug, 'post');`,
      'inc/hours.php': `<?php class Hours extends WP_Widget { function __construct() { parent::__construct('opening', 'Hours'); } }
        class Tide_Table extends WP_Widget { function __construct() { parent::__construct(false, 'Tides'); } }`,
    },
    keeps: [
      '.genre-jazz',
      '.mood-calm',
      '#opening-2',
      '#tide_table-3',
      '.widget_opening',
      '.custom-logo',
      '.xoxo',
      '#user_login',
    ],
    drops: ['.badge-pill', '.opening-2', '.custom-select', '.custom-range'],
  });

  it('warns once for each language whose output is not known', async () => {
    const files = {
      '_layouts/page.html': page('{{ content }}'),
      'site.css': 'a{top:0}',
      'README.rst': 'A',
      'a.md': 'A',
    };
    assert.deepEqual((await uncss(files)).warnings, []);
    const { warnings } = await uncss({ ...files, 'a.adoc': 'NOTE: a', 'b.adoc': 'b', 'c.rst': '.. note:: c' });
    assert.deepEqual(
      warnings.map(({ code, file }) => `${code} ${file}`),
      ['unmodelled-source a.adoc', 'unmodelled-source c.rst'],
    );
    assert.match(warnings[0].message, /AsciiDoc .* the generated site/);
  });

  project('a block theme', {
    sheet: 'style.css',
    header: HEADER,
    files: { 'templates/index.html': '<!-- wp:post-title {"className":"big-title"} /-->' },
    keeps: ['.big-title', '.has-large-font-size'],
  });

  project('a Ghost theme', {
    files: { 'default.hbs': page('{{{body}}}', '<link rel="stylesheet" href="{{asset "site.css"}}">{{ghost_head}}') },
    keeps: ['.home-template', '.kg-card .wide'],
  });

  project('a Shopify theme', {
    sheet: 'assets/base.css',
    files: { 'layout/theme.liquid': page('', `{{ content_for_header }}{{ 'base.css' | asset_url | stylesheet_tag }}`) },
    keeps: [
      '.shopify-section',
      '#contact_form',
      '#product_form_7',
      '#customer_login_guest',
      '#create_customer',
      '.comment-form',
    ],
  });

  project('PHP that is not WordPress', {
    files: { 'index.php': page('<p><?= $text ?></p>') },
    keeps: ['p'],
    drops: ['.aligncenter', '.sub-menu'],
  });

  it('leaves whole the sheets of a child theme, and says so', async () => {
    const files = {
      ...THEME,
      'style.css': '/*\nTheme Name: Pier\nTemplate: harbour\n*/.from-parent{order:1}.quay{order:2}',
    };
    const result = await uncss(files);
    assert.equal(textsOf(result)['style.css'], files['style.css']);
    assert.deepEqual(
      result.warnings.map(({ code }) => code),
      ['parent-theme'],
    );
    assert.deepEqual(textsOf(await selectors(files)), files);
  });

  it('leaves whole a theme’s sheet for the dashboard', async () => {
    const result = await uncss({
      ...THEME,
      'functions.php': `<?php add_editor_style('editor.css');`,
      'editor.css': '.mce-content-body{order:1}',
    });
    assert.equal(textsOf(result)['editor.css'], '.mce-content-body{order:1}');
  });

  for (const level of [1, 2])
    it(`keeps the comments that hosts read at level ${level}`, async () => {
      const manifest = '/*\n *= require_tree .\n */';
      const result = await cssmin(
        { 'style.css': `${HEADER}/* note */ a { top: 0 }`, 'app.css': `${manifest} b { top: 0 }` },
        { level },
      );
      assert.deepEqual(textsOf(result), { 'style.css': `${HEADER.trim()}a{top:0}`, 'app.css': `${manifest}b{top:0}` });
    });

  project('a mail whose sheet is linked', {
    files: { 'welcome.html': page('<table class="outer"><tr><td><a href="#">Go</a></table>') },
    keeps: [
      '.ExternalClass td',
      '#MessageViewBody a',
      '[data-ogsb] .outer',
      'div[style*="margin: 16px"]',
      '.x_outer',
      'span.MsoHyperlink',
      '.im',
    ],
    pins: ['.ExternalClass .x_outer .outer .im'],
  });
});
