/* What the commands that read other tools' files share. */
#pragma once

#include <json-glib/json-glib.h>

/* The bytes of a file; with an `encoding`, converted from that to UTF-8. */
GBytes *hf_cli_read_text(const char *path, const char *encoding, GError **error);

/* Prints a GArray of HfNote to standard error. */
void hf_cli_print_notes(const GArray *notes);
/* Adds the members "warnings", "assumed" and "left_out". */
void hf_json_notes(JsonBuilder *json, const GArray *notes);
