/* The choices of how failure records are read.
 *
 * Signals: "source-changed", after which the file must be read again; "reading-changed", after
 * which its table must be; and "rate-changed", for the unit and the value to apply. */
#pragma once

#include "app/life/records-dialog.h"
#include "app/life/records-errand.h"

#include <adwaita.h>

#define HF_TYPE_RECORDS_FORM (hf_records_form_get_type())
G_DECLARE_FINAL_TYPE(HfRecordsForm, hf_records_form, HF, RECORDS_FORM, AdwBin)

/* Puts the choices into the errand. Fails for an entry that cannot be read. */
gboolean hf_records_form_get(HfRecordsForm *self, HfRecordsErrand *errand, GError **error);
/* Shows what the errand has guessed and found. */
void hf_records_form_show(HfRecordsForm *self, const HfRecordsErrand *errand);

/* The seconds in the unit of the records' times; 0 while that is not chosen. */
double hf_records_form_seconds(HfRecordsForm *self);
HfAppliedValue hf_records_form_value(HfRecordsForm *self);
void hf_records_form_set_value(HfRecordsForm *self, HfAppliedValue value);
