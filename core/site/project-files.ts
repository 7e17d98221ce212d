// The files at the top of a repository that build, check or publish the site, and that no host needs.

const TASK_RUNNERS = String.raw`(gulpfile|gruntfile)(\.[\w.]+)?|(make|rake|cake|jake|just)file`;
const CI_SETTINGS = String.raw`\.(travis|gitlab-ci|drone|woodpecker|appveyor|cirrus)\.ya?ml|(appveyor|azure-pipelines|bitbucket-pipelines|circle|\.?codecov)\.ya?ml|jenkinsfile|\.(circleci|buildkite|gitea|forgejo|devcontainer)|renovate\.json5?`;
const TOOLS =
  'winnowcss|purgecss|uncss|webpack|rollup|vite|vitest|esbuild|rspack|snowpack|babel|postcss|tailwind|svgo|eslint|stylelint|prettier|commitlint|lint-staged|jest|karma|protractor|playwright|cypress';
const TOOL_SETTINGS = String.raw`(${TOOLS})(\.[\w-]+)?[.-]conf(ig)?(\.[\w-]+)?\.([cm]?[jt]s|json)|webpack\.(mix|common|dev|prod)\.js|([jt]sconfig(\.[\w-]+)?|tslint|biome|nodemon|lerna)\.jsonc?|php(unit|cs)\.xml(\.dist)?`;
const HIDDEN_SETTINGS = String.raw`\.(${TOOLS}|bower|browserslist|jshint|jscs|csslint|htmlhint|markdownlint|mocha|nvm|npm|swc|parcel|git|hg|docker)(rc|ignore|cache)(\.\w+)?|\.(editorconfig|gitattributes|gitmodules|node-version|csscomb\.json|(scss|sass)-lint\.yml|sass-cache|parcel-cache)`;
const BUILD_FILE = new RegExp(
  String.raw`^(${TASK_RUNNERS}|${CI_SETTINGS}|${TOOL_SETTINGS}|${HIDDEN_SETTINGS}|\.?bower\.json)(/|$)`,
  'i',
);

const PACKAGE_FILE =
  /^((package(-lock)?|npm-shrinkwrap|composer)\.json|(yarn|composer|bun|deno)\.lock|bun\.lockb|pnpm-(lock|workspace)\.yaml|gemfile(\.lock)?)$/i;
/** With one of these, the host runs or builds the site, and installs its packages first. */
const RUN_BY_HOST = /^(procfile|dockerfile|app\.yaml|server\.[cm]?js|config\.ru|artisan|_config\.yml)$/i;

/** A test of paths from the site's root, given the names in that root. */
export function projectFileTest(namesInRoot: readonly string[]): (name: string) => boolean {
  const hostInstalls = namesInRoot.some((name) => RUN_BY_HOST.test(name));
  return (name) => BUILD_FILE.test(name) || (!hostInstalls && PACKAGE_FILE.test(name));
}
