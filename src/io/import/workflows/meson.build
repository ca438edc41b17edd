core_sources += files(
  'dax.c',
  'mermaid.c',
  'pegasus.c',
  'runs.c',
  'stg.c',
  'wfformat.c',
)
