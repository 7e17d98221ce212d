import { registerTask, type Grunt } from './support.js';

export function register(grunt: Grunt): void {
  registerTask(grunt, 'processhtml', 'Not built yet.', () => Promise.reject(new Error('processhtml is not built yet')));
}
