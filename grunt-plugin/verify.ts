import { registerTask, type Grunt } from './support.js';

export function register(grunt: Grunt): void {
  registerTask(grunt, 'verify', 'Not built yet.', () => Promise.reject(new Error('verify is not built yet')));
}
