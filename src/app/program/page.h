/* The Model page of a distributed program: its programs and files beside its network. */
#pragma once

#include <adwaita.h>

#include "app/analysis.h"

#define HF_TYPE_PROGRAM_PAGE (hf_program_page_get_type())
G_DECLARE_FINAL_TYPE(HfProgramPage, hf_program_page, HF, PROGRAM_PAGE, AdwBin)

GtkWidget *hf_program_page_new(HfDocument *document, HfAnalysis *analysis);
