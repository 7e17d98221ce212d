// What the programs that serve or show a site add to its markup. No file of the site spells these names.
import type { ModelText } from './define.js';

const WORDPRESS_CLASSES = [
  // body_class() and post_class()
  `home blog archive date search search-* paged paged-* attachment attachment-* attachmentid-* error404 single single-*
   singular postid-* page page-* parent-pageid-* author author-* category category-* tag tag-* tax-* term-* post post-*
   type-* status-* format-* hentry sticky rtl logged-in admin-bar no-customize-support customize-* privacy-policy
   privacy-policy-link custom-background custom-header custom-logo custom-logo-link custom-html-widget no-js
   *-template *-template-* date-paged-*`,
  // Menus and links between pages
  `menu menu-* sub-menu children current current-* current_page_* page_item page_item_* cat-item cat-item-* categories
   pagenav linkcat blogroll navigation pagination nav-links nav-previous nav-next prev next dots posts-navigation
   comments-pagination xoxo hide-if-js hide-if-no-js more-link screen-reader-* skip-link`,
  // Content and blocks
  `wp-* align* size-* gallery gallery-* galleryid-* image taxonomy-* open-on-click open-on-hover-click
   submenu-container no-wrap no-comments components-placeholder notice notice-error blocks-gallery-* landscape portrait has-* is-* are-* items-justified-* columns-*
   emoji embed-* entry-content mejs-* dashicons dashicons-* block-editor-* editor-styles-wrapper`,
  // Comments
  `comment comment-* comments-* commentlist commentmetadata byuser bypostauthor odd even alt thread-* depth-* parent
   pingback trackback reply says fn url vcard avatar avatar-* photo edit-link logged-in-as must-log-in required
   required-field-message form-submit form-allowed-tags submit nocomments`,
  // Widgets and forms
  `widget widget_* widget-* widgettitle textwidget tagcloud calendar_wrap pad recentcomments rsswidget rss-* rssSummary
   searchform postform level-* login-* input button button-primary`,
].join(' ');

export const HOSTS = {
  wordpress: {
    name: 'WordPress',
    always: {
      classes: WORDPRESS_CLASSES,
      ids: `wp-* wpadminbar menu-* post-* comment comment-* div-comment-* comments commentform respond reply-title author email
        email-notes url submit cancel-comment-reply-link searchform searchsubmit s today prev next calendar_wrap cat
        recentcomments gallery-* attachment_* more-* loginform user_login user_pass rememberme comment_parent
        comment_post_id error-page custom-background-css custom-logo-css links-* linkcat-* block-* search-* text-* nav_menu-* categories-* archives-*
        recent-* meta-* pages-* calendar-* tag_cloud-* custom_html-* media_* rss-*`,
      tags: '*',
      attributes: '*',
    },
    properties: '--wp-*',
    // Blocks, widgets, and the plugins that themes most often style.
    fills: [
      'wp-',
      'widget_',
      'wpadminbar',
      'woocommerce',
      'wc-',
      'wpcf7',
      'wpforms',
      'gform',
      'elementor',
      'jetpack',
      'bbp',
      'buddypress',
      'infinite-',
      'sharedaddy',
      'tribe-',
      'mc4wp',
    ],
  },
  mail: {
    name: 'mail programs',
    always: {
      classes: `ExternalClass* ReadMsgBody ecx* x_* Mso* yshortcuts yiv* im ii gt gs adM a3s a6S aBn gmail* moz-* apple-* Apple*
        Singleton aolmail_* mail-message-content msg-body bloop_container netease_* ox-*`,
      ids: 'outlook MessageViewBody MessageWebViewDiv x_* yiv* msgBody converted-body secdiv',
      tags: 'a div font span u',
      attributes: 'x-apple-* data-ogs* data-outlook-* data-auth data-linkindex owa dir href style target',
    },
  },
  markdown: {
    name: 'Markdown',
    always: {
      classes: `language-* lang-* highlighter-* footnote* reversefootnote task-list* contains-task-list anchor header-anchor
        headerlink heading-anchor toc toctitle toclink emoji admonition admonition-title markdown-alert* math line-numbers
        token`,
      ids: 'fn* footnote* markdown-toc* TableOfContents toc',
      tags: '*',
      attributes: 'align alt checked class data-lang disabled href id rel role src start style tabindex title type',
    },
    // Highlighters
    fills: ['highlight', 'chroma', 'codehilite', 'hljs', 'rouge-', 'sourcecode', 'shiki', 'token'],
  },
  rails: {
    name: 'Rails',
    always: {
      classes: 'field_with_errors button_to new_* edit_* turbo-progress-bar turbolinks-progress-bar',
      ids: '*_*',
      attributes: '*',
    },
    fills: ['trix-', 'attachment', 'pagination', 'pagy', 'simple_form'],
  },
  django: {
    name: 'Django',
    always: {
      classes: 'errorlist nonfield nonform helptext debug info success warning error',
      ids: 'id_* div_id_*',
      attributes: '*',
    },
  },
  aspnet: {
    name: 'ASP.NET',
    always: {
      classes: `field-validation-* input-validation-* validation-summary-* validation-message validation-errors valid invalid
        modified text-box single-line multi-line password check-box list-box tri-state editor-label editor-field display-label
        display-field aspNetDisabled aspNetHidden active`,
      ids: 'ctl0* *_*',
      attributes: '*',
    },
  },
  ghost: {
    name: 'Ghost',
    always: {
      classes:
        'gh-* nav nav-* *-template tag-* page-* author-* paged post featured no-image pagination newer-posts older-posts loading success error',
      attributes: '*',
    },
    fills: ['kg-'],
  },
  shopify: {
    name: 'Shopify',
    always: {
      classes: 'errors page current next prev deco metafield-* contact-form comment-form storefront-password-form',
      // The `form` tag names a form after its type, as in `contact_form`, `product_form_7` and `customer_login`.
      ids: '*_form *_form_* *-comment-form create_customer customer_*',
      attributes: '*',
    },
    fills: ['shopify-', 'additional-checkout-', 'spr-'],
  },
  laravel: {
    name: 'Laravel',
    always: { classes: 'pagination page-item page-link active disabled', attributes: '*' },
  },
} satisfies Record<string, ModelText>;

export type HostId = keyof typeof HOSTS;
