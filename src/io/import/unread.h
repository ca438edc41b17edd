/* Formats that people try to import and that are not read. A refusal names the format, what was
 * asked for, and a way out. */
#pragma once

#include "io/import/parsed-graph.h"

/* Whether text bears the marks of such a format. */
gboolean hf_is_unread(const char *text);
gboolean hf_is_web_page(const char *text);
/* Whether it looks like any YAML, or like prose. A table with a title can do so too. */
gboolean hf_is_yaml_or_prose(const char *text);

/* Each of these sets the error, and returns FALSE. */
gboolean hf_refuse_text(HfParsedGraph *parsed, const char *text, GError **error);
gboolean hf_refuse_json(const HfParsedGraph *parsed, GError **error);
gboolean hf_refuse_xml(HfParsedGraph *parsed, const char *root, GError **error);
