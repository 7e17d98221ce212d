// An ESLint rule for the layout. Unlike the cycle rule of eslint-plugin-import, it counts imports of types too, and it
// knows folders: `a/one.ts > b/two.ts` and `b/three.ts > a/four.ts` are a cycle, although no file is in one.
import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';

const ROOT = path.join(import.meta.dirname, '..');

const nameOf = (file) => path.relative(ROOT, file).replaceAll(path.sep, '/');

/** The project's files that a text imports, in any way, each with the offset of its specifier. */
function importsIn(file, text) {
  return ts
    .preProcessFile(text)
    .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
    .map(({ fileName, pos }) => ({
      target: path.resolve(path.dirname(file), fileName.replace(/\.(c?)js$/, '.$1ts')),
      offset: pos,
    }));
}

/** A path from one node of a graph to another, if there is one. */
function chain(from, to, successorsOf, seen = new Set()) {
  if (from === to) return [to];
  if (seen.has(from)) return undefined;
  seen.add(from);
  for (const next of successorsOf(from)) {
    const rest = chain(next, to, successorsOf, seen);
    if (rest) return [from, ...rest];
  }
  return undefined;
}

/** The two neighbouring folders that an import leads from and to, such as `core/css` and `core/html`. */
function foldersCrossed(file, target) {
  const [from, to] = [file, target].map((each) => path.dirname(each).split(path.sep));
  const depth = from.findIndex((step, at) => step !== to[at]);
  if (depth === -1 || depth >= to.length) return undefined;
  return [from, to].map((steps) => steps.slice(0, depth + 1).join(path.sep));
}

/** `layers` lists the folders, lowest first. Those in `tasks` may not import each other. */
export function importRule({ layers, tasks }) {
  const known = new Map();
  const folderOf = (file) => layers.flat().find((folder) => `${nameOf(file)}/`.startsWith(`${folder}/`));
  const depthOf = (folder) => layers.findIndex((layer) => layer.includes(folder));

  /** An editor keeps the rule loaded while files change. */
  function targetsOf(file) {
    const changed = fs.statSync(file, { throwIfNoEntry: false })?.mtimeMs;
    if (changed === undefined) return [];
    if (known.get(file)?.changed !== changed)
      known.set(file, { changed, imports: importsIn(file, fs.readFileSync(file, 'utf8')) });
    return known.get(file).imports.map(({ target }) => target);
  }

  function neighboursImportedBy(folder) {
    const names = fs.existsSync(folder) ? fs.readdirSync(folder, { recursive: true }) : [];
    const files = names.filter((name) => /\.c?ts$/.test(name)).map((name) => path.join(folder, name));
    const crossings = files.flatMap((file) => targetsOf(file).map((target) => foldersCrossed(file, target) ?? []));
    return new Set(crossings.flatMap(([from, to]) => (from === folder ? [to] : [])));
  }

  function faultIn(file, target, seen) {
    const [own, other] = [folderOf(file), folderOf(target)];
    if (!own || !other) return `${nameOf(own ? target : file)} is in no layer`;
    if (depthOf(other) > depthOf(own)) return `${own} may not import ${other}, which is in a higher layer`;
    if (own !== other && tasks.includes(own) && tasks.includes(other))
      return `The task ${own} may not import the task ${other}`;
    // Only within a layer can imports lead back.
    if (depthOf(other) < depthOf(own)) return undefined;
    const files = chain(target, file, targetsOf, seen);
    if (files) return `These files import each other: ${files.map(nameOf).join(' > ')}`;
    const [from, to] = foldersCrossed(file, target) ?? [];
    const folders = from && chain(to, from, neighboursImportedBy);
    return folders && `These folders import each other: ${folders.map(nameOf).join(' > ')}`;
  }

  return {
    meta: { type: 'problem', schema: [] },
    create: (context) => ({
      Program() {
        const { filename, sourceCode } = context;
        const seen = new Set();
        for (const { target, offset } of importsIn(filename, sourceCode.text)) {
          const fault = faultIn(filename, target, seen);
          if (fault)
            context.report({ loc: sourceCode.getLocFromIndex(offset), message: `${fault}. See docs/architecture.md.` });
        }
      },
    }),
  };
}
