/* A first question for a network that was imported as a distributed program. */
#include "io/import/builder/builder.h"

#include "model/graph.h"
#include "model/program/items.h"
#include "model/program/terminals.h"

#include <glib/gi18n.h>

static guint count_placed(const HfModel *model, HfTag tag)
{
  guint count = 0;

  for (guint i = 0; i < hf_model_count(model, tag); i++)
    count += hf_item_nodes(hf_model_at(model, tag, i))->length > 0;
  return count;
}

static guint farthest_from(const HfGraph *graph, guint start)
{
  g_autofree guint *distances = hf_graph_distances(graph, &start, 1);
  guint farthest = start;

  for (guint i = 0; i < graph->n_vertices; i++)
    if (distances[i] != HF_UNREACHABLE && distances[i] > distances[farthest])
      farthest = i;
  return farthest;
}

static void ask_for_two(HfBuilder *builder, HfKey in_largest_part)
{
  HfModel *model = builder->model;
  g_autoptr(HfGraph) graph = hf_graph_network(model);
  const guint one = farthest_from(graph, hf_model_index(model, in_largest_part));
  const guint other = farthest_from(graph, one);
  const HfElement *from = hf_model_at(model, HF_TAG_NODE, MIN(one, other));
  const HfElement *to = hf_model_at(model, HF_TAG_NODE, MAX(one, other));

  if (from != to)
    hf_notes_add(builder->notes, HF_NOTE_ASSUMED,
                 _("The model asks whether “%s” and “%s”, which are far apart, stay connected."),
                 hf_excerpt(hf_element_name(from)).text, hf_excerpt(hf_element_name(to)).text);
  hf_program_set_terminals(model, (HfKey[]){from->key, to->key}, from == to ? 1 : 2);
}

void hf_build_program(HfBuilder *builder, const HfNetworkShape *shape, const HfKey *keys)
{
  HfModel *model = builder->model;
  const guint n_programs = hf_model_count(model, HF_TAG_PROGRAM);
  const guint n_placed = count_placed(model, HF_TAG_PROGRAM) + count_placed(model, HF_TAG_FILE);
  const char *id = n_programs == 1 ? hf_model_at(model, HF_TAG_PROGRAM, 0)->id : "";
  const gboolean had_pair =
      g_str_equal(id, "two-terminal") && hf_model_count(model, HF_TAG_FILE) == 1;
  guint start = 0;

  if (n_placed > (had_pair ? 1U : 0U))
    return;
  if (n_programs && !had_pair)
    hf_notes_add(builder->notes, HF_NOTE_CHANGED,
                 _("The programs and files were removed, since none of their nodes is in this "
                   "network."));
  while (shape->part[start] != shape->largest_part)
    start++;
  ask_for_two(builder, keys[start]);
}
