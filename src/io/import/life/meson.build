core_sources += files(
  'failure-codes.c',
  'fault-log.c',
  'json-table.c',
  'quantities.c',
  'record-columns.c',
  'record-fits.c',
  'record-rows.c',
  'record-table.c',
  'records.c',
  'status-words.c',
  'timestamps.c',
)
