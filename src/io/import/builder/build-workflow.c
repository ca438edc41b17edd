#include "io/import/builder/builder.h"

#include "model/error.h"
#include "model/graph.h"

#include <glib/gi18n.h>

static HfAttribute work_attribute(const HfParsedGraph *parsed, HfAttribute first)
{
  for (HfAttribute attribute = first; attribute <= HF_ATTRIBUTE_WEIGHT; attribute++)
    for (guint i = 0; i < parsed->vertices->len; i++)
      if (hf_attributes_have(&hf_parsed_graph_vertex(parsed, i)->attributes, attribute))
        return attribute;
  return HF_ATTRIBUTE_UNKNOWN;
}

static void set_work(HfBuilder *builder, const HfParsedGraph *parsed, const HfKey *keys)
{
  HfAttribute attribute = work_attribute(parsed, HF_ATTRIBUTE_WORK);
  guint n_negative = 0, n_missing = 0;
  const char *first_missing = NULL;

  for (guint i = 0; i < parsed->vertices->len; i++) {
    const HfParsedVertex *vertex = hf_parsed_graph_vertex(parsed, i);
    if (hf_attributes_have(&vertex->attributes, attribute)) {
      const double work = vertex->attributes.numbers[attribute];
      n_negative += work < 0;
      hf_model_edit_task(builder->model, keys[i])->work = work > 0 ? work : 0;
      continue;
    }
    hf_builder_assume(builder, keys[i], HF_ASSUME_WORK,
                      attribute == HF_ATTRIBUTE_UNKNOWN ? 1 : parsed->missing_work, NULL);
    if (!n_missing++)
      first_missing = vertex->name;
  }

  if (work_attribute(parsed, attribute + 1) != HF_ATTRIBUTE_UNKNOWN)
    hf_notes_add(builder->notes, HF_NOTE_CHANGED,
                 _("Several attributes could be the work; the first of “work”, “runtime”, “size” "
                   "and “weight” was taken."));
  if (n_negative)
    hf_notes_add(builder->notes, HF_NOTE_CHANGED,
                 ngettext("%u negative runtime was set to 0.",
                          "%u negative runtimes were set to 0.", n_negative),
                 n_negative);
  if (hf_builder_is_stated(builder, HF_ASSUME_WORK))
    return;
  if (attribute == HF_ATTRIBUTE_UNKNOWN)
    hf_notes_add(builder->notes, HF_NOTE_CHANGED,
                 _("The file gives no work or runtimes, so each task has a work of 1."));
  else if (n_missing)
    hf_notes_add(builder->notes, HF_NOTE_CHANGED,
                 ngettext("%u task has no work in the file, and got %d: “%s”.",
                          "%u tasks have no work in the file, and got %d; the first is “%s”.",
                          n_missing),
                 n_missing, (int)parsed->missing_work, hf_excerpt(first_missing).text);
}

static gboolean add_dependencies(HfBuilder *builder, const HfParsedGraph *parsed, const HfKey *keys,
                                 GError **error)
{
  for (guint i = 0; i < parsed->edges->len; i++) {
    const HfParsedEdge *edge = hf_parsed_graph_edge(parsed, i);
    if (edge->from == edge->to)
      return hf_fail_at(error, parsed->file, edge->line,
                        _("the task “%s” depends on itself, which is a cycle"),
                        hf_excerpt(hf_parsed_graph_vertex(parsed, edge->from)->name).text);

    HfDependency *dependency = hf_model_add_dependency(builder->model, HF_NO_KEY);
    dependency->from = keys[edge->from];
    dependency->to = keys[edge->to];
    if (edge->attributes &&
        !hf_builder_set(builder, dependency->base.key, parsed,
                        hf_parsed_graph_edge_attributes(parsed, edge), edge->line, error))
      return FALSE;
  }

  HfKey closing;
  g_autofree char *cycle = hf_workflow_find_cycle(builder->model, &closing);
  return !cycle ||
         hf_fail_at(error, parsed->file,
                    hf_parsed_graph_edge(parsed, hf_model_index(builder->model, closing))->line,
                    _("the dependencies form a cycle: %s"), cycle);
}

HfKey *hf_build_workflow(HfBuilder *builder, GError **error)
{
  const HfParsedGraph *parsed = builder->request->workflow;

  hf_builder_remove(builder, HF_TAG_DEPENDENCY, NULL);
  g_autofree HfKey *keys = hf_builder_replace(builder, HF_TAG_TASK, parsed, NULL);
  set_work(builder, parsed, keys);
  if (!(hf_workflow_total_work(builder->model) < 1e300)) {
    hf_fail_at(error, parsed->file, 0, _("the work is too large to add up"));
    return NULL;
  }
  for (guint i = 0; i < parsed->vertices->len; i++) {
    const HfParsedVertex *vertex = hf_parsed_graph_vertex(parsed, i);
    if (!hf_builder_set(builder, keys[i], parsed, &vertex->attributes, vertex->line, error))
      return NULL;
  }
  hf_build_positions(builder, parsed, HF_TAG_TASK, keys);
  return add_dependencies(builder, parsed, keys, error) ? g_steal_pointer(&keys) : NULL;
}
