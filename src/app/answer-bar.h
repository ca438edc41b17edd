/* The bottom bar: the strategy, the live answer with its progress, and the problems. */
#pragma once

#include <adwaita.h>

#include "app/analysis.h"

#define HF_TYPE_ANSWER_BAR (hf_answer_bar_get_type())
G_DECLARE_FINAL_TYPE(HfAnswerBar, hf_answer_bar, HF, ANSWER_BAR, AdwBin)

GtkWidget *hf_answer_bar_new(HfDocument *document, HfAnalysis *analysis);
