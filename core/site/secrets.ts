// Tells a secret by its name or by what it holds.
//
// A file that IS a key is a secret under any name. Beyond that, only data and settings are judged by their contents. A page, sheet
// or script is never one for what it shows, so a crypto library, a manual and a login form all stay.
import { extensionOf, isMedia, kindOf } from './kinds.js';

/**
 * - `certain`: never published unless the user names it.
 * - `likely`: it reads like a login, which a site's own data may do too. It is published if the site refers to it.
 * - `embedded`: a file of the site with a whole private key in it. It is published, with a warning.
 */
export type Secrecy = 'certain' | 'likely' | 'embedded';

const KEYS_AND_TOKENS = String.raw`\.env[^/]*|[^/]*\.(p12|pfx|ppk|jks|keystore|kdbx)|id_(rsa|dsa|ecdsa|ed25519)|\.(npmrc|yarnrc(\.yml)?|netrc|pypirc|pgpass|git-credentials|dev\.vars)|_netrc`;
const UPLOAD_SETTINGS = String.raw`\.(s?ftp(pass|config|auth|rc)|s3cfg|boto|passwd-s3fs|remote-sync\.json)|s?ftp-config(-alt\d*)?\.json|ftpsync\.settings|(sitemanager|recentservers|filezilla)\.xml|(winscp|ws_ftp|wcx_ftp)\.ini|\.?rclone\.conf|[^/]*\.publishsettings`;
const BACKUP_SUFFIX = String.raw`([._-](bak|backup|old|orig|save|copy|\d+)|~)*`;
const SECRET_NAME = new RegExp(
  String.raw`(^|/)((${KEYS_AND_TOKENS}|${UPLOAD_SETTINGS})${BACKUP_SUFFIX}$|\.(ssh|aws|gnupg)/)`,
  'i',
);

/** The first line of a key in PEM, SSH or PGP format. */
const ARMOR = String.raw`-{4,5} ?BEGIN [A-Z\d ]*PRIVATE KEY(?: BLOCK)? ?-{4,5}`;
const KEY_HEADER = String.raw`(?:${ARMOR}|PuTTY-User-Key-File-\d+:|AGE-SECRET-KEY-1)`;
const OPENS_WITH_KEY = new RegExp(String.raw`^(?:\xef\xbb\xbf)?\s*${KEY_HEADER}`);
/** At the start of a line, or as the value of a field such as `private_key`. */
const KEY_IN_DATA = new RegExp(String.raw`^[ \t]*${KEY_HEADER}|(?:key|pem)["']?\s*[:=]\s*["']${ARMOR}\\+[rn]\w`, 'im');
/** The armor, perhaps some headers, and a line of Base64. A placeholder or a parser's constant has no such line. */
const WHOLE_KEY = new RegExp(String.raw`${ARMOR}(?:(?!-----)[^]){0,200}?[A-Za-z\d+/]{60}`);
/** In DER, PKCS #1 and #8 open with a sequence and version 0; SEC 1 has version 1. A certificate has neither. */
const DER_KEY = /^30(82....|81..|[2-7].)(020100(30|028)|02010104[234])/;

/** A setting with one of these names, as JSON, YAML, INI or XML writes it. */
const field = (names: string, value: string) =>
  new RegExp(String.raw`(?:${names})(?:["']?[ \t]*[:=][ \t]*["']?|(?: encoding="\w+")?>)${value}`, 'im');
/** Not empty, and no reference to a variable. */
const LITERAL = String.raw`(?!null\b|false\b|true\b)[^\s"'$<{%\[,]`;
const PASSWORD = field('pass(?:word|wd|phrase)?|pwd?|secret(?:[_-]?access)?(?:[_-]?key)?|token', LITERAL);
/** The value must be an address, which the label "Host" in a translation is not. */
const HOST = field(
  'host(?:name)?|server',
  String.raw`(?:\w+://)?(?:[\w-]+\.)+[a-z\d][\w-]*(?::\d+)?/?(?:["'<]|[ \t]*$)`,
);
const CLOUD_SECRET = field(
  'secret_?(?:access_?)?key|s3_secret|client_secret|refresh_token',
  String.raw`(?=[\w/+=.-]*\d)[\w/+=.-]{16}`,
);
const CLOUD_ACCOUNT = /"type"\s*:\s*"(service_account|authorized_user)"|aws_secret_access_key\s*=\s*\w/i;
const LOGIN_IN_URL = /\b(s?ftps?|ssh|s3):\/\/[^\s:/@]+:[^\s/@$]+@/i;
const PRIVATE_JWK = /"d"\s*:\s*"[\w-]{40}/;
const VARIABLE = /^(export )?[A-Z][A-Z\d_]{2,} ?=/m;
const SECRET_VARIABLE = /^(export )?[A-Z\d_]*(PASS(WORD|WD)?|SECRET|TOKEN|_KEY)=["']?[^\s"'$]{6,}["']?\s*$/m;

