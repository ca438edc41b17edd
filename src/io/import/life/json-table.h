/* JSON that holds a list of flat objects, as a table. */
#pragma once

#include "io/import/tables/csv.h"

#include <gio/gio.h>

/* Whether the bytes begin as a list of objects, or as an object, in any Unicode encoding. */
gboolean hf_json_table_detect(GBytes *bytes);

/* Reads an array of objects, an object that has one as a member, or an object on each line. Each
 * member that is text or a number is a column. The row on line n is the object n − 1. */
HfCsv *hf_json_table_parse(const char *text, const char *file, GCancellable *cancellable,
                           GError **error);
