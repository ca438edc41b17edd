core_sources += files(
  'failure-codes.c',
  'record-columns.c',
  'records.c',
)
