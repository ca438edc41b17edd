core_sources += files(
  'assume.c',
  'build-network.c',
  'build-positions.c',
  'build-workflow.c',
  'build.c',
  'builder.c',
)
