/* The files that a long command writes at its end. All are made in memory first, so that a figure
 * that cannot be drawn leaves none of them behind. */
#pragma once

#include "cli/common.h"
#include "figure/figure.h"

typedef struct HfOutputFiles HfOutputFiles;

HfOutputFiles *hf_output_files_new(void);
void hf_output_files_free(HfOutputFiles *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfOutputFiles, hf_output_files_free)

/* For before the work: whether each path, of which there may be none, ends as a figure can. If not,
 * it says so. */
gboolean hf_cli_figure_paths(const char *option, char *const *paths);

/* `paths` and `path` may be NULL. */
gboolean hf_output_files_add_figure(HfOutputFiles *self, const HfFigure *figure, char *const *paths,
                                    GError **error);
void hf_output_files_add_model(HfOutputFiles *self, const HfModel *model, const char *path);

/* If one cannot be written, those that it has created by then are removed. */
gboolean hf_output_files_write(const HfOutputFiles *self, GError **error);
