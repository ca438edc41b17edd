app = []
if fs.exists('main.c')
  app = executable(
    'holdfast',
    run_command(list, '.', '*.c', check: true).stdout().split(),
    ui_resources,
    data_resources,
    dependencies: [core_dep, gtk, adwaita],
    link_depends: compiled_schema,
    install: true,
    override_options: ['optimization=0'], # PENDING
  )
endif
