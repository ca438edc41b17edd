/* Distributed programs: the model to start from, and what keeps one from being analyzed. */
#include "model/kind.h"

#include <glib/gi18n.h>
#include <math.h>

#include "model/edit.h"
#include "model/program/items.h"
#include "model/program/losses.h"

static HfKey add_node(HfModel *model, double x)
{
  HfNode *node = (HfNode *)hf_model_add_named(model, HF_TAG_NODE, "N");
  node->role = HF_ROLE_SERVER;
  node->reliability = 0.99;
  node->base.x = x;
  node->base.y = 0;
  return node->base.key;
}

static void start(HfModel *model)
{
  HfKey first = add_node(model, 0);
  HfKey second = add_node(model, 200);
  HfLink *link = (HfLink *)hf_model_add_named(model, HF_TAG_LINK, NULL);
  link->from = first;
  link->to = second;
  link->reliability = 0.95;

  hf_item_add(model, HF_TAG_PROGRAM, &first, 1);
  hf_item_add(model, HF_TAG_FILE, &second, 1);
}

static void find_problems(const HfModel *model, GArray *problems)
{
  guint n_programs = hf_model_count(model, HF_TAG_PROGRAM);
  if (n_programs == 0)
    hf_problems_add(problems, HF_NO_KEY, HF_NO_KEY, _("There is no program yet."));

  g_autofree gboolean *reported = g_new0(gboolean, hf_model_count(model, HF_TAG_FILE));
  for (guint i = 0; i < n_programs; i++) {
    const HfProgram *program = hf_model_program_at(model, i);
    if (program->nodes->length == 0)
      hf_problems_add(problems, program->base.key, HF_NO_KEY,
                      _("Program %s is on no node: its “nodes” is empty."), program->base.id);
    for (guint j = 0; j < program->needs->length; j++) {
      guint index = hf_model_index(model, program->needs->items[j]);
      const HfFile *file = hf_model_file_at(model, index);
      if (file->nodes->length > 0 || reported[index])
        continue;
      reported[index] = TRUE;
      hf_problems_add(problems, file->base.key, HF_NO_KEY,
                      _("File %s, which program %s needs, is on no node: its “nodes” is empty."),
                      file->base.id, program->base.id);
    }
  }

  const HfRoot *root = hf_model_root(model);
  const HfElement *aging = isnan(root->mission_time) ? hf_network_first_with_rate(model) : NULL;
  if (aging)
    hf_problems_add(problems, root->base.key, HF_NO_KEY,
                    _("%s has a “failure-rate”, so the model needs a “mission-time”."), aging->id);
}

const HfKindInfo hf_program_kind = {
    .kind = HF_KIND_PROGRAM,
    .name = "distributed-program",
    .title = N_("Distributed Program"),
    .question = N_("Can a program reach its files when nodes and links fail?"),
    .start = start,
    .find_problems = find_problems,
    .find_losses = hf_program_find_losses,
    .take_down = hf_program_take_down,
    .roles = HF_ALL_ROLES,
};
