import type { ModelText } from './define.js';

const prefixed = (prefix: string, names: string): string => names.replace(/\S+/g, `${prefix}$&`);

const MODERNIZR_2_TESTS = `applicationcache audio backgroundsize borderimage borderradius boxshadow canvas canvastext
  cssanimations csscolumns cssgradients cssreflections csstransforms csstransforms3d csstransitions draganddrop flexbox
  flexboxlegacy fontface generatedcontent geolocation hashchange history hsla indexeddb inlinesvg localstorage
  multiplebgs opacity postmessage rgba sessionstorage smil svg svgclippaths textshadow touch video webgl websockets
  websqldatabase webworkers`;

/** Libraries that build names in ways that reading their strings would miss, or out of the page's own attributes. */
export const FRAMEWORKS = {
  alpine: { name: 'Alpine', always: { attributes: 'style x-cloak' } },
  angularjs: {
    name: 'AngularJS',
    always: {
      classes: 'ng-*',
      attributes: 'style ng-* aria-* role tabindex href src srcset disabled checked selected readonly required open',
    },
    components: { select: { markup: 'select', attributes: 'label value', tags: 'option optgroup' } },
  },
  'angularjs-animate': {
    name: 'ngAnimate',
    always: {
      classes: 'ng-* *-add *-add-* *-remove *-remove-*',
      attributes: 'style data-ng-animate',
    },
  },
  htmx: { name: 'htmx', always: { classes: 'htmx-*', attributes: 'disabled data-disabled-by-htmx', tags: 'style' } },
  'module-loader': { name: 'A module loader', loadsModules: true },
  modernizr: { name: 'Modernizr', always: { classes: 'js no-*' }, usesIdentifiers: true },
  modernizr2: {
    name: 'Modernizr 2',
    always: { classes: `js no-js ${MODERNIZR_2_TESTS} ${prefixed('no-', MODERNIZR_2_TESTS)}` },
  },
  'react-transitions': {
    name: 'React Transition Group',
    always: {
      classes: prefixed(
        '*-',
        'appear appear-active appear-done enter enter-active enter-done exit exit-active exit-done leave leave-active',
      ),
    },
  },
  vue: {
    name: 'Vue',
    always: {
      classes: prefixed('*-', 'enter enter-from enter-active enter-to leave leave-from leave-active leave-to move'),
      attributes: 'style v-cloak data-v-*',
    },
  },
} satisfies Record<string, ModelText>;
