import assert from 'node:assert/strict';
import fs from 'node:fs';
import { modelOf, recogniseRelease } from '../../core/libraries/index.ts';
import { drivesFor } from './bootstrap-drives.js';
import { faultsOf } from './observe.js';

const installed = (file) => fs.readFileSync(new URL(`../../node_modules/${file}`, import.meta.url), 'utf8');
const jquery = installed('jquery/dist/jquery.js');

describe('library models in Chromium', () => {
  const BOOTSTRAPS = {
    3: 'bootstrap3/dist/js/bootstrap.js',
    4: 'bootstrap4/dist/js/bootstrap.bundle.js',
    5: 'bootstrap/dist/js/bootstrap.bundle.js',
  };
  const filesFor = (major) => ({
    before: major < 5 ? { 'jquery.js': jquery } : {},
    scripts: { 'bootstrap.js': installed(BOOTSTRAPS[major]) },
  });

  for (const major of [3, 4, 5]) {
    it(`knows all that each component of Bootstrap ${major} writes and looks for`, async () => {
      const model = modelOf(`bootstrap${major}`);
      const drives = drivesFor(major);
      const undriven = model.components.filter(({ name }) => !Object.keys(drives).some((key) => key.startsWith(name)));
      assert.deepEqual(undriven, []);
      const models = major < 5 ? [model, modelOf('jquery')] : [model];
      assert.deepEqual(await faultsOf(drives, models, filesFor(major)), []);
    });
  }

  it('notices each kind of name that a model lacks', async () => {
    const { 'tooltip by call': tooltip, 'dropdown by call': dropdown } = drivesFor(5);
    const empty = { components: [], reads: [], properties: [] };
    const faults = await faultsOf({ tooltip, dropdown }, [empty], filesFor(5));
    const kinds = new Set(faults.map((fault) => fault.split(': ')[1]));
    assert.deepEqual([...kinds].sort(), ['attributes', 'classes', 'ids', 'properties', 'reads', 'tags']);
  });

  it('knows what jQuery does of its own accord', async () => {
    const effects = {
      markup: '<p id="p"><b></b></p><table id="table"></table><template id="rows"><tr></tr></template>',
      drive: `$('#p').slideUp(0).fadeIn(0); $('b').find('+ i'); $('#table').append(byId('rows').content.children)`,
      shows: 'style',
    };
    const faults = await faultsOf({ effects }, [modelOf('jquery')], { before: { 'jquery.js': jquery }, scripts: {} });
    assert.deepEqual(faults, ['effects: tags: tr'], 'only the row that the drive itself adds');
  });

  for (const [id, file, markup, drive, shows] of [
    [
      'chartjs',
      'chart.js/dist/Chart.min.js',
      '<div><canvas></canvas></div>',
      `new Chart(document.querySelector('canvas'), { type: 'pie', data: { datasets: [{ data: [1, 2] }] } })`,
      'chartjs-size-monitor',
    ],
    [
      'raphael',
      'raphael/raphael.min.js',
      '<div id="it"></div>',
      `const paper = Raphael('it', 99, 99); paper.text(5, 5, 'a'); paper.circle(9, 9, 9).attr({ fill: 'red', href: '#' }); paper.path('M0 0L9 9').attr({ 'arrow-end': 'block' })`,
      'svg tspan marker',
    ],
  ]) {
    it(`knows ${id} by its content, and what it draws`, async () => {
      assert.deepEqual(recogniseRelease(installed(file)), [id]);
      const files = { scripts: { 'library.js': installed(file) } };
      assert.deepEqual(await faultsOf({ drawing: { markup, drive, shows } }, [modelOf(id)], files), []);
    });
  }

  it('knows the classes that AngularJS composes', async () => {
    const form = {
      markup: `<form ng-app name="f"><input id="it" ng-model="a" ng-minlength="3" ng-required="true">
        <p ng-show="a">{{a}}</p><select ng-model="b" ng-options="n for n in [1, 2]"></select></form>`,
      drive: `byId('it').value = 'x'; byId('it').dispatchEvent(new Event('change'))`,
      shows: 'ng-dirty ng-invalid-minlength ng-hide option',
    };
    const files = { before: { 'angular.js': installed('angular/angular.js') }, scripts: {} };
    assert.deepEqual(await faultsOf({ form }, [modelOf('angularjs')], files), []);
  });
});
