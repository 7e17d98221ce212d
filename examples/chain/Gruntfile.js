module.exports = function (grunt) {
  // In place of grunt-uncss, grunt-contrib-cssmin and grunt-processhtml.
  grunt.loadNpmTasks('winnowcss');
  grunt.loadNpmTasks('grunt-contrib-copy');
  grunt.loadNpmTasks('grunt-contrib-watch');

  grunt.initConfig({
    uncss: { dist: { files: { 'dist/styles/site.min.css': ['src/index.html'] } } },
    cssmin: {
      dist: {
        options: { keepSpecialComments: 0 },
        files: { 'dist/styles/site.min.css': ['dist/styles/site.min.css'] },
      },
    },
    processhtml: { dist: { files: { 'dist/index.html': ['src/index.html'] } } },
    copy: {
      vendor: {
        expand: true,
        cwd: 'node_modules',
        src: ['bootstrap/dist/css/bootstrap.css', 'font-awesome/{css/font-awesome.css,fonts/*}'],
        dest: 'src/vendor',
      },
      dist: {
        expand: true,
        cwd: 'src',
        src: ['images/*', 'theme/*.svg', 'scripts/*', 'vendor/*/fonts/*'],
        dest: 'dist',
      },
    },
    watch: { site: { files: ['src/styles/*.css', 'src/index.html', 'src/scripts/*.js'], tasks: ['build'] } },
  });

  grunt.registerTask('build', ['uncss', 'cssmin', 'processhtml', 'copy:dist']);
  grunt.registerTask('default', ['copy:vendor', 'build']);
};
