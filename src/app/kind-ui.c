#include "app/kind-ui.h"

static GtkWidget *pending_page(HfDocument *document, HfAnalysis *analysis) /* PENDING */
{
  return gtk_label_new("");
}

const HfKindUi *hf_kind_ui(HfKind kind)
{
  static const HfKindUi *const kinds[HF_N_KINDS] = {&hf_replicated_ui, &hf_schedule_ui,
                                                    &hf_program_ui, &hf_nversion_ui, &hf_server_ui};
  static const HfKindUi pending = {.model_page_new = pending_page, .has_optimizer = TRUE};
  return kinds[kind] ? kinds[kind] : &pending;
}
