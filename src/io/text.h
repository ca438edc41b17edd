/* Text as people save it. */
#pragma once

#include <glib.h>

/* Returns the bytes as UTF-8, with "\n" ending each line. Follows a byte-order mark, detects UTF-16
 * without one, and follows an XML declaration. Anything else that is not UTF-8 is read as
 * Windows-1252, and a sentence that says so is added to `warnings`, which may be NULL. */
char *hf_text_decode(GBytes *bytes, const char *name, GPtrArray *warnings, GError **error);
/* The same, but with the line ends as they are: in a table, a cell may hold a carriage return. */
char *hf_text_decode_verbatim(GBytes *bytes, const char *name, GPtrArray *warnings, GError **error);

/* Whether the text is not UTF-8 and does not tell its encoding, so that decoding it would guess
 * Windows-1252, or refuse it for looking like damaged UTF-8. */
gboolean hf_text_needs_code_page(GBytes *bytes);
/* Converts from the encoding that the user named to UTF-8. With NULL, and for a workbook or
 * another archive, returns a new reference. */
GBytes *hf_text_recode(GBytes *bytes, const char *encoding, const char *name, GError **error);

/* The line, from 1, of a place in `data`. */
guint hf_text_line_of(const char *data, const char *place);
/* The UTF-16 code unit that four hexadecimal digits spell in an escape, or -1. */
int hf_text_code_unit(const char *digits);
