module.exports = (grunt) => {
  grunt.loadNpmTasks('winnowcss');
  grunt.loadNpmTasks('grunt-contrib-copy');
  grunt.initConfig({
    uncss: { dist: { files: { 'dist/css/all.css': ['src/*.html'] } } },
    cssmin: { dist: { files: { 'dist/css/all.css': ['dist/css/all.css'] } } },
    processhtml: { dist: { files: { 'dist/index.html': ['src/index.html'] } } },
    copy: { dist: { expand: true, cwd: 'src', src: '**/*.{js,woff,woff2}', dest: 'dist' } },
  });
  grunt.registerTask('default', ['uncss', 'cssmin', 'processhtml', 'copy']);
};
