/* The Results page: the measures, the analysis options, and the figures of the model's kind. */
#pragma once

#include <adwaita.h>

#include "app/analysis.h"
#include "app/document.h"

#define HF_TYPE_RESULTS_PAGE (hf_results_page_get_type())
G_DECLARE_FINAL_TYPE(HfResultsPage, hf_results_page, HF, RESULTS_PAGE, AdwBin)

GtkWidget *hf_results_page_new(HfDocument *document, HfAnalysis *analysis);

/* The header bar's Export: any figure of the model, or the report. It starts on the figure that
 * the page shows, or on the first diagram while the page is hidden. */
void hf_results_page_export(HfResultsPage *self);
