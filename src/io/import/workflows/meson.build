core_sources += files(
  'dax.c',
  'mermaid.c',
  'pegasus.c',
  'runs.c',
  'sacct.c',
  'stg.c',
  'trace.c',
  'wfformat.c',
)
