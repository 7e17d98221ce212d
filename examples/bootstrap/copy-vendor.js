// Puts Bootstrap where the page expects it, as a site without a bundler would have it.
const fs = require('node:fs');
const path = require('node:path');

for (const file of ['css/bootstrap.css', 'js/bootstrap.bundle.min.js']) {
  fs.cpSync(require.resolve(`bootstrap/dist/${file}`), path.join(__dirname, 'src/vendor', path.basename(file)));
}
