// Recognises remote scripts and sheets by their URL alone, and packages by a bare module specifier.
import { isAbsoluteUrl, isRemoteUrl, urlPath } from '../base/urls.js';
import { packageOfSpecifier, packageOnCdn, type PackageFile } from './cdn.js';
import type { LibraryId } from './models/index.js';
import { iconsInPackage, librariesAtAnyVersion, librariesInPackage } from './packages.js';

/** No known URL comes near this, and it bounds the work of the patterns. */
const LONGEST_PATH = 300;

/** Scripts that belong to no package, by host and path. A tag manager is not here: it can inject anything. */
const SERVICES: [LibraryId, RegExp][] = [
  ['font-awesome', /^kit\.fontawesome\.com\/\w+\.js$/],
  ['github-buttons', /^buttons\.github\.io\/buttons\.js$/],
  ['google-maps', /^maps\.google(apis)?\.com\/maps\/api\/js$/],
  ['inert', /^html5shi[mv]\.googlecode\.com\/svn\/trunk\/html5\.js$/],
  ['inert', /^(www|ssl)\.google-analytics\.com\/(ga|analytics)\.js$/],
  ['inert', /^stats\.g\.doubleclick\.net\/dc\.js$/],
  ['inert', /^www\.googletagmanager\.com\/gtag\/js$/],
  ['inert', /^plausible\.io\/js\/(script|plausible)[\w.-]*\.js$/],
  ['inert', /^static\.cloudflareinsights\.com\/beacon\.min\.js(\/\w+)?$/],
  ['inert', /^cdn\.usefathom\.com\/script\.js$/],
  ['inert', /^scripts\.simpleanalyticscdn\.com\/latest\.js$/],
  ['inert', /^(cloud|analytics)\.umami\.is\/script\.js$/],
  ['inert', /^api\.nepcha\.com\/js\/nepcha-analytics\.js$/],
  ['recaptcha', /^www\.(google\.com|recaptcha\.net)\/recaptcha\/(api|enterprise)\.js$/],
];

/** Hosts that answer as Google Fonts does, icon fonts included. */
const GOOGLE_FONTS = /^fonts\.(googleapis\.(com|cn)|bunny\.net|loli\.net|useso\.com)\//;

/** Sheets that belong to no package: font faces, and the classes of the models given. */
const FONT_SERVICES: [LibraryId[], RegExp][] = [
  [['font-awesome-icons'], /^(use|kit)\.fontawesome\.com\/\w+\.css$/],
  [['typekit'], /^use\.typekit\.net\//],
  [[], /^(fonts\.cdnfonts\.com\/css\/|api\.fontshare\.com\/v2\/css$)/],
];

const NOT_A_STOCK_SHEET = /boot|bs\d|\.jqueryui|bulma|foundation|semantic|uikit|material|animate|plugins|contents/i;

interface Address {
  host: string;
  path: string;
}

function addressOf(url: string): Address | undefined {
  const base = 'https://localhost';
  if (!isRemoteUrl(url) || !URL.canParse(url, base)) return undefined;
  const { host, pathname } = new URL(url, base);
  return pathname.length > LONGEST_PATH ? undefined : { host, path: urlPath(pathname).slice(1) };
}

function packageAt(url: string): PackageFile | undefined {
  const address = addressOf(url);
  return address && packageOnCdn(address.host, address.path);
}

function librariesAt({ host, path }: Address): LibraryId[] {
  const file = packageOnCdn(host, path);
  if (file) return librariesInPackage(file);
  return SERVICES.filter(([, pattern]) => pattern.test(`${host}/${path}`)).map(([id]) => id);
}

const packageNamedBy = (specifier: string): PackageFile | undefined =>
  isAbsoluteUrl(specifier) || specifier.length > LONGEST_PATH ? undefined : packageOfSpecifier(specifier);

function librariesNamedBy(specifier: string): LibraryId[] {
  const file = packageNamedBy(specifier);
  return file ? librariesInPackage(file) : [];
}

/** The models that stand in for a remote script, or for a bare module specifier such as `bootstrap`. */
export function recogniseUrl(url: string): string[] | undefined {
  const address = addressOf(url);
  const ids = address ? librariesAt(address) : librariesNamedBy(url);
  return ids.length > 0 ? ids : undefined;
}

/** The models of other versions of a remote script or a bare specifier. They add to what is kept, but cannot stand in for it. */
export function librariesResembling(url: string): string[] {
  const file = packageAt(url) ?? packageNamedBy(url);
  return file ? librariesAtAnyVersion(file) : [];
}

/**
 * For a remote sheet that holds only font faces and icon classes, the models that say which classes it styles and
 * which custom properties it reads. It uses nothing else that the site defines.
 */
export function recogniseSheetUrl(url: string): string[] | undefined {
  const file = packageAt(url);
  if (file) {
    const ids = iconsInPackage(file);
    return ids.length > 0 || /^@fontsource(-variable)?\//.test(file.name) ? ids : undefined;
  }
  const address = addressOf(url);
  const location = address ? `${address.host}/${address.path}` : '';
  if (GOOGLE_FONTS.test(location)) return /material/i.test(url) ? ['material-icons'] : [];
  return FONT_SERVICES.find(([, pattern]) => pattern.test(location))?.[0];
}

export const isFontServiceUrl = (url: string): boolean => recogniseSheetUrl(url) !== undefined;

const BOOTSTRAP_SHEET = /^(dist\/)?css\/bootstrap(-theme|-grid|-reboot|-utilities)?(\.rtl)?(\.min)?\.css$/;

/** The animations that the sheets of Bootstrap 3 to 5 name. A site may define them anew. */
export const BOOTSTRAP_KEYFRAMES: ReadonlySet<string> = new Set(
  'progress-bar-stripes spinner-border spinner-grow placeholder-glow placeholder-wave'.split(' '),
);

export function isBootstrapSheet(url: string): boolean {
  const { name = '', version = '', file = '' } = packageAt(url) ?? {};
  return /^(twitter-)?bootstrap$/.test(name) && /^[345]\b/.test(version) && BOOTSTRAP_SHEET.test(file);
}

/**
 * Whether a remote sheet is the stock one of a library whose script is `scriptUrl`, so that it styles only the model's
 * classes. Not so a skin for another framework, an add-on's sheet, or the copy of Animate.css that comes with WOW.
 */
export function isOwnSheetOf(sheetUrl: string, scriptUrl: string): boolean {
  const [sheet, script] = [sheetUrl, scriptUrl].map(packageAt);
  return (
    sheet !== undefined &&
    sheet.name === script?.name &&
    !NOT_A_STOCK_SHEET.test(sheetUrl) &&
    recogniseUrl(scriptUrl) !== undefined
  );
}
