// Puts Bootstrap and Font Awesome where the page expects them, as a site without a bundler would have them.
const fs = require('node:fs');
const path = require('node:path');

const copy = (file, to) => fs.cpSync(require.resolve(file), path.join(__dirname, 'src/vendor', to));

copy('bootstrap/dist/css/bootstrap.css', 'bootstrap.css');
copy('bootstrap/dist/js/bootstrap.bundle.min.js', 'bootstrap.bundle.min.js');
for (const file of ['css/font-awesome.css', 'fonts/fontawesome-webfont.woff2', 'fonts/fontawesome-webfont.woff'])
  copy(`font-awesome/${file}`, `font-awesome/${file}`);
