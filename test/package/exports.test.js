import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { runNode } from '../support/commands.js';
import { makePackedProject, manifest, pack } from '../support/packed.js';

/** The functions, classes and types of each entry. A name that has been released stays on its list. */
const EXPORTED = {
  winnowcss: `BlockHandler BlockInfo BlockProcessor BuildOptions BuildResult CriticalOptions CriticalPage
    CriticalResult CssminJobOptions CssminOptions Decision Difference Effect Explanation FontSubset
    HashOptions HashedFile IconFont Keeper LargeIconFonts LeftOut LostRule MemoryFile MemoryFiles
    MemoryResult MinifiedScript MinifyJsOptions NameDecision NameMap OriginalPlace PinKind Place
    PlacementOptions ProcesshtmlOptions Progress Reason ReasonKind SelectorsJobOptions
    SelectorsOptions SelectorsResult SourceMap SubsetFontsOptions UncssOptions UncssResult
    UsageError VerifyOptions VerifyResult Visit VisitWeight Warning WarningCode Watcher WinnowError
    build critical cssmin processhtml selectors uncss verify watch why`,
  'winnowcss/gulp': `CssminDetails GulpBuildOptions GulpCssminOptions GulpShorterCSS GulpUncssOptions cleanCss
    critical cssmin minifyCss processhtml purgecss selectors shortercss uncss winnowcss`,
  'winnowcss/uncss': `Callback Options Report Result default`,
  'winnowcss/shortercss': `Library Processor ShorterCSS ShorterCssConfig default`,
  'winnowcss/postcss': `Options default purgeCSSPlugin`,
  'winnowcss/posthtml': `PosthtmlOptions default`,
  'winnowcss/css-modules': `GatsbyArguments LoaderContext Names NamesOptions createNames onCreateWebpackConfig`,
  'winnowcss/inline': `Collected Collector Inline InlineOptions InputOptions OutputOptions ScriptOptions
    SheetOptions Source Uncss UncssOptions createInline`,
  'winnowcss/css': `ClassList Styles StylesOptions createStyles`,
};

describe('the exported names', () => {
  let installed;
  let cwd;

  before(() => {
    cwd = makePackedProject(pack());
    installed = path.join(cwd, 'node_modules/winnowcss');
  });

  for (const [entry, target] of Object.entries(manifest.exports).filter(([name]) => !name.endsWith('.json'))) {
    const specifier = `winnowcss${entry.slice(1)}`;
    it(`of ${specifier} are those on record, and each value among them exists`, async () => {
      const file = path.join(installed, target.import.replace(/\.js$/, '.d.ts'));
      const program = ts.createProgram([file], { noLib: true, types: [] });
      const checker = program.getTypeChecker();
      const symbols = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)));
      assert.deepEqual(symbols.map(({ name }) => name).sort(), EXPORTED[specifier].split(/\s+/));

      const isValue = (symbol) =>
        checker.getAliasedSymbol(symbol).flags & ts.SymbolFlags.Value &&
        !symbol.declarations.some(ts.isTypeOnlyExportDeclaration);
      const listing = `console.log(Object.keys(await import('${specifier}')).sort().join())`;
      const { stdout, stderr } = await runNode(['--input-type=module', '-e', listing], { cwd });
      assert.equal(
        stdout.trim(),
        symbols
          .filter(isValue)
          .map(({ name }) => name)
          .sort()
          .join(),
        stderr,
      );
    });
  }

  it('are declared in one file for each entry, and in core/types.d.ts', () => {
    const declared = fs
      .readdirSync(path.join(installed, 'dist'), { recursive: true })
      .filter((name) => name.endsWith('.d.ts') && !name.startsWith('commonjs'));
    assert.equal(declared.length, Object.keys(EXPORTED).length + 1, declared.join());
    for (const name of declared)
      assert.doesNotMatch(
        fs.readFileSync(path.join(installed, 'dist', name), 'utf8'),
        /\b(class|interface) (Site|Builder)\b/,
      );
  });
});
