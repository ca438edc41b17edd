/* The Optimize page. */
#pragma once

#include <adwaita.h>

#include "app/analysis.h"

#define HF_TYPE_OPTIMIZE_PAGE (hf_optimize_page_get_type())
G_DECLARE_FINAL_TYPE(HfOptimizePage, hf_optimize_page, HF, OPTIMIZE_PAGE, GtkBox)

GtkWidget *hf_optimize_page_new(HfDocument *document, HfAnalysis *analysis);
