/* Distributed programs in the window: the page, and programs and files as a table of ticks. */
#include "app/kind-ui.h"
#include "app/program/page.h"
#include "model/editing/holdings.h"

static void list_places(const HfModel *model, HfKey strategy, GArray *ticks)
{
  g_autoptr(HfHoldings) holdings = hf_holdings_new(model, strategy);
  for (guint node = 0; node < hf_model_count(model, HF_TAG_NODE); node++)
    for (guint i = holdings->first[node]; i < holdings->first[node + 1]; i++) {
      HfAssignedPair tick = {holdings->items[i], hf_model_at(model, HF_TAG_NODE, node)->key};
      g_array_append_val(ticks, tick);
    }
}

static const HfAssignments places = {
    .row_tags = {HF_TAG_PROGRAM, HF_TAG_FILE},
    .list = list_places,
    .set = hf_assignments_set_copy,
};

const HfKindUi hf_program_ui = {
    .model_page_new = hf_program_page_new,
    .assignments = &places,
};
