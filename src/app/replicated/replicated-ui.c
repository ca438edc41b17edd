/* The replicated task in the window: its two canvases, and its copies as a table of ticks. */
#include <glib/gi18n.h>

#include "app/canvas/canvas.h"
#include "app/kind-ui.h"
#include "app/schedule/schedule-dialog.h"
#include "model/editing/holdings.h"
#include "model/number.h"
#include "model/placement.h"
#include "model/replicated/replicated.h"
#include "model/units.h"

static GtkWidget *model_page_new(HfDocument *document, HfAnalysis *analysis)
{
  GtkWidget *network = hf_canvas_new(document, analysis, HF_PART_NETWORK);
  GtkWidget *workflow = hf_canvas_new(document, analysis, HF_PART_WORKFLOW);
  /* Equal requests make the panes start out equal. */
  g_autoptr(GtkSizeGroup) halves = gtk_size_group_new(GTK_SIZE_GROUP_HORIZONTAL);
  gtk_size_group_add_widget(halves, network);
  gtk_size_group_add_widget(halves, workflow);
  return g_object_new(GTK_TYPE_PANED, "start-child", network, "end-child", workflow,
                      "shrink-start-child", FALSE, "shrink-end-child", FALSE, NULL);
}

static void list_copies(const HfModel *model, HfKey strategy, GArray *ticks)
{
  for (guint i = 0; i < hf_model_count(model, HF_TAG_COPY); i++) {
    const HfCopy *copy = hf_model_copy_at(model, i);
    if (copy->base.parent == (strategy ? strategy : hf_model_first(model, HF_TAG_STRATEGY)))
      g_array_append_val(ticks, ((HfAssignedPair){copy->task, copy->node}));
  }
}

static char *running_time(const HfModel *model, HfKey task, HfKey server)
{
  double time = hf_model_get_task(model, task)->work / hf_model_get_node(model, server)->speed;
  HfNumberText number = hf_number_rounded(time, 3);
  return g_strdup_printf("%s %s", number.text,
                         hf_time_unit_symbol(hf_model_root(model)->time_unit));
}

static gboolean spread_copies(HfModel *model, HfKey strategy, guint n_copies, GError **error)
{
  return hf_placement_spread(model, hf_editing_ensure_strategy(model, strategy), n_copies, error);
}

static const HfAssignments copies = {
    .row_tags = {HF_TAG_TASK},
    .servers_only = TRUE,
    .list = list_copies,
    .set = hf_assignments_set_copy,
    .describe = running_time,
    .capacity = hf_replicated_capacity,
    .spread = spread_copies,
};

static const HfKindCommand commands[] = {
    {N_("Convert to a _Schedule…"), hf_schedule_dialog_present},
    {NULL, NULL},
};

const HfKindUi hf_replicated_ui = {
    .model_page_new = model_page_new,
    .assignments = &copies,
    .commands = commands,
    .has_optimizer = TRUE,
};
