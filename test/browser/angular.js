import { packageFile } from '../support/folders.js';

export const ROUTES = ['dashboard', 'users', 'orders', 'reports', 'settings'];

/** An AngularJS app whose views come from the server, each with a class `view-NAME` that no file spells. */
export const angularApp = () => ({
  'angular.js': packageFile('angular/angular.min.js'),
  'route.js': packageFile('angular-route/angular-route.min.js'),
  'app.css': [...ROUTES.map((name) => `.view-${name} { order: 1 }`), '.never-shown { order: 2 }'].join('\n'),
  'index.html': `<html ng-app="app"><link rel="stylesheet" href="app.css?v=2"><div ng-view></div>
    <script src="angular.js"></script><script src="route.js"></script><script>
    angular.module('app', ['ngRoute']).config(($routeProvider, $locationProvider) => {
      $locationProvider.hashPrefix('');
      $routeProvider.when('/:name', { templateUrl: ({ name }) => 'views/' + name + '.html' });
    }).run(($rootScope) => ($rootScope.decode = (text) => atob(text)));</script>`,
  ...Object.fromEntries(
    ROUTES.map((name) => [`views/${name}.html`, `<p ng-class="decode('${btoa(`view-${name}`)}')"></p>`]),
  ),
});
