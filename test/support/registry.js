// An npm registry on the loopback interface that offers the packages in our node_modules.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { projectRoot, readText } from './folders.js';
import { withServer } from './servers.js';

/** Every installed release of each package, as folders by the package's own name. */
function installedFolders() {
  const folders = new Map();
  for (const [folder, entry] of Object.entries(JSON.parse(readText(projectRoot, 'package-lock.json')).packages)) {
    const name = entry.name ?? folder.split('node_modules/').pop();
    const absolute = path.join(projectRoot, folder);
    if (folder && fs.existsSync(absolute)) folders.set(name, [...(folders.get(name) ?? []), absolute]);
  }
  return folders;
}

const archives = new Map();

/** The package in `folder`, as the registry offers it. */
export function releaseIn(folder) {
  const manifest = JSON.parse(readText(folder, 'package.json'));
  const args = ['-czf', '-', '--exclude=node_modules', '-C', path.dirname(folder), path.basename(folder)];
  if (!archives.has(folder)) archives.set(folder, execFileSync('tar', args, { maxBuffer: 1e8 }));
  return { manifest, archive: archives.get(folder) };
}

/** Runs `use` with the registry's origin. It also offers `extra`, a list of `{ manifest, archive }`. */
export function withRegistry(extra, use) {
  const folders = installedFolders();
  const routes = {};

  function describePackage(name, origin) {
    const given = extra.filter(({ manifest }) => manifest.name === name);
    const versions = {};
    for (const { manifest, archive } of given.length ? given : folders.get(name).map(releaseIn)) {
      const file = `/${name}/-/${path.basename(name)}-${manifest.version}.tgz`;
      routes[file] = (request, response) => response.end(archive);
      const shasum = createHash('sha1').update(archive).digest('hex');
      versions[manifest.version] = { ...manifest, dist: { tarball: origin + file, shasum } };
    }
    const time = Object.fromEntries(Object.keys(versions).map((version) => [version, '2020-01-01T00:00:00.000Z']));
    return { name, versions, time, 'dist-tags': { latest: Object.keys(versions)[0] } };
  }

  return withServer(routes, (origin) => {
    for (const name of [...folders.keys(), ...extra.map(({ manifest }) => manifest.name)]) {
      for (const slash of ['%2f', '%2F']) {
        routes[`/${name.replace('/', slash)}`] = (request, response) =>
          response.setHeader('content-type', 'application/json').end(JSON.stringify(describePackage(name, origin)));
      }
    }
    return use(origin);
  });
}
