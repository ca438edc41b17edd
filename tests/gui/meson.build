slow_disk = shared_module('slow-disk', 'slow-disk.c', dependencies: dependency('dl'))
subdir('probe')
window_needs = [cli, app, compiled_schema, manual, translations, slow_disk, probe]

# Each test_TOPIC.py with its further suites. CI also runs `smoke` under the address sanitizer, and
# `threads` under the thread sanitizer.
window_tests = {
  'ageing_and_risks': [],
  'canvas_first_model': ['smoke'],
  'canvas_keyboard': [],
  'canvas_mouse': ['smoke'],
  'canvas_view': [],
  'cut_sets': [],
  'dialogs': [],
  'documents': [],
  'drop': [],
  'export': ['smoke'],
  'gantt': [],
  'german': [],
  'import': [],
  'life_data': [],
  'nversion': [],
  'optimize': [],
  'program': [],
  'races': ['smoke', 'threads'],
  'replicated_results': [],
  'results': [],
  'risks': [],
  'server': [],
  'sweep': [],
  'wayland': [],
}
foreach topic, suites : window_tests
  test(
    'gui-test_' + topic,
    python,
    args: files('test_' + topic + '.py'),
    env: test_env,
    depends: window_needs,
    timeout: 600,
    suite: ['gui'] + suites,
  )
endforeach

foreach kind : ['replicated_task', 'schedule', 'distributed_program', 'n_version', 'server']
  test(
    'gui-test_monkey-' + kind,
    python,
    args: [files('test_monkey.py'), 'Kinds.test_' + kind],
    env: test_env,
    depends: window_needs,
    timeout: 600,
    suite: 'gui',
  )
endforeach
