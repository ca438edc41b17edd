#include "app/life/records-errand.h"

#include "io/file.h"
#include "io/import/notes.h"
#include "io/text.h"

void hf_records_errand_run(HfErrand *errand, HfJob *job)
{
  HfRecordsErrand *self = (HfRecordsErrand *)errand;

  if (!self->csv) {
    g_autoptr(GBytes) bytes = hf_file_read(self->file, job->cancellable, &errand->error);
    g_autofree char *name = hf_file_short_name(self->file);
    g_autoptr(GBytes) text =
        bytes ? hf_text_recode(bytes, self->encoding, name, &errand->error) : NULL;
    self->needs_code_page = bytes && hf_text_needs_code_page(bytes);
    self->notes = hf_notes_new();
    if (!text || !(self->csv = hf_records_parse(text, name, &(HfRecordNames){0}, self->notes,
                                                &errand->error)))
      return;
    self->columns = hf_records_guess_columns(self->csv);
  }
  if (self->columns.time != HF_NO_COLUMN && self->columns.failures != HF_NO_COLUMN)
    self->records = hf_records_estimate(self->csv, self->columns, &errand->error);
}

void hf_records_errand_clear(HfErrand *errand)
{
  HfRecordsErrand *self = (HfRecordsErrand *)errand;

  g_clear_object(&self->file);
  g_clear_pointer(&self->csv, hf_csv_unref);
  g_clear_pointer(&self->notes, g_array_unref);
  g_clear_pointer(&self->records, hf_records_free);
}
