import type { ModelText } from './define.js';
import { SHAPE_ATTRIBUTES, WIDGET_ATTRIBUTES } from './foundations.js';

const IMAGE_ATTRIBUTES = 'src srcset sizes alt width height';

/** Plugins whose classes share a prefix, but for the few that are listed with it. */
export const WIDGETS = {
  aos: { name: 'AOS', always: { classes: 'aos-init aos-animate', attributes: 'data-aos*' } },
  chartjs: {
    name: 'Chart.js',
    always: { classes: 'chartjs-*', attributes: 'style type width height tabindex', tags: 'div iframe style' },
    components: { legend: { calls: 'generateLegend', classes: '*-legend *-legend-*', tags: 'ul li span' } },
  },
  ckeditor: {
    name: 'CKEditor 4',
    always: {
      classes: 'cke cke_*',
      attributes: `${WIDGET_ATTRIBUTES} ${IMAGE_ATTRIBUTES} data-cke-* contenteditable spellcheck dir lang for`,
      ids: 'cke_*',
      tags: 'div span a iframe img label input textarea select option fieldset legend table tbody tr td p br',
    },
    looksFor: 'ckeditor',
  },
  fancybox: {
    name: 'fancybox 3',
    always: {
      classes: 'fancybox-* compensate-for-scrollbar',
      attributes: `${WIDGET_ATTRIBUTES} ${IMAGE_ATTRIBUTES} ${SHAPE_ATTRIBUTES} disabled download data-fancybox-* data-index`,
      ids: 'fancybox-*',
      tags: 'div span a p h1 button img iframe video source input svg path',
    },
  },
  highlightjs: {
    name: 'highlight.js',
    // A nested scope is a class such as `function_`.
    always: { classes: 'hljs hljs-* language-* *_', attributes: 'data-highlighted', tags: 'span' },
    looksFor: 'lang-* nohighlight no-highlight',
  },
  'jquery-ui': {
    name: 'jQuery UI',
    always: { classes: 'ui-*', attributes: `${WIDGET_ATTRIBUTES} disabled`, ids: 'ui-*', tags: 'div span' },
    components: {
      controls: {
        calls: 'autocomplete dialog menu selectmenu slider spinner tabs',
        attributes: 'autocomplete for',
        ids: '*-button *-menu',
        tags: 'a button ul li',
      },
      datepicker: {
        calls: 'datepicker',
        classes: 'hasDatepicker',
        attributes: 'scope src alt value selected data-handler data-event data-date data-month data-year',
        ids: 'dp*',
        tags: 'a button img input select option table thead tbody tr th td',
      },
    },
  },
  'jquery-validation': {
    name: 'jQuery Validation',
    always: {
      classes: 'error valid pending validate-*',
      attributes: 'style novalidate for type name value aria-*',
      ids: '*-error',
      tags: 'label input',
    },
    // A class on a field can name its rule.
    looksFor: 'cancel required email url date dateISO number digits creditcard',
  },
  'magnific-popup': {
    name: 'Magnific Popup',
    always: {
      classes: 'mfp-*',
      attributes: `${WIDGET_ATTRIBUTES} ${IMAGE_ATTRIBUTES} frameborder allowfullscreen`,
      tags: 'div a button img iframe figure figcaption',
    },
  },
  'owl-carousel': {
    name: 'Owl Carousel 2',
    components: {
      carousel: {
        markup: '.owl-carousel',
        calls: 'owlCarousel',
        classes: 'owl-* active animated center cloned disabled',
        attributes: `${WIDGET_ATTRIBUTES} ${IMAGE_ATTRIBUTES} data-video`,
        tags: 'div span button iframe',
      },
    },
  },
  prism: {
    name: 'Prism',
    // The tokens of the four languages in its main file.
    always: {
      classes: `token language-* atrule attr-equals attr-name attr-value boolean cdata class-name comment constant css
        doctype doctype-tag entity function function-variable hashbang important included-cdata internal-subset
        interpolation interpolation-punctuation javascript keyword literal-property name named-entity namespace number
        operator parameter prolog property punctuation regex regex-delimiter regex-flags regex-source rule script
        selector selector-function-argument special-attr string string-property style tag template-punctuation
        template-string url value`,
      attributes: 'tabindex title data-src-status',
      tags: 'span code',
    },
    looksFor: 'lang-*',
  },
  raphael: {
    name: 'Raphaël',
    always: {
      attributes: `style version title href xlink:* font* text-anchor marker-* dy x1 y1 x2 y2 rx ry offset stop-* gradientTransform
        markerHeight markerWidth orient refX refY ${SHAPE_ATTRIBUTES}`,
      // Its other ids are random, so no sheet can name them.
      ids: 'raphael-*',
      tags: `svg a circle clipPath defs desc ellipse filter feGaussianBlur image linearGradient marker path pattern
        radialGradient rect stop text title tspan use i`,
    },
  },
  select2: {
    name: 'Select2',
    always: {
      classes: 'select2 select2-* selection dropdown-wrapper loading-results',
      attributes: `${WIDGET_ATTRIBUTES} dir disabled multiple selected value placeholder auto* spellcheck data-select2-*`,
      ids: 'select2-*',
      tags: 'span b strong ul li input textarea button option optgroup',
    },
  },
  slick: {
    name: 'slick',
    always: {
      classes: 'slick-* draggable',
      attributes: `${WIDGET_ATTRIBUTES} ${IMAGE_ATTRIBUTES} data-slick-index data-lazy data-role`,
      ids: 'slick-*',
      tags: 'div button ul li',
    },
  },
  swiper: {
    name: 'Swiper',
    always: {
      classes: 'swiper swiper-*',
      attributes: `${WIDGET_ATTRIBUTES} ${IMAGE_ATTRIBUTES} disabled data-swiper-*`,
      ids: 'swiper-*',
      tags: 'div span',
    },
    properties: '--swiper-*',
  },
  wow: { name: 'WOW', always: { classes: 'animated', attributes: 'style' }, looksFor: 'wow' },
} satisfies Record<string, ModelText>;
