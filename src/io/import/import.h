/* Making a model from the files of other tools: read each file, then build. Neither step opens
 * any other file, and both may run on any thread. */
#pragma once

#include "engine/job.h"
#include "io/import/builder/assumptions.h"
#include "io/import/parsed-graph.h"
#include "io/import/tables/column-roles.h"
#include "model/model.h"

/* Tells the format by the content. `name` is for messages. */
HfParsedGraph *hf_import_read(GBytes *bytes, const char *name, HfContent content,
                              GCancellable *cancellable, GError **error);
/* The same, with the sheet and the columns that the user named, which count only for a table. Fills
 * a zeroed `outline` even if it fails. Either may be NULL. */
HfParsedGraph *hf_import_read_full(GBytes *bytes, const char *name, HfContent content,
                                   const HfTableOptions *options, HfTableOutline *outline,
                                   GCancellable *cancellable, GError **error);

typedef struct {
  const HfParsedGraph *workflow, *network, *risks; /* NULL for none; risks alone need `into` */
  const HfModel *into;                             /* NULL for a new model */
  HfKind kind;                                     /* of a new model */
  /* Of each task. With 0, those in `into` stay if they are still complete; else there is one, or
   * as many as with the network or the task that was made up. */
  guint copies;
  const char *control; /* the id or label of the control node in `network`, or NULL */
  HfStatedValues stated;
  HfAssumptionUse *uses; /* NULL, or gets HF_N_ASSUMPTIONS entries */
} HfImportRequest;

gboolean hf_import_kind_takes(HfKind kind, HfContent content);
/* Whether an import invented all its nodes, for a workflow that came alone. */
gboolean hf_network_is_made_up(const HfModel *model);
/* Whether its only task is one that an import invented, for a network that came alone. */
gboolean hf_workflow_is_made_up(const HfModel *model);

/* Appends to `notes` those of the files, and its own. */
HfModel *hf_import_build(const HfImportRequest *request, GArray *notes, HfJob *job, GError **error);
