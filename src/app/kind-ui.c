#include "app/kind-ui.h"

#include "model/editing/holdings.h"

const HfKindUi *hf_kind_ui(HfKind kind)
{
  static const HfKindUi *const kinds[HF_N_KINDS] = {&hf_replicated_ui, &hf_schedule_ui,
                                                    &hf_program_ui, &hf_nversion_ui, &hf_server_ui};
  return kinds[kind];
}

void hf_assignments_set_copy(HfModel *model, HfKey strategy, HfKey item, HfKey node,
                             gboolean ticked)
{
  if (ticked)
    hf_editing_assign(model, strategy, item, node, NULL);
  else
    hf_editing_unassign(model, strategy, item, node);
}
