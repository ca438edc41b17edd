core_sources += files(
  'cell-format.c',
  'columns.c',
  'csv-parse.c',
  'csv.c',
  'sheet.c',
  'table.c',
  'task-table.c',
  'workbook.c',
  'zip.c',
)
