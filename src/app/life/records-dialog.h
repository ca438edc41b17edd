/* Estimating a failure rate from a table of records. */
#pragma once

#include "app/document.h"

#include <gtk/gtk.h>

/* The first two are constant rates, and so set the shape to 1. */
typedef enum { HF_APPLY_ESTIMATE, HF_APPLY_UPPER_END, HF_APPLY_WEIBULL_FIT } HfAppliedValue;

/* Asks for a file, and gives the rate that the user picks to those of the elements that have a
 * failure rate, in the model's time unit and as one undo step. */
void hf_records_dialog_present(GtkWindow *parent, HfDocument *document, const HfKey *keys,
                               guint n_keys, HfAppliedValue offered);
