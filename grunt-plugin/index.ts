import { register as critical } from './critical.js';
import { register as cssmin } from './cssmin.js';
import { register as processhtml } from './processhtml.js';
import { register as purgecss } from './purgecss.js';
import { register as selectors } from './selectors.js';
import type { Grunt } from './support.js';
import { register as uncss } from './uncss.js';
import { register as verify } from './verify.js';
import { register as winnowcss } from './winnowcss.js';

/** `grunt.task.exists` came with Grunt 0.4.5. Earlier releases have only the table that it reads. */
function isRegistered(grunt: Grunt, name: string): boolean {
  const task = grunt.task as { exists?: (name: string) => boolean; _tasks?: object };
  return task.exists ? task.exists(name) : name in task._tasks!;
}

export function registerTasks(grunt: Grunt): void {
  for (const register of [uncss, processhtml, cssmin]) register(grunt);
  // A Gruntfile that has a task or a plugin of such a name keeps it. One that is registered later replaces ours anyway.
  for (const [name, register] of Object.entries({ purgecss, critical, selectors, verify, winnowcss })) {
    if (isRegistered(grunt, name)) grunt.log.verbose.writeln(`winnowcss leaves the existing task "${name}" in place.`);
    else register(grunt);
  }
}
