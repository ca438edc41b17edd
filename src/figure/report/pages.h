/* Text, tables and figures that flow down numbered A4 pages. */
#pragma once

#include "figure/figure.h"

typedef struct HfPages HfPages;

typedef enum {
  HF_BLOCK_TITLE,
  HF_BLOCK_SECTION,
  HF_BLOCK_CAPTION,
  HF_BLOCK_BODY,
  HF_BLOCK_ASIDE
} HfBlock;

HfPages *hf_pages_new(const char *title);
/* Frees the pages, and returns the PDF file. */
GBytes *hf_pages_finish(HfPages *pages, GError **error);

/* Adds nothing for NULL. A section or a caption stays on the page of what follows it. */
void hf_pages_add_text(HfPages *pages, HfBlock block, const char *text);
/* Its headings are repeated on each page. Rows past `max_rows` are only counted. */
void hf_pages_add_table(HfPages *pages, const HfTable *table, guint max_rows);
void hf_pages_add_picture(HfPages *pages, const HfFigure *figure);
