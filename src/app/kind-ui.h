/* What a kind of model offers in the window. */
#pragma once

#include <adwaita.h>

#include "app/analysis.h"

/* The Assignments dialog: a table with a tick for each row's element on each server or node. All
 * its functions work on the dialog's own draft; `strategy` is the document's. */
typedef struct {
  HfTag row_tags[2]; /* such as tasks, or programs and files; HF_TAG_NONE where unused */
  gboolean servers_only;
  /* Adds an HfAssignedPair to `ticks` for each assignment. */
  void (*list)(const HfModel *model, HfKey strategy, GArray *ticks);
  void (*set)(HfModel *model, HfKey strategy, HfKey row, HfKey node, gboolean ticked);
  /* Optional: a short text beside the tick, such as the running time. */
  char *(*describe)(const HfModel *model, HfKey row, HfKey node);
  /* Optional: how many ticks a node can take, or G_MAXUINT. */
  guint (*capacity)(const HfNode *node);
  /* Optional: "N copies of each task, spread over racks". */
  gboolean (*spread)(HfModel *model, HfKey strategy, guint n, GError **error);
} HfAssignments;

typedef struct {
  HfKey row, node;
} HfAssignedPair;

/* The `set` of the kinds whose ticks are chips on the network. */
void hf_assignments_set_copy(HfModel *model, HfKey strategy, HfKey item, HfKey node,
                             gboolean ticked);

/* An entry of the main menu; the label is marked for translation. */
typedef struct {
  const char *label;
  void (*activate)(GtkWindow *window, HfDocument *document);
} HfKindCommand;

typedef struct {
  /* The Model page. The window puts the inspector beside it and the live answer below it. */
  GtkWidget *(*model_page_new)(HfDocument *document, HfAnalysis *analysis);
  const HfAssignments *assignments; /* or NULL */
  const HfKindCommand *commands;    /* ended by a NULL label; or NULL */
  const char *first_export; /* the name of the Model page's main figure, unless that is the first */
  gboolean has_optimizer;
  gboolean hides_inspector; /* its Model page edits everything, the root's properties too */
} HfKindUi;

const HfKindUi *hf_kind_ui(HfKind kind);

extern const HfKindUi hf_replicated_ui, hf_schedule_ui, hf_program_ui, hf_nversion_ui, hf_server_ui;
