// Grunt loads tasks with require() and needs a plain function.
module.exports = (grunt) => require('../dist/grunt-plugin/index.cjs').registerTasks(grunt);
