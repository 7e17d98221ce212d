import { registerTask, type Grunt } from './support.js';

export function register(grunt: Grunt): void {
  registerTask(grunt, 'selectors', 'Not built yet.', () => Promise.reject(new Error('selectors is not built yet')));
}
