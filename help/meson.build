pages = [
  'assigning.page',
  'command-line.page',
  'cut-sets.page',
  'drawing.page',
  'export.page',
  'failure-rates.page',
  'failure-records.page',
  'formats.page',
  'gantt.page',
  'import.page',
  'index.page',
  'keyboard.page',
  'kind-distributed-program.page',
  'kind-n-version.page',
  'kind-replicated-task.page',
  'kind-schedule.page',
  'kind-server.page',
  'limits.page',
  'network-formats.page',
  'optimize.page',
  'results.page',
  'saving.page',
  'sweep.page',
  'tables.page',
  'tutorial.page',
  'verify.page',
  'weak-spot.page',
  'which-model.page',
  'workflow-formats.page',
]
gnome.yelp(
  meson.project_name(),
  sources: pages,
  media: ['figures/model.png', 'figures/results.png', 'figures/schedule.png'],
)

# For the program while it runs from the build folder.
manual = custom_target(
  output: 'manual',
  command: ['ln', '-sfn', meson.current_source_dir() / 'C', '@OUTPUT@'],
  build_by_default: true,
)
