/* The Model page of a schedule: the workflow canvas beside the Gantt chart. */
#pragma once

#include <adwaita.h>

#include "app/analysis.h"

#define HF_TYPE_SCHEDULE_PAGE (hf_schedule_page_get_type())
G_DECLARE_FINAL_TYPE(HfSchedulePage, hf_schedule_page, HF, SCHEDULE_PAGE, AdwBin)

GtkWidget *hf_schedule_page_new(HfDocument *document, HfAnalysis *analysis);
