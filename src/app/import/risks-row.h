/* The row that chooses the attribute of a network that shared risks are made of. */
#pragma once

#include "io/import/parsed-graph.h"

#include <adwaita.h>

#define HF_TYPE_RISKS_ROW (hf_risks_row_get_type())
G_DECLARE_FINAL_TYPE(HfRisksRow, hf_risks_row, HF, RISKS_ROW, AdwComboRow)

/* Offers the attributes of a graph that was read without a choice. */
void hf_risks_row_fill(HfRisksRow *self, const HfParsedGraph *parsed);
gboolean hf_risks_row_has_choices(HfRisksRow *self);
/* As in io/import/risk-attributes.h. */
const char *hf_risks_row_choice(HfRisksRow *self);
