// Writes core/script/reflected-attributes.json from the Web IDL of the web's standards: for each property that writes an
// attribute of another name, that name. Run `node scripts/reflected-attributes.js` after updating @webref/idl.
//
//     [PutForwards=value, Reflect="rel"] readonly attribute DOMTokenList relList;     gives     "relList": "rel"
//
// `tabIndex` and `ariaLabel` need no entry: names are compared without letter case and hyphens, so the assigned
// property is a word for its attribute already.
import fs from 'node:fs';
import { listAll } from '@webref/idl';
import { parse } from 'webidl2';

const TABLE = new URL('../core/script/reflected-attributes.json', import.meta.url);

const folded = (name) => name.toLowerCase().replaceAll('-', '');

/** The attribute that a member of an interface writes, if no assignment spells it. */
function unspelledAttributeOf({ type, name, extAttrs, idlType }) {
  if (type !== 'attribute') return undefined;
  const reflects = extAttrs.filter((each) => each.name.startsWith('Reflect'));
  // The values of `ReflectDefault` and `ReflectRange` are numbers.
  const given = reflects.find(({ rhs }) => rhs?.type === 'string' || rhs?.type === 'identifier')?.rhs.value;
  const attribute = (given?.replaceAll('"', '') ?? name).toLowerCase();
  // `link.sizes.add('any')` writes an attribute with no assignment.
  const isTokenList = idlType.idlType === 'DOMTokenList';
  return isTokenList || folded(attribute) !== folded(name) ? attribute : undefined;
}

export async function reflectedAttributes() {
  const table = new Map();
  for (const file of Object.values(await listAll())) {
    for (const member of parse(await file.text()).flatMap(({ members = [] }) => members)) {
      const attribute = unspelledAttributeOf(member);
      if (attribute) table.set(member.name, new Set(table.get(member.name)).add(attribute));
    }
  }
  return Object.fromEntries([...table.keys()].sort().map((name) => [name, [...table.get(name)].sort().join(' ')]));
}

if (process.argv[1] === import.meta.filename)
  fs.writeFileSync(TABLE, `${JSON.stringify(await reflectedAttributes(), null, 2)}\n`);
