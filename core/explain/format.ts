import { formatPlace } from '../base/errors.js';
import type { OriginalPlace, Place } from '../types.js';

/** As in `site.css:40, from scss/_cards.scss:3`. */
export const formatWithOriginal = (place: Place & { original?: OriginalPlace }): string =>
  formatPlace(place) + (place.original ? `, from ${formatPlace(place.original)}` : '');
