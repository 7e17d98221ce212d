import type { ModelText } from './define.js';

const suffixed = (suffixes: string): string => suffixes.replace(/\S+/g, '*-$&');

/** Libraries that build names in ways that reading their strings would miss. */
export const FRAMEWORKS = {
  angularjs: {
    name: 'AngularJS',
    always: { classes: 'ng-*', attributes: 'style disabled checked selected readonly required open multiple' },
    components: { select: { markup: 'select', attributes: 'label value', tags: 'option optgroup' } },
  },
  'angularjs-animate': {
    name: 'ngAnimate',
    always: {
      classes: `ng-* ${suffixed('add add-active add-stagger add-prepare remove remove-active remove-stagger remove-prepare')}`,
      attributes: 'style data-ng-animate',
    },
  },
  'module-loader': { name: 'A module loader', loadsModules: true },
  modernizr: { name: 'Modernizr', always: { classes: 'js no-*' }, usesIdentifiers: true },
  'react-transitions': {
    name: 'React Transition Group',
    always: {
      classes: suffixed(`appear appear-active appear-done enter enter-active enter-done exit exit-active exit-done
        leave leave-active`),
    },
  },
  vue: {
    name: 'Vue',
    always: {
      classes: suffixed(`enter enter-from enter-active enter-to leave leave-from leave-active leave-to move
        transition`),
      attributes: 'style v-cloak data-v-*',
    },
  },
} satisfies Record<string, ModelText>;
