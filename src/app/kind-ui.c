#include "app/kind-ui.h"

const HfKindUi *hf_kind_ui(HfKind kind)
{
  static const HfKindUi *const kinds[HF_N_KINDS] = {&hf_replicated_ui, &hf_schedule_ui,
                                                    &hf_program_ui, &hf_nversion_ui, &hf_server_ui};
  return kinds[kind];
}
