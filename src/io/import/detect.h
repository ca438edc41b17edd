/* Telling a file's format by its content. */
#pragma once

#include "io/import/readers.h"

/* Refuses, by name, a binary format that is not read. Lets text and zip archives pass. */
gboolean hf_detect_check_binary(GBytes *bytes, const char *name, HfContent content, GError **error);
/* The reader for decoded text. For a known format that is not read, it is one that says so. */
HfReader hf_detect_reader(const char *text, HfContent content);
