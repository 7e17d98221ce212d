import type { LibraryModel } from './types.js';
import { BOOTSTRAP } from './bootstrap.js';
import { CONTENT } from './content.js';
import { modelFrom, type ModelText } from './define.js';
import { FORMS } from './forms.js';
import { FOUNDATIONS } from './foundations.js';
import { FRAMEWORKS } from './frameworks.js';
import { HOSTS } from './hosts.js';
import { ICONS } from './icons.js';
import { SERVICES } from './services.js';
import { TABLES } from './tables.js';
import { WIDGETS } from './widgets.js';

const MODELS = {
  ...BOOTSTRAP,
  ...CONTENT,
  ...FORMS,
  ...FOUNDATIONS,
  ...FRAMEWORKS,
  ...ICONS,
  ...SERVICES,
  ...TABLES,
  ...WIDGETS,
};

export type LibraryId = keyof typeof MODELS;

export const loadsModules = (id: string): boolean =>
  (MODELS[id as LibraryId] as ModelText | undefined)?.loadsModules === true;

const WITH_HOSTS = { ...MODELS, ...HOSTS };

/** The model behind an id that one of the recognisers gave. */
export function modelOf(id: string): LibraryModel {
  if (!Object.hasOwn(WITH_HOSTS, id)) throw new RangeError(`No library has the id "${id}"`);
  return modelFrom(WITH_HOSTS[id as keyof typeof WITH_HOSTS]);
}
