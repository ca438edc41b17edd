/* The choice of a code page, for a file that does not tell its own. */
#pragma once

#include <adwaita.h>

void hf_code_page_row_fill(AdwComboRow *row);
/* For hf_text_recode(): a constant, or NULL while none is chosen. */
const char *hf_code_page_row_encoding(AdwComboRow *row);
