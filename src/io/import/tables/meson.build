core_sources += files(
  'columns.c',
  'csv.c',
  'table.c',
  'task-table.c',
)
