import type { PackageFile } from './cdn.js';
import type { LibraryId } from './models/index.js';
import { BOOTSTRAP_COMPONENTS } from './models/bootstrap.js';

/**
 * The package's names on npm and the CDNs, its versions, and its files. The last two are patterns in which a dot is a
 * dot. The version `any` admits a URL that gives none. A file is named without folder, `.min` and extension.
 */
type Files = [names: string, versions: string, files: string];

const BOOTSTRAP = 'bootstrap twitter-bootstrap';
const BOOTSTRAP_FILES = `bootstrap(.bundle|.esm)?|${BOOTSTRAP_COMPONENTS}|transition|util`;
const FONT_AWESOME = 'font-awesome fontawesome @fortawesome/fontawesome-free';
const DATATABLES = 'datatables datatables.net jquery.datatables';
const ANGULAR = 'angular angularjs angular.js';

const SCRIPTS: [LibraryId, ...Files][] = [
  ['alpine', 'alpinejs', '3|any', 'cdn|module.esm'],
  ['angularjs', `${ANGULAR} angular-route`, '1|any', 'angular(-route)?'],
  ['angularjs-animate', `${ANGULAR} angular-animate`, '1|any', 'angular-animate'],
  ['aos', 'aos', '2|any', 'aos'],
  ['bootstrap3', `${BOOTSTRAP} bootstrap-sass`, '3|any', BOOTSTRAP_FILES],
  ['bootstrap4', BOOTSTRAP, '4(?!.0.0-alpha)|any', BOOTSTRAP_FILES],
  ['bootstrap5', BOOTSTRAP, '5(?!.0.0-alpha)|any', BOOTSTRAP_FILES],
  ['chartjs', 'chart.js', '[1-4]|any', 'chart(.bundle|.umd)?|auto'],
  ['ckeditor', 'ckeditor ckeditor4', '4', 'ckeditor'],
  ['datatables', DATATABLES, '1.1\\d|2|any', '(jquery.)?datatables'],
  ['datatables-bootstrap3', `${DATATABLES} datatables.net-bs`, '1.1\\d', 'datatables.bootstrap'],
  ['datatables-bootstrap4', `${DATATABLES} datatables.net-bs4`, '1.1\\d', 'datatables.bootstrap4'],
  ['datatables-bootstrap5', `${DATATABLES} datatables.net-bs5`, '1.1\\d', 'datatables.bootstrap5'],
  ['fancybox', 'fancybox @fancyapps/fancybox', '3', 'jquery.fancybox'],
  ['font-awesome', FONT_AWESOME, '[56]', 'all|fontawesome|solid|regular|brands|v4-shims'],
  ['github-buttons', 'github-buttons', '2|any', 'buttons'],
  ['highlightjs', 'highlight.js @highlightjs/cdn-assets', '11', 'highlight'],
  ['htmx', 'htmx htmx.org', '[12]|any', 'htmx'],
  ['inert', 'html5shiv', '3|any', 'html5shiv(-printshiv)?'],
  ['inert', 'jquery-easing jquery.easing', '1|any', 'jquery.easing(.compatibility)?'],
  ['inert', 'jquery-migrate jquery.migrate', '[13]|any', '(jquery-migrate)?'],
  ['inert', 'lodash lodash.js', '[2-4]|any', 'lodash(.core)?'],
  ['inert', 'moment moment.js momentjs', '2|any', 'moment(-with-locales)?'],
  ['inert', 'respond respond.js', '1|any', 'respond(.src)?'],
  ['inert', 'underscore underscore.js', '1|any', 'underscore(-umd)?'],
  ['jquery', 'jquery', '[1-4]|any', '(jquery)?(.slim)?(.module)?'],
  ['jquery-ui', 'jquery-ui jqueryui jquery.ui jquery-ui-dist', '1.1[1-4]|any', 'jquery-ui'],
  ['jquery-validation', 'jquery-validation jquery-validate jquery.validate', '1|any', 'jquery.validate'],
  ['leaflet', 'leaflet', '1|any', 'leaflet(-src)?'],
  ['magnific-popup', 'magnific-popup magnific-popup.js', '1|any', 'jquery.magnific-popup'],
  ['modernizr2', 'modernizr', '2.[6-8]', '(modernizr)?'],
  ['module-loader', 'requirejs require.js', '2|any', 'require'],
  ['module-loader', 'seajs', '[23]|any', 'sea(-debug)?'],
  ['module-loader', 'steal', '[12]|any', 'steal(.production)?'],
  ['module-loader', 'systemjs', '[0-6]|any', 's|system(.src|-production)?'],
  ['owl-carousel', 'owl.carousel owlcarousel2', '2|any', 'owl.carousel'],
  ['popper', 'popper.js @popperjs/core', '[12]|any', 'popper(-lite|-base)?|index'],
  ['prism', 'prism prismjs', '1|any', 'prism'],
  ['raphael', 'raphael', '2|any', 'raphael'],
  ['select2', 'select2', '4|any', 'select2(.full)?'],
  ['simple-datatables', 'simple-datatables', '[7-9]', 'simple-datatables|module'],
  ['slick', 'slick-carousel jquery.slick', '1|any', 'slick'],
  ['swiper', 'swiper', '[4-9]|1[0-4]|any', 'swiper(-bundle)?'],
  ['vue', 'vue', '[23]|any', 'vue(.runtime)?(.global|.esm-browser|.esm.browser)?(.prod)?'],
  ['web-font-loader', 'webfont webfontloader', '1|any', 'webfont(loader)?'],
  ['wow', 'wow wowjs', '1|any', 'wow'],
];

// Font Awesome 6 is not here: its sheet reads custom properties that a site may set.
const ICON_FONTS: Files[] = [
  [FONT_AWESOME, '[45]', 'font-awesome|all|fontawesome|solid|regular|brands|v4-shims'],
  ['bootstrap-icons', '1|any', 'bootstrap-icons'],
  ['ionicons', '[24]', 'ionicons'],
];

const fits = (pattern: string, text: string): boolean => new RegExp(`^${pattern.replaceAll('.', '\\.')}`).test(text);

function isAmong([names, versions, files]: Files, { name, version, file }: PackageFile, extension: string): boolean {
  const stem = file.slice(file.lastIndexOf('/') + 1).replace(new RegExp(`([.-]min)?(\\.${extension})?$`), '');
  return (
    names.split(' ').includes(name) &&
    fits(`(${versions})\\b`, version || 'any') &&
    (file === '' || fits(`(${files})$`, stem))
  );
}

/** The models for a script. Without a version, those of every version that it may be. */
export function librariesInPackage(file: PackageFile): LibraryId[] {
  // The main file of a package with several rows is that of the first.
  const rows = SCRIPTS.filter(([, ...files]) => isAmong(files, file, 'm?js'));
  return rows.filter((row) => file.file !== '' || row[3] === rows[0]![3]).map(([id]) => id);
}

export const isIconFont = (file: PackageFile): boolean => ICON_FONTS.some((files) => isAmong(files, file, 'css'));
