/* The static schedule in the window. */
#include <glib/gi18n.h>

#include "app/kind-ui.h"
#include "app/schedule/schedule-dialog.h"
#include "app/schedule/schedule-page.h"
#include "model/number.h"
#include "model/schedule/replicas.h"
#include "model/units.h"

static void list_replicas(const HfModel *model, HfKey strategy, GArray *ticks)
{
  for (guint i = 0; i < hf_model_count(model, HF_TAG_REPLICA); i++) {
    const HfReplica *replica = hf_model_replica_at(model, i);
    g_array_append_val(ticks, ((HfAssignedPair){replica->task, replica->node}));
  }
}

static void set_replica(HfModel *model, HfKey strategy, HfKey task, HfKey processor,
                        gboolean ticked)
{
  if (ticked) {
    g_array_unref(hf_schedule_assign(model, &task, 1, processor));
    return;
  }
  for (guint i = hf_model_count(model, HF_TAG_REPLICA); i-- > 0;) {
    const HfReplica *replica = hf_model_replica_at(model, i);
    if (replica->task == task && replica->node == processor)
      hf_model_remove(model, &(HfKey){replica->base.key}, 1);
  }
}

static char *running_time(const HfModel *model, HfKey task, HfKey processor)
{
  double time = hf_schedule_running_time(model, hf_model_index(model, task),
                                         hf_model_index(model, processor));
  return g_strdup_printf("%s %s", hf_number_rounded(time, 3).text,
                         hf_time_unit_symbol(hf_model_root(model)->time_unit));
}

static const HfAssignments replicas = {
    .row_tags = {HF_TAG_TASK},
    .servers_only = TRUE,
    .list = list_replicas,
    .set = set_replica,
    .describe = running_time,
};

const HfKindUi hf_schedule_ui = {
    .model_page_new = hf_schedule_page_new,
    .assignments = &replicas,
    .commands =
        (const HfKindCommand[]){{N_("_Build Schedule…"), hf_schedule_dialog_present}, {NULL, NULL}},
};
