/* The Weibull fits of failure records. */
#include "io/import/life/records.h"
#include "io/import/notes.h"
#include "model/number.h"

#include <glib/gi18n.h>

static void fit(const HfRecords *records, HfRateEstimate *estimate, GCancellable *cancellable)
{
  HfWeibullFit found;

  if (records->no_lifetimes)
    estimate->no_fit = g_error_copy(records->no_lifetimes);
  else if (hf_weibull_fit(estimate->lifetimes, cancellable, &found, &estimate->no_fit))
    estimate->fit = g_memdup2(&found, sizeof found);
}

gboolean hf_records_fit(HfRecords *records, GCancellable *cancellable, GError **error)
{
  fit(records, &records->all, cancellable);
  for (guint i = 0; i < records->groups->len && !g_cancellable_is_cancelled(cancellable); i++)
    fit(records, hf_records_group(records, i), cancellable);
  return !g_cancellable_set_error_if_cancelled(cancellable, error);
}

static gboolean rests_on_few(const HfRateEstimate *estimate)
{
  return estimate->fit && estimate->fit->failures < HF_WEIBULL_FEW_FAILURES;
}

void hf_records_note_fits(const HfRecords *records, GArray *notes)
{
  const HfWeibullFit *all = records->all.fit;
  gboolean few = rests_on_few(&records->all);

  for (guint i = 0; i < records->groups->len; i++)
    few |= rests_on_few(hf_records_group(records, i));
  if (all && all->failed_at_zero > 0)
    hf_notes_add(notes, HF_NOTE_CHANGED,
                 _("Failures at the time 0 are left out of the Weibull fit: %s."),
                 hf_number_rounded(all->failed_at_zero, 12).text);
  if (few)
    hf_notes_add(notes, HF_NOTE_CHANGED,
                 _("With fewer than %d failures, a Weibull shape tends to come out too high, and "
                   "its interval too narrow."),
                 HF_WEIBULL_FEW_FAILURES);
}
