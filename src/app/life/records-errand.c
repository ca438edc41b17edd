#include "app/life/records-errand.h"

#include "io/file.h"
#include "io/import/life/failure-codes.h"
#include "io/text.h"

#include <glib/gi18n.h>

static gboolean read_table(HfRecordsErrand *self, GCancellable *cancellable, GError **error)
{
  g_autoptr(GBytes) bytes = hf_file_read(self->file, cancellable, error);
  g_autofree char *name = hf_file_short_name(self->file);
  g_autoptr(GBytes) text = bytes ? hf_text_recode(bytes, self->encoding, name, error) : NULL;
  HfRecordNames names = {.sheet = self->sheet, .content = self->content};
  guint machines = self->reading.machines;

  self->needs_code_page = bytes && hf_text_needs_code_page(bytes);
  self->notes = hf_notes_new();
  if (!text ||
      !hf_record_table_read(&self->table, text, name, &names, self->notes, cancellable, error) ||
      !hf_record_reading_init(&self->reading, &self->table, &names, NULL, error))
    return FALSE;
  self->needs_code_page &= !hf_csv_sheets(self->table.csv);
  self->reading.machines = machines;
  if (!self->reading.is_log)
    self->reading.columns[HF_RECORD_GROUP] = hf_record_table_guess_group(&self->table);
  return TRUE;
}

void hf_records_errand_run(HfErrand *errand, HfJob *job)
{
  HfRecordsErrand *self = (HfRecordsErrand *)errand;
  HfRecordReading *reading = &self->reading;

  self->values = hf_status_values_new();
  if (!self->table.csv && !read_table(self, job->cancellable, &errand->error))
    return;
  reading->failed_when = (const char *const *)self->failed_when;
  reading->period = self->period;
  self->incomplete = !hf_record_reading_check(reading, &self->table, NULL) ||
                     (reading->is_log && !reading->machines);
  self->records =
      hf_records_estimate(&self->table, reading, self->values, job->cancellable, &errand->error);
  if (!self->records)
    return;
  if (!hf_records_fit(self->records, job->cancellable, &errand->error)) {
    g_clear_pointer(&self->records, hf_records_free);
    return;
  }
  if (reading->all_failed)
    hf_notes_add(self->records->notes, HF_NOTE_ASSUMED,
                 _("Each time counts as a failure. If some units still work, the rate is too "
                   "high."));
  hf_records_note_fits(self->records, self->records->notes);
}

void hf_records_errand_clear(HfErrand *errand)
{
  HfRecordsErrand *self = (HfRecordsErrand *)errand;

  g_clear_object(&self->file);
  g_free(self->sheet);
  g_strfreev(self->failed_when);
  g_free(self->period);
  hf_record_table_clear(&self->table);
  g_clear_pointer(&self->notes, g_array_unref);
  g_clear_pointer(&self->values, g_array_unref);
  g_clear_pointer(&self->records, hf_records_free);
}
