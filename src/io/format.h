/* The project's own files, *.holdfast. See docs/format.md. */
#pragma once

#include <gio/gio.h>

#include "model/model.h"

/* The newest. A model that uses nothing of it is written as version 1. */
#define HF_FORMAT_VERSION 2
#define HF_FORMAT_MAX_ELEMENTS 10000000

/* Refuses bad input as "NAME:LINE: what". A model with problems is no bad input. Sentences on what
 * had to be assumed are added to `warnings`, which may be NULL. */
HfModel *hf_format_read(GBytes *bytes, const char *name, GPtrArray *warnings,
                        GCancellable *cancellable, GError **error);
HfModel *hf_format_load(GFile *file, GPtrArray *warnings, GCancellable *cancellable,
                        GError **error);

/* The same bytes for the same model, in every locale. */
GBytes *hf_format_write(const HfModel *model);
gboolean hf_format_save(const HfModel *model, GFile *file, GError **error);

/* The file's name for people, without its folder and without ".holdfast". */
char *hf_format_name(GFile *file);
