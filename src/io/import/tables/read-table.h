/* Reading a table of tasks, links or run records, from text or from a workbook. */
#pragma once

#include "io/import/tables/column-roles.h"

/* These fill a fresh graph, as an HfReader does, and a zeroed outline, even if they fail. */
gboolean hf_table_read_text(HfParsedGraph *parsed, const char *text, const HfTableOptions *options,
                            HfTableOutline *outline, GError **error);
gboolean hf_table_read_workbook(HfParsedGraph *parsed, GBytes *bytes, const HfTableOptions *options,
                                HfTableOutline *outline, GError **error);
/* Whether the text starts with a row that has the columns which were named. */
gboolean hf_table_has_named_columns(const char *text, const HfTableOptions *options,
                                    HfContent content);
