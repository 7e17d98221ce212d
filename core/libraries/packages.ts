// Which model stands in for which file of which package, at which versions.
import type { PackageFile } from './cdn.js';
import { BOOTSTRAP_COMPONENTS } from './models/bootstrap.js';
import type { LibraryId } from './models/index.js';
import { isInRanges } from './versions.js';

/**
 * A model, the package's names on npm and the CDNs, its versions, and its files. The files are a pattern in which a
 * dot is a dot, and are named without folder, `.min` and extension.
 */
type PackageRow = [id: LibraryId, names: string, versions: string, files: string];

const BOOTSTRAP = 'bootstrap twitter-bootstrap';
const BOOTSTRAP_FILES = `bootstrap(.bundle|.esm)?|${BOOTSTRAP_COMPONENTS}|transition|util`;
const FONT_AWESOME = 'font-awesome fontawesome @fortawesome/fontawesome-free';
const FONT_AWESOME_FILES = 'all|fontawesome(-all)?|solid|regular|brands|v4-shims';
const DATATABLES = 'datatables datatables.net jquery.datatables';
const ANGULAR = 'angular angularjs angular.js';

/** Both ends of each range are run in a browser: see docs/libraries.md before you widen one. */
export const SCRIPTS: PackageRow[] = [
  ['alpine', 'alpinejs', '3.0.6..3 any', 'cdn|module.esm'],
  ['angularjs', `${ANGULAR} angular-route`, '1.2.0..1 any', 'angular(-route)?'],
  ['angularjs-animate', `${ANGULAR} angular-animate`, '1.2.16..1 any', 'angular-animate'],
  ['aos', 'aos', '2.0.0..2 any', 'aos'],
  ['bootstrap3', `${BOOTSTRAP} bootstrap-sass`, '3.0.0..3 any', BOOTSTRAP_FILES],
  ['bootstrap4', BOOTSTRAP, '4.0.0-beta..4 any', BOOTSTRAP_FILES],
  ['bootstrap5', BOOTSTRAP, '5.0.0-beta1..5 any', BOOTSTRAP_FILES],
  ['chartjs', 'chart.js', '1.0.1..4 any', 'chart(.bundle|.umd)?|auto'],
  ['ckeditor', 'ckeditor ckeditor4', '4.5.6..4.22', 'ckeditor'],
  ['datatables', DATATABLES, '1.10.5..2', '(jquery.)?datatables'],
  ['datatables-bootstrap3', `${DATATABLES} datatables.net-bs`, '1.10.9..1', 'datatables.bootstrap'],
  ['datatables-bootstrap4', `${DATATABLES} datatables.net-bs4`, '1.10.15..1', 'datatables.bootstrap4'],
  ['datatables-bootstrap5', `${DATATABLES} datatables.net-bs5`, '1.10.25..1', 'datatables.bootstrap5'],
  ['fancybox', 'fancybox @fancyapps/fancybox', '3.0.48..3', 'jquery.fancybox'],
  ['font-awesome', FONT_AWESOME, '5.1.0..7', FONT_AWESOME_FILES],
  ['github-buttons', 'github-buttons', '2.1.0..2 any', 'buttons'],
  ['highlightjs', 'highlight.js @highlightjs/cdn-assets', '11.0.1..11', 'highlight'],
  ['htmx', 'htmx htmx.org', '1.0.0..2', 'htmx'],
  ['jquery', 'jquery', '1.7.1..4 any', '(jquery)?(.slim)?(.module)?'],
  ['jquery-ui', 'jquery-ui jqueryui jquery.ui jquery-ui-dist', '1.11.1..1.14 any', 'jquery-ui'],
  ['jquery-validation', 'jquery-validation jquery-validate jquery.validate', '1.14.0..1 any', 'jquery.validate'],
  ['leaflet', 'leaflet', '1.0.0..1 any', 'leaflet(-src)?'],
  ['magnific-popup', 'magnific-popup magnific-popup.js', '1.0.0..1 any', 'jquery.magnific-popup'],
  ['modernizr2', 'modernizr', '2.8.3..2', '(modernizr)?'],
  ['owl-carousel', 'owl.carousel owlcarousel2', '2.1.1..2 any', 'owl.carousel'],
  ['popper', 'popper.js @popperjs/core', '1.0.0..2 any', 'popper(-lite|-base|.es5)?|index'],
  ['prism', 'prism prismjs', '1.1.0..1 any', 'prism'],
  ['raphael', 'raphael', '2.1.0..2 any', 'raphael'],
  ['select2', 'select2', '4.0.0..4 any', 'select2(.full)?'],
  ['simple-datatables', 'simple-datatables', '7.0.1..10 any', 'simple-datatables|module'],
  ['slick', 'slick-carousel jquery.slick', '1.3.12..1', 'slick'],
  ['swiper', 'swiper', '4.0.0..14 any', 'swiper(-bundle)?'],
  ['vue', 'vue', '2.0.0..3 any', 'vue(.runtime)?(.global|.esm-browser|.esm.browser)?(.prod)?'],
  ['web-font-loader', 'webfont webfontloader', '1.5.18..1 any', 'webfont(loader)?'],
  ['wow', 'wow wowjs', '1.1.2..1 any', 'wow'],
];

