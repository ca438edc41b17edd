# For each folder, its programs test-TOPIC.c, the sources that they share, and those of the topics
# that CI also runs under the thread sanitizer.
unit_tests = {
  'cli': {
    'topics': ['export', 'import', 'optimize-and-sweep'],
  },
  'engine': {
    'topics': ['coverage', 'driver', 'importance-sums', 'options', 'result'],
    'helpers': ['hostile'],
    'threads': ['driver'],
  },
  'engine/cuts': {
    'topics': ['cut-list', 'cut-sets', 'what-if'],
    'helpers': ['outages'],
  },
  'engine/life': {
    'topics': ['life'],
  },
  'engine/nversion': {
    'topics': ['risks', 'times'],
  },
  'engine/optimize': {
    'topics': ['large', 'optimize', 'search'],
    'helpers': ['small-models', '../replicated/random-risks'],
    'threads': ['large', 'optimize', 'search'],
  },
  'engine/program': {
    'topics': ['brute-force', 'large', 'paper', 'risks'],
    'helpers': ['networks'],
    'threads': ['large'],
  },
  'engine/replicated': {
    'topics': ['exact', 'importance', 'risks', 'score', 'simulate'],
    'helpers': ['oracle', 'random-risks'],
    'threads': ['exact', 'importance'],
  },
  'engine/sampling': {
    'topics': ['sampling'],
    'threads': ['sampling'],
  },
  'engine/schedule': {
    'topics': ['exact', 'figures', 'recursion', 'risks', 'scheduler', 'scram', 'search', 'simulate'],
    'helpers': ['samples'],
    'threads': ['exact'],
  },
  'engine/server': {
    'topics': ['analyze', 'channels', 'hazard', 'lifetime'],
    'helpers': ['reference'],
  },
  'engine/sweep': {
    'topics': ['sweep'],
    'threads': ['sweep'],
  },
  'figure': {
    'topics': ['output', 'plot', 'rendered', 'software-and-servers', 'table'],
    'helpers': ['samples', 'words'],
  },
  'figure/diagram': {
    'topics': ['diagram', 'risks'],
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
    'topics': ['assume', 'build', 'entities', 'risks', 'samples'],
    'helpers': ['building'],
  },
  'io/import/life': {
    'topics': ['fault-log', 'records'],
    'helpers': ['reading'],
  },
  'io/import/networks': {
    'topics': ['readers', 'yaml'],
  },
  'io/import/workflows': {
    'topics': ['trace'],
  },
  'io/import/tables': {
    'topics': ['columns', 'workbook'],
  },
  'io/layout': {
    'topics': ['layout'],
  },
  'model': {
    'topics': ['life', 'model', 'placement', 'quantity', 'risks'],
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

benchmarks = ['baseline-optimize', 'baseline-replicated', 'baseline-server', 'canvas', 'time-analysis']

test_env = environment({
  'G_DEBUG': 'fatal-warnings',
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
    'support/workbook.c',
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

threaded_tests = []
foreach folder, programs : unit_tests
  helpers = []
  foreach helper : programs.get('helpers', [])
    helpers += folder / helper + '.c'
  endforeach
  foreach topic : programs['topics']
    name = folder.replace('/', '-') + '-test-' + topic
    program = executable(name, folder / 'test-' + topic + '.c', helpers, dependencies: support_dep)
    suites = ['unit']
    if topic in programs.get('threads', [])
      suites += 'threads'
      threaded_tests += program
    endif
    test(name, program, env: test_env, depends: cli, protocol: 'tap', timeout: 300, suite: suites)
  endforeach
endforeach

# Debian's own Python, for which pyatspi is packaged.
python = find_program('/usr/bin/python3', 'python3')
foreach topic : ['commands', 'rates', 'risk']
  test(
    'cli-test_' + topic,
    python,
    args: files('cli/test_' + topic + '.py'),
    env: test_env,
    depends: [cli, translations],
    timeout: 600,
    suite: 'unit',
  )
endforeach

subdir('app')
subdir('gui')
alias_target('threaded-tests', threaded_tests, window_needs)

foreach name : benchmarks
  executable('bench-' + name, 'bench' / name + '.c', dependencies: support_dep)
endforeach

subdir('fuzz')
