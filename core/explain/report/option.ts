import { is } from '../../base/options.js';
import type { ReportOption } from '../../types.js';

export const reportRule = is.either(is.boolean, is.string);

export const reportPath = (report: ReportOption | undefined): string | undefined =>
  typeof report === 'string' && !/^(min|gzip|)$/.test(report) ? report : undefined;