/** `live.env`, `env.bak` and `Copy of .env`. The lighting of 3D scenes has such names too, so the contents decide. */
const NAMED_LIKE_ENV = /(^|[^a-z/]|\/|dot)env([^a-z/][^/]*)?$/i;
const NAMED_LIKE_LOGIN = /(^|\/)\.[^/]+$|(ftp|deploy|credential|secret|(?<![a-z])(ssh|aws|s3|keys))[^/]*$/i;
const TRANSLATION =
  /(^|[/._-])(i18n|l10n|lang(uage)?s?|locales?|translations?|messages)[/._-]|\.pot?$|(^|\/)[a-z]{2}([_-][a-z]{2,4})?\.json$/i;
/** The server needs these, passwords and all, and does not hand them out. */
const SERVER_SETTINGS =
  /(^|\/)(\.ht\w+|\.user\.ini|php\.ini|[\w.]*\.config|appsettings[\w.]*\.json|application[\w-]*\.(properties|ya?ml)|database\.yml|netlify\.toml|(vercel|firebase)\.json|app\.yaml)$/i;
/** Pages that a generator or a script renders, and code that a server runs or a compiler reads. */
const PAGE_OR_CODE =
  /^(mdx?|markdown|rst|adoc|[cm]?ts|[jt]sx|vue|svelte|coffee|s[ac]ss|less|rb|py|java|kt|cs|vb|go|rs|exs?|pl|pm|cgi|lua)$/;
/** A larger file is taken for data, whatever its fields are called. */
const LARGEST_SETTINGS = 2 ** 15;

/** `name` is a path with `/`, here and below. */
export const hasSecretName = (name: string): boolean => SECRET_NAME.test(name);

/** Data or settings: no page, sheet, script, image or source code. */
export const isData = (name: string): boolean =>
  kindOf(name) === 'other' && !isMedia(name) && !PAGE_OR_CODE.test(extensionOf(name));

function holdsLogin(name: string, text: string): boolean {
  if (CLOUD_ACCOUNT.test(text) || CLOUD_SECRET.test(text)) return true;
  if (text.includes('"kty"') && PRIVATE_JWK.test(text)) return true;
  if (TRANSLATION.test(name)) return false;
  if (LOGIN_IN_URL.test(text) || SECRET_VARIABLE.test(text)) return true;
  return PASSWORD.test(text) && (NAMED_LIKE_LOGIN.test(name) || HOST.test(text));
}

/** What the contents of a file, or their first part, say of it. */
export function secrecyOf(name: string, contents: Buffer): Secrecy | undefined {
  // Windows' shell writes UTF-16.
  const isUtf16 = contents[0] === 0xff && contents[1] === 0xfe;
  const bytes = isUtf16 ? Buffer.from(contents.toString('utf16le', 2), 'latin1') : contents;
  if (OPENS_WITH_KEY.test(bytes.toString('latin1', 0, 128))) return 'certain';
  if (bytes[0] === 0x30 && DER_KEY.test(bytes.toString('hex', 0, 12))) return 'certain';

  const mentionsKey = bytes.includes('PRIVATE KEY');
  const hasWholeKey = mentionsKey && WHOLE_KEY.test(bytes.toString('latin1'));
  if (!isData(name) || SERVER_SETTINGS.test(name)) return hasWholeKey ? 'embedded' : undefined;
  if (hasWholeKey) return 'certain';
  if (bytes.length > LARGEST_SETTINGS || bytes.includes(0) || extensionOf(name) === 'map') return undefined;
  const text = bytes.toString('latin1');
  if (NAMED_LIKE_ENV.test(name) && VARIABLE.test(text)) return 'certain';
  const hasKeyField = mentionsKey && !TRANSLATION.test(name) && KEY_IN_DATA.test(text);
  return hasKeyField || holdsLogin(name, text) ? 'likely' : undefined;
}
