pages = []
foreach page : run_command(list, 'C', '*.page', check: true).stdout().split()
  pages += fs.name(page)
endforeach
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
