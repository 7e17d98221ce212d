import { is } from '../../base/options.js';

/** In the plugins: the path of a report, or as in older plugins how the log shows sizes, where `false` is not at all. */
export type ReportOption = boolean | string;

export const reportRule = is.either(is.boolean, is.string);

export const reportPath = (report: ReportOption | undefined): string | undefined =>
  typeof report === 'string' && !/^(min|gzip|)$/.test(report) ? report : undefined;
