/* Links that a table lists more than once. */
#pragma once

#include "io/import/parsed-graph.h"
#include "io/import/tables/csv.h"

/* Merges the rows that are certainly one link: those that join the same two ports, and all mirror
 * images if every row has one. Either needs the same values. Warns of other rows that may be one
 * link. `ports` are the columns of the two ends, which may be HF_NO_COLUMN, and `rows` has the
 * guint row of each edge. Without a table, all three are NULL. Takes O(n log n). */
void hf_merge_repeated_links(HfParsedGraph *parsed, const HfCsv *csv, const guint ports[2],
                             const GArray *rows);
