core_sources = []
subdir('model')
subdir('engine')
subdir('io')
subdir('figure')

# All that the two programs share. It knows no GTK.
core_deps = [
  math,
  threads,
  glib,
  gio,
  gio_unix,
  gsl,
  libxml,
  json_glib,
  yaml,
  libarchive,
  cairo,
  pangocairo,
]
core_dep = declare_dependency(
  link_with: static_library(
    'core',
    core_sources,
    include_directories: includes,
    dependencies: core_deps,
  ),
  include_directories: includes,
  dependencies: core_deps,
)

subdir('cli')
subdir('app')
