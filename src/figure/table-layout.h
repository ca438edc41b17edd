/* Setting a table in type, a row at a time, so that a report can break it across pages. */
#pragma once

#include "figure/table.h"
#include "figure/text.h"

/* Stands for the headings wherever a row is asked for. */
#define HF_HEADING_ROW G_MAXUINT

typedef struct {
  const HfTable *table;
  const HfStyle *style;
  double *widths; /* of each column's text */
  double width;
} HfTableLayout;

/* Fits the first `n_rows` rows into `max_width`, by wrapping the widest columns. */
void hf_table_layout_init(HfTableLayout *layout, const HfTable *table, const HfStyle *style,
                          guint n_rows, double max_width);
void hf_table_layout_clear(HfTableLayout *layout);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(HfTableLayout, hf_table_layout_clear)

/* Returns the row's height, and paints it at the point unless `cr` is NULL. */
double hf_table_layout_row(const HfTableLayout *layout, guint row, cairo_t *cr, double x, double y);
void hf_table_layout_rule(const HfTableLayout *layout, cairo_t *cr, double x, double y);

/* The sentence that ends a table of which `n_left` rows are not shown. */
char *hf_table_describe_rest(guint n_left);
