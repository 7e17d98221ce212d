import type { ModelText } from './define.js';
import { SHAPE_ATTRIBUTES, WIDGET_ATTRIBUTES } from './foundations.js';

/** Icons, fonts, maps and other embeds. */
export const SERVICES = {
  'font-awesome': {
    name: 'Font Awesome',
    always: {
      classes: 'svg-inline--fa fa-* fontawesome-i2svg-* sr-only missing',
      attributes: `style role title aria-* type focusable data-prefix data-icon data-fa-* mask* attribute* repeatCount dur values
        ${SHAPE_ATTRIBUTES}`,
      ids: 'svg-inline--fa-* clip-* mask-*',
      tags: 'svg path g defs mask clipPath rect circle animate symbol title span style',
    },
    looksFor: 'fa fas far fal fat fad fab fak fass fasr fasl fast fasds',
    properties: '--fa-*',
  },
  'github-buttons': { name: 'GitHub buttons', always: { tags: 'span iframe' }, looksFor: 'github-button' },
  'google-maps': {
    name: 'Google Maps',
    always: {
      classes: 'gm-* gmnoprint gmnoscreen pac-* hdpi poi-info-window transit-container',
      attributes: `${WIDGET_ATTRIBUTES} src alt draggable dir target`,
      tags: 'div span a img button iframe canvas ul li label',
    },
  },
  leaflet: {
    name: 'Leaflet',
    always: {
      classes: 'leaflet-*',
      attributes: `${WIDGET_ATTRIBUTES} ${SHAPE_ATTRIBUTES} src alt name checked disabled pointer-events`,
      ids: 'leaflet-*',
      tags: 'div span a img video canvas svg g path section form label input',
    },
  },
  recaptcha: {
    name: 'reCAPTCHA',
    always: {
      classes: 'grecaptcha-* g-recaptcha-*',
      attributes: 'style role title src name width height data-style',
      ids: 'g-recaptcha-*',
      tags: 'div iframe textarea',
    },
    looksFor: 'g-recaptcha',
  },
  'web-font-loader': {
    name: 'Web Font Loader',
    always: { classes: 'wf-*', attributes: 'style aria-hidden', tags: 'span' },
  },
} satisfies Record<string, ModelText>;
