/* The files that a long command writes at its end. All are made in memory first, so that a figure
 * that cannot be drawn leaves none of them behind. */
#pragma once

#include "cli/common.h"
#include "figure/figure.h"

typedef struct HfDeliveries HfDeliveries;

HfDeliveries *hf_deliveries_new(void);
void hf_deliveries_free(HfDeliveries *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfDeliveries, hf_deliveries_free)

/* For before the work: whether each path, of which there may be none, ends as a figure can. If not,
 * it says so. */
gboolean hf_cli_figure_paths(const char *option, char *const *paths);

/* `paths` and `path` may be NULL. */
gboolean hf_deliveries_add_figure(HfDeliveries *self, const HfFigure *figure, char *const *paths,
                                  GError **error);
void hf_deliveries_add_model(HfDeliveries *self, const HfModel *model, const char *path);

/* If one cannot be written, those that it has created by then are removed. */
gboolean hf_deliveries_write(const HfDeliveries *self, GError **error);
