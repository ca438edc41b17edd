# For each folder, its programs test-TOPIC.c and the sources that they share.
unit_tests = {
  'cli': {
    'topics': ['export', 'import', 'optimize-and-sweep'],
  },
  'engine': {
    'topics': ['result'],
  },
  'engine/nversion': {
    'topics': ['times'],
  },
  'engine/optimize': {
    'topics': ['optimize', 'search'],
    'helpers': ['small-models'],
  },
  'engine/program': {
    'topics': ['brute-force', 'large', 'paper'],
    'helpers': ['networks'],
  },
  'engine/replicated': {
    'topics': ['exact', 'importance', 'score', 'simulate'],
    'helpers': ['oracle'],
  },
  'engine/sampling': {
    'topics': ['sampling'],
  },
  'engine/schedule': {
    'topics': ['exact', 'figures', 'recursion', 'scheduler', 'scram', 'simulate'],
    'helpers': ['samples'],
  },
  'engine/server': {
    'topics': ['analyze', 'channels', 'exposure', 'lifetime'],
    'helpers': ['reference'],
  },
  'engine/sweep': {
    'topics': ['sweep'],
  },
  'figure': {
    'topics': ['output', 'plot', 'rendered', 'software-and-servers', 'table'],
    'helpers': ['samples', 'words'],
  },
  'figure/diagram': {
    'topics': ['diagram'],
  },
  'figure/program': {
    'topics': ['figures'],
  },
  'figure/replicated': {
    'topics': ['figures'],
  },
  'io': {
    'topics': ['format', 'portal', 'replace'],
  },
  'io/export': {
    'topics': ['round-trip'],
  },
  'io/import': {
    'topics': ['build', 'entities', 'records', 'samples'],
  },
  'io/layout': {
    'topics': ['layout'],
  },
  'model': {
    'topics': ['model', 'placement'],
  },
  'model/editing': {
    'topics': ['editing', 'random-edits'],
  },
  'model/nversion': {
    'topics': ['problems'],
  },
  'model/program': {
    'topics': ['kind'],
  },
  'model/replicated': {
    'topics': ['problems'],
  },
  'model/schedule': {
    'topics': ['timeline'],
  },
  'model/server': {
    'topics': ['editing', 'problems'],
  },
}

script_tests = [
  'cli/test_commands.py',
  'gui/test_canvas_first_model.py',
  'gui/test_canvas_keyboard.py',
  'gui/test_canvas_mouse.py',
  'gui/test_canvas_view.py',
  'gui/test_dialogs.py',
  'gui/test_documents.py',
  'gui/test_drop.py',
  'gui/test_export.py',
  'gui/test_gantt.py',
  'gui/test_german.py',
  'gui/test_import.py',
  'gui/test_nversion.py',
  'gui/test_optimize.py',
  'gui/test_program.py',
  'gui/test_races.py',
  'gui/test_replicated_results.py',
  'gui/test_results.py',
  'gui/test_server.py',
  'gui/test_sweep.py',
]

benchmarks = ['baseline-optimize', 'baseline-replicated', 'baseline-server', 'canvas', 'time-analysis']

test_env = environment({
  'G_TEST_SRCDIR': meson.current_source_dir(),
  'HOLDFAST_SOURCE': meson.project_source_root(),
  'HOLDFAST_BUILD': meson.project_build_root(),
  'PYTHONDONTWRITEBYTECODE': '1',
})
test_includes = include_directories('.')

support_dep = declare_dependency(
  link_with: static_library(
    'support',
    'support/server.c',
    'support/shapes.c',
    'support/support.c',
    c_args: [
      '-DHF_SOURCE_ROOT="@0@"'.format(meson.project_source_root()),
      '-DHF_BUILD_ROOT="@0@"'.format(meson.project_build_root()),
    ],
    include_directories: [includes, test_includes],
    dependencies: core_deps,
  ),
  include_directories: test_includes,
  dependencies: core_dep,
)

foreach folder, programs : unit_tests
  helpers = []
  foreach helper : programs.get('helpers', [])
    helpers += folder / helper + '.c'
  endforeach
  foreach topic : programs['topics']
    name = folder.replace('/', '-') + '-test-' + topic
    program = executable(name, folder / 'test-' + topic + '.c', helpers, dependencies: support_dep)
    test(name, program, env: test_env, depends: cli, protocol: 'tap', timeout: 300, suite: 'unit')
  endforeach
endforeach

subdir('gui')

# Debian's own Python, for which pyatspi is packaged.
python = find_program('/usr/bin/python3', 'python3')
foreach script : script_tests
  test(
    fs.parent(script).replace('/', '-') + '-' + fs.stem(script),
    python,
    args: files(script),
    env: test_env,
    depends: [cli, app, compiled_schema, manual, translations, slow_disk, probe],
    timeout: 600,
    suite: script.startswith('gui/') ? 'gui' : 'unit',
  )
endforeach

subdir('app')

foreach name : benchmarks
  executable('bench-' + name, 'bench' / name + '.c', dependencies: support_dep)
endforeach

subdir('fuzz')
