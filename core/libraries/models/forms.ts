import type { ComponentText, ModelText } from './define.js';
import { IMAGE_ATTRIBUTES, WIDGET_ATTRIBUTES } from './foundations.js';

/** `$.widget` and `$.widget.bridge` can offer any widget under another name. */
const widget = (calls: string, writes: ComponentText): ComponentText => ({
  calls: `${calls} widget bridge`,
  ...writes,
});

const jqueryUi: ModelText = {
  name: 'jQuery UI',
  always: {
    classes: `ui-widget* ui-wiget-* ui-state-* ui-corner-* ui-helper-* ui-effects-* ui-front ui-visual-focus ui-wrapper
      ui-icon ui-icon-triangle-1-e ui-icon-triangle-1-n ui-icon-triangle-1-s`,
    attributes: `${WIDGET_ATTRIBUTES} disabled unselectable`,
    ids: 'ui-id-*',
    tags: 'div span',
  },
  components: {
    accordion: widget('accordion', { classes: 'ui-accordion*' }),
    autocomplete: widget('autocomplete', { starts: 'menu', classes: 'ui-autocomplete*', attributes: 'autocomplete' }),
    button: widget('button checkboxradio', {
      classes: 'ui-button* ui-checkboxradio* ui-icon-background ui-icon-blank ui-icon-check',
      attributes: 'value',
    }),
    controlgroup: widget('controlgroup buttonset', {
      starts: 'button selectmenu spinner',
      classes: 'ui-controlgroup*',
    }),
    custom: { calls: 'widget', classes: '*-disabled' },
    datepicker: widget('datepicker', {
      classes: 'hasDatepicker ui-datepicker* ui-priority-* ui-icon-circle-triangle-*',
      attributes: 'scope src alt value selected size colspan data-handler data-event data-date data-month data-year',
      ids: 'dp* ui-datepicker-div',
      tags: 'a button img input select option table thead tbody tr th td',
    }),
    dialog: widget('dialog', {
      starts: 'button dragging resizable',
      classes: 'ui-dialog* ui-icon-closethick',
      tags: 'button',
      movesMarkup: true,
    }),
    dragging: widget('draggable droppable sortable', {
      classes: 'ui-draggable* ui-droppable* ui-sortable*',
      attributes: 'colspan src',
      tags: 'li tr td img style',
      movesMarkup: true,
    }),
    // Some effects animate copies of the element.
    effect: { calls: 'effect', movesMarkup: true },
    menu: widget('menu', { classes: 'ui-menu* ui-icon-carat-1-e ui-icon-caret-1-e', tags: 'ul li a' }),
    progressbar: widget('progressbar', { classes: 'ui-progressbar*' }),
    resizable: widget('resizable', { classes: 'ui-resizable* ui-icon-gripsmall-diagonal-se' }),
    selectable: widget('selectable', { classes: 'ui-selectable* ui-selectee ui-selected ui-selecting ui-unselecting' }),
    selectmenu: widget('selectmenu', {
      starts: 'menu',
      classes: 'ui-selectmenu* ui-button*',
      attributes: 'for',
      ids: '*-button *-menu',
    }),
    slider: widget('slider', { classes: 'ui-slider*', tags: 'a' }),
    spinner: widget('spinner', { starts: 'button', classes: 'ui-spinner*', attributes: 'autocomplete', tags: 'a' }),
    tabs: widget('tabs', { classes: 'ui-tab ui-tabs*' }),
    tooltip: widget('tooltip', { classes: 'ui-tooltip*', movesMarkup: true }),
  },
  looksFor: 'ui-*',
};

export const FORMS = {
  ckeditor: {
    name: 'CKEditor 4',
    always: {
      classes: 'cke cke_*',
      attributes: `${WIDGET_ATTRIBUTES} ${IMAGE_ATTRIBUTES} data-cke-* cke_* on* contenteditable spellcheck dir lang for rel
        name value disabled required draggable rows cols align border cellspacing frameborder allowtransparency hidefocus`,
      ids: 'cke_*',
      tags: `div span a iframe img label form input textarea select option fieldset legend table tbody tr td p br kbd
        style link`,
    },
    components: {
      // Other editors keep their text in a frame.
      'editing in place': {
        markup: '[contenteditable]',
        calls: 'inline',
        classes: 'marker',
        attributes: '*',
        tags: '*',
        movesMarkup: true,
      },
    },
    looksFor: 'ckeditor',
  },
  'jquery-ui': jqueryUi,
  'jquery-validation': {
    name: 'jQuery Validation',
    components: {
      form: {
        markup: 'form',
        calls: 'validate valid',
        classes: 'error valid pending validate-*',
        attributes: 'style novalidate for type name value aria-*',
        ids: '*-error',
        tags: 'label input strong',
      },
    },
    // A class on a field can name its rule.
    looksFor: 'cancel required email url date dateISO number digits creditcard',
  },
  select2: {
    name: 'Select2',
    looksFor: 'select2-*',
    components: {
      list: {
        markup: 'select',
        calls: 'select2',
        // The theme's name follows `select2-container--`.
        classes: `select2 select2-container select2-container--? select2-container--default select2-container--open
          select2-container--above select2-container--below select2-container--focus select2-container--disabled
          select2-dropdown* select2-results* select2-search* select2-selection* select2-hidden-accessible
          selection dropdown-wrapper loading-results option load-more`,
        attributes: `${WIDGET_ATTRIBUTES} dir disabled multiple selected value placeholder auto* spellcheck data-select2-*`,
        ids: 'select2-* select2-*-container select2-*-results',
        tags: 'span b strong ul li input textarea button option optgroup',
      },
    },
  },
} satisfies Record<string, ModelText>;
