test_env = environment({
  'G_TEST_SRCDIR': meson.current_source_dir(),
  'HOLDFAST_SOURCE': meson.project_source_root(),
  'HOLDFAST_BUILD': meson.project_build_root(),
  'PYTHONDONTWRITEBYTECODE': '1',
})
test_includes = include_directories('.')

support_lib = static_library(
  'support',
  run_command(list, 'support', '*.c', check: true).stdout().split(),
  c_args: [
    '-DHF_SOURCE_ROOT="@0@"'.format(meson.project_source_root()),
    '-DHF_BUILD_ROOT="@0@"'.format(meson.project_build_root()),
  ],
  include_directories: [includes, test_includes],
  dependencies: core_deps,
)
support_dep = declare_dependency(link_with: support_lib, include_directories: test_includes, dependencies: core_dep)

foreach source : run_command(list, '.', 'test-*.c', check: true).stdout().split()
  if not source.startswith('fuzz/')
    sources = [source]
    foreach other : run_command(list, fs.parent(source), '*.c', '1', check: true).stdout().split()
      if not fs.name(other).startswith('test-')
        sources += other
      endif
    endforeach
    name = source.replace('/', '-').replace('.c', '')
    test(name, executable(name, sources, dependencies: support_dep), env: test_env, depends: cli, protocol: 'tap', timeout: 300, suite: 'unit')
  endif
endforeach

foreach source : run_command(list, 'bench', '*.c', check: true).stdout().split()
  executable('bench-' + fs.stem(source), source, dependencies: support_dep)
endforeach

foreach source : run_command(list, '.', 'test_*.py', check: true).stdout().split()
  test(source, find_program('/usr/bin/python3'), args: files(source), env: test_env, depends: [cli, app], timeout: 600, suite: 'gui')
endforeach

if fs.exists('fuzz/meson.build')
  subdir('fuzz')
endif
