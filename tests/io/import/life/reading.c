#include "io/import/life/reading.h"

#include <string.h>

HfRecords *hf_test_read_records(const char *text, HfRecordNames names, HfRecordReading told,
                                GError **error)
{
  g_autoptr(GBytes) bytes = g_bytes_new_static(text, strlen(text));
  g_autoptr(GArray) notes = hf_notes_new();
  g_auto(HfRecordTable) table = {0};
  HfRecordReading reading;

  if (!hf_record_table_read(&table, bytes, "log.csv", &names, notes, NULL, error) ||
      !hf_record_reading_init(&reading, &table, &names, notes, error))
    return NULL;
  reading.name_options = TRUE;
  reading.failed_when = told.failed_when;
  reading.machines = told.machines;
  reading.period = told.period;
  return hf_records_estimate(&table, &reading, NULL, NULL, error);
}

char *hf_test_notes(const HfRecords *records, HfNoteType type)
{
  GString *text = g_string_new(NULL);

  for (guint i = 0; i < records->notes->len; i++)
    if (g_array_index(records->notes, HfNote, i).type == type)
      g_string_append_printf(text, "%s\n", g_array_index(records->notes, HfNote, i).text);
  return g_string_free(text, FALSE);
}
