core_sources = []
foreach folder : ['model', 'engine', 'io', 'figure']
  core_sources += run_command(list, folder, '*.c', check: true).stdout().split()
endforeach
core_deps = [math, glib, gio, gio_unix, gsl, libxml, json_glib, cairo, pangocairo]
core_lib = static_library('core', core_sources, include_directories: includes, dependencies: core_deps)
core_dep = declare_dependency(link_whole: core_lib, include_directories: includes, dependencies: core_deps)
subdir('cli')
subdir('app')
