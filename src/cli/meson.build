cli = executable(
  'holdfast-cli',
  run_command(list, '.', '*.c', check: true).stdout().split(),
  dependencies: core_dep,
  install: true,
)
