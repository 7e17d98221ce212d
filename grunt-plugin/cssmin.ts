import { registerTask, type Grunt } from './support.js';

export function register(grunt: Grunt): void {
  registerTask(grunt, 'cssmin', 'Not built yet.', () => Promise.reject(new Error('cssmin is not built yet')));
}