/** Polyfills, utilities and loaders, whose job is not markup. The CDNs have older releases of these than npm. */
const SCRIPTS_WITHOUT_MARKUP: PackageRow[] = [
  ['inert', 'classlist classlist.js', '1.0.0..2015 any', 'classlist'],
  ['inert', 'es5-shim', '4.0.0..4 any', 'es5-sh[ai]m'],
  ['inert', 'html5shiv', '3.0.0..3 any', 'html5shiv(-printshiv)?'],
  ['inert', 'imagesloaded jquery.imagesloaded', '4.0.0..5 any', 'imagesloaded(.pkgd)?'],
  ['inert', 'jquery-cookie jquery.cookie', '1.0.0..1 any', 'jquery.cookie'],
  ['inert', 'jquery-easing jquery.easing', '1.0.0..1 any', 'jquery.easing(.1.3|.compatibility)?'],
  ['inert', 'jquery-migrate jquery.migrate', '1.0.0..4 any', '(jquery-migrate)?'],
  ['inert', 'jquery-mousewheel', '3.0.0..3 any', 'jquery.mousewheel'],
  ['inert', 'js-cookie', '2.0.0..3 any', 'js.cookie'],
  ['inert', 'lodash lodash.js', '2.0.0..4 any', 'lodash(.core)?'],
  ['inert', 'moment moment.js momentjs', '2.0.0..2 any', 'moment(-with-locales)?'],
  ['inert', 'respond respond.js', '1.0.0..1 any', 'respond(.src)?'],
  ['inert', 'selectivizr', '1.0.0..1 any', 'selectivizr'],
  ['inert', 'underscore underscore.js', '1.0.0..1 any', 'underscore(-umd)?'],
  ['module-loader', 'requirejs require.js', '2.0.0..2 any', 'require'],
  ['module-loader', 'seajs', '2.0.0..3 any', 'sea(-debug)?'],
  ['module-loader', 'steal', '1.0.0..2 any', 'steal(.production)?'],
  ['module-loader', 'systemjs', '0.0.0..6 any', 's|system(.src|-production)?'],
];

const EVERY_VERSION = '0.0.0..9999 any';

export const ICON_SHEETS: PackageRow[] = [
  ['bootstrap-icons', 'bootstrap-icons', EVERY_VERSION, 'bootstrap-icons'],
  ['boxicons', 'boxicons', EVERY_VERSION, 'boxicons'],
  ['font-awesome3-icons', FONT_AWESOME, '0.0.0..3', 'font-awesome(-ie7)?'],
  ['font-awesome-icons', FONT_AWESOME, '4.0.0..9999 any', `font-awesome|${FONT_AWESOME_FILES}|v[45]-font-face`],
  ['ionicons', 'ionicons', EVERY_VERSION, 'ionicons'],
  ['line-awesome', 'line-awesome', EVERY_VERSION, 'line-awesome'],
  ['material-icons', 'material-icons', EVERY_VERSION, 'material-icons|filled|outlined|round|sharp|two-tone'],
  ['mdi', '@mdi/font materialdesign-webfont', EVERY_VERSION, 'materialdesignicons'],
  ['remixicon', 'remixicon', EVERY_VERSION, 'remixicon'],
  ['simple-line-icons', 'simple-line-icons', EVERY_VERSION, 'simple-line-icons'],
  ['weather-icons', 'weather-icons weathericons', EVERY_VERSION, 'weather-icons(-wind)?'],
  ['zmdi', 'material-design-iconic-font', '2.0.0..9999 any', 'material-design-iconic-font'],
];

/** The rows for this package and file, whatever its version. */
export function rowsFor({ name, file }: PackageFile, rows: PackageRow[], extension: string): PackageRow[] {
  const stem = file.slice(file.lastIndexOf('/') + 1).replace(new RegExp(`([.-]min)?(\\.${extension})?$`), '');
  const ofPackage = rows.filter(([, names]) => names.split(' ').includes(name));
  const [, , , mainFiles] = ofPackage[0] ?? [];
  // The main file of a package with several rows is that of the first.
  return ofPackage.filter(([, , , files]) =>
    file === '' ? files === mainFiles : new RegExp(`^(${files.replaceAll('.', '\\.')})$`).test(stem),
  );
}

const scriptRowsFor = (file: PackageFile): PackageRow[] =>
  rowsFor(file, [...SCRIPTS, ...SCRIPTS_WITHOUT_MARKUP], 'm?js');

const idsAt = (version: string, rows: PackageRow[]): LibraryId[] =>
  rows.filter(([, , versions]) => isInRanges(version, versions)).map(([id]) => id);

/** The models for a script. Without a version, those of every version that it may be. */
export const librariesInPackage = (file: PackageFile): LibraryId[] => idsAt(file.version, scriptRowsFor(file));

export const librariesAtAnyVersion = (file: PackageFile): LibraryId[] => scriptRowsFor(file).map(([id]) => id);

export const iconsInPackage = (file: PackageFile): LibraryId[] =>
  file.file.endsWith('.css') ? idsAt(file.version, rowsFor(file, ICON_SHEETS, 'css')) : [];
