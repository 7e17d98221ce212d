// Projects as their owners keep them. In each, the rules with an `order` below 90 are needed and the others are not.
const page = (head, body) => `<!doctype html><meta charset="utf-8"><title>A</title>${head}${body}`;
const sheet = (href) => `<link rel="stylesheet" href="${href}">`;
const script = (src) => `<script src="${src}"></script>`;
const adds = (name) => `document.querySelector('.box').classList.add('${name}');`;
const BOX = '<div class="box"></div>';

const CSS = '.box{order:1}.box.late{order:2}.other{order:91}';

/**
 * `site` is what the command builds, with `flags`. `sheet` is what the plugins are given, and `pages` their patterns.
 * `built` is where the command puts that sheet.
 */
export const PROJECTS = {
  'links that start with a slash': {
    site: 'public',
    sheet: 'public/css/site.css',
    built: 'css/site.css',
    pages: ['public/**/*.html'],
    files: {
      'public/index.html': page(sheet('/css/site.css'), BOX + script('/js/app.js')),
      'public/js/app.js': adds('late'),
      'public/css/site.css': CSS,
    },
  },
  'pages in a folder below the web root': {
    site: 'public',
    sheet: 'public/css/site.css',
    built: 'css/site.css',
    pages: ['public/blog/*.html'],
    files: {
      'public/blog/post.html': page(sheet('/css/site.css'), BOX + script('/js/app.js')),
      'public/js/app.js': adds('late'),
      'public/css/site.css': CSS,
    },
  },
  'a script whose path is put together': {
    site: 'public',
    sheet: 'public/css/site.css',
    built: 'css/site.css',
    pages: ['public/pages/*.html'],
    files: {
      'public/pages/a.html': page(sheet('../css/site.css'), BOX + script('../js/app.js')),
      'public/js/app.js': `var tag = document.createElement('script'); tag.src = window.base + '/widgets/fold.js';`,
      'public/widgets/fold.js': adds('late'),
      'public/css/site.css': CSS,
    },
  },
  'a WordPress theme, of which only the top templates are named': {
    site: '.',
    sheet: 'css/main.css',
    built: 'css/main.css',
    pages: ['*.php'],
    files: {
      'style.css': '/*\nTheme Name: Harbour\n*/',
      'index.php': `<?php get_header(); ?>${BOX}<?php get_template_part('parts/card'); get_footer(); ?>`,
      'parts/card.php': '<p class="teaser"><?php the_title(); ?></p>',
      'functions.php': `<?php wp_enqueue_style('a', get_template_directory_uri() . '/css/main.css');
        wp_enqueue_script('a', get_template_directory_uri() . '/js/main.js');`,
      'js/main.js': adds('late'),
      'css/main.css': `${CSS}.teaser{order:3}.alignleft{order:4}`,
    },
  },
  'templates, helpers and sheets in folders of their own': {
    site: '.',
    sheet: 'static/site.css',
    built: 'static/site.css',
    pages: ['templates/**/*.html'],
    files: {
      'manage.py': 'import sys',
      'shop/tags.py': `BADGE = '<b class="badge">'`,
      'templates/base.html': `{% load static %}${page(sheet("{% static 'site.css' %}"), BOX + script("{% static 'app.js' %}"))}`,
      'static/app.js': adds('late'),
      'static/site.css': `${CSS}.badge{order:3}.errorlist{order:4}`,
    },
  },
  "Yeoman's .tmp and bower_components": {
    site: 'app',
    flags: ['--allow', '.'],
    // The command warns that its result lacks those scripts, since no build block brings them in.
    warnsInCommand: true,
    sheet: 'app/styles/main.css',
    built: 'styles/main.css',
    pages: ['app/*.html'],
    files: {
      'app/index.html': page(
        sheet('styles/main.css'),
        BOX + script('/bower_components/fold/fold.js') + script('scripts/main.js'),
      ),
      '.tmp/scripts/main.js': adds('late'),
      'bower_components/fold/fold.js': adds('shut'),
      'app/styles/main.css': `${CSS}.box.shut{order:3}`,
    },
  },
  'a pattern that would enter installed packages': {
    site: '.',
    sheet: 'site.css',
    built: 'site.css',
    pages: ['**/*.html'],
    files: {
      'index.html': page(sheet('site.css'), BOX + script('app.js')),
      'app.js': adds('late'),
      'site.css': CSS,
      'node_modules/kit/demo.html': page(sheet('gone.css'), `<p class="other">${script('gone.js')}`),
      'bower_components/kit/demo.html': page(sheet('gone.css'), `<p class="other">${script('gone.js')}`),
    },
  },
};

export { adds, BOX, CSS, page, script, sheet };
