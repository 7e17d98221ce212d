import { writeAtomically } from '../../base/atomic-write.js';
import { extensionOf } from '../../site/kinds.js';
import type { ReportData } from './data.js';
import { renderReport } from './render.js';

/** The data as JSON if the file's name ends in `.json`, and otherwise as one HTML page. */
export const reportText = (file: string, data: ReportData): string =>
  extensionOf(file) === 'json' ? `${JSON.stringify(data)}\n` : renderReport(data);

export const writeReport = (file: string, data: ReportData): void => writeAtomically(file, reportText(file, data));
