/* The model's unit of time, which is the same in whatever order its files are imported. */
#include "io/import/builder/builder.h"

#include "model/assumed.h"
#include "model/units.h"

#include <glib/gi18n.h>

static gboolean any_has(const HfParsedGraph *parsed, guint32 attributes)
{
  guint32 given = 0;

  for (guint i = 0; i < parsed->vertices->len; i++)
    given |= hf_parsed_graph_vertex(parsed, i)->attributes.given;
  for (guint i = 0; i < parsed->edges->len; i++)
    given |= hf_parsed_graph_edge_attributes(parsed, hf_parsed_graph_edge(parsed, i))->given;
  return (given & attributes) != 0;
}

HfTimeUnit hf_parsed_graph_time_unit(const HfParsedGraph *parsed)
{
  if (!parsed)
    return HF_N_TIME_UNITS;
  return parsed->time_unit == HF_N_TIME_UNITS && any_has(parsed, 1U << HF_ATTRIBUTE_FIT)
             ? HF_HOURS
             : parsed->time_unit;
}

double hf_builder_convert(const HfBuilder *builder, const HfParsedGraph *parsed,
                          HfDimension dimension, double value)
{
  /* A speed is a plain factor, unless the file states its unit as an export of ours does. */
  if (parsed->time_unit == HF_N_TIME_UNITS ||
      (dimension == HF_DIMENSION_SPEED && !parsed->fits_canvas))
    return value;
  return hf_dimension_convert(dimension, value, parsed->time_unit,
                              hf_model_root(builder->model)->time_unit);
}

static gboolean has_bare_rates(const HfParsedGraph *parsed)
{
  return parsed && parsed->time_unit == HF_N_TIME_UNITS &&
         any_has(parsed, 1U << HF_ATTRIBUTE_FAILURE_RATE | 1U << HF_ATTRIBUTE_MTBF |
                             1U << HF_ATTRIBUTE_SCALE);
}

/* The numbers of files that named no unit stay as they are. Those that were made up mean a real
 * time, such as a month, and are converted. */
static void convert_assumed_rates(HfModel *model, HfTag tag, HfTimeUnit from, HfTimeUnit to)
{
  const HfProperty *property = hf_property_find(tag, "failure-rate");

  for (guint i = 0; i < hf_model_count(model, tag); i++) {
    if (!hf_is_assumed(hf_model_at(model, tag, i), property))
      continue;
    double *rate = &G_STRUCT_MEMBER(double, hf_model_edit(model, hf_model_at(model, tag, i)->key),
                                    property->offset);
    *rate = hf_number_trim(hf_dimension_convert(HF_DIMENSION_RATE, *rate, from, to));
  }
}

/* A network without tasks takes the unit of its first workflow, as if both came at once. Its speeds
 * had no work to refer to, and stay the factors that they are. */
static void follow_workflow(HfBuilder *builder, HfTimeUnit unit)
{
  g_autoptr(HfModel) converted = hf_model_copy(builder->model);

  if (!hf_model_convert_time(converted, unit, NULL))
    return;
  for (guint i = 0; i < hf_model_count(converted, HF_TAG_NODE); i++) {
    const HfNode *before = hf_model_node_at(builder->model, i);
    hf_model_edit_node(converted, before->base.key)->speed = before->speed;
  }
  hf_model_unref(builder->model);
  builder->model = g_steal_pointer(&converted);
  hf_notes_add(
      builder->notes, HF_NOTE_ASSUMED,
      _("The model now counts in “%s”, the workflow’s unit of time; its rates were converted."),
      hf_time_unit_symbol(unit));
}

gboolean hf_build_time_unit(HfBuilder *builder)
{
  const HfImportRequest *request = builder->request;
  HfModel *model = builder->model;
  const HfProperty *property = hf_property_find(HF_TAG_ROOT, "time-unit");
  const HfTimeUnit before = hf_model_root(model)->time_unit;
  HfTimeUnit named = hf_parsed_graph_time_unit(request->workflow);
  const gboolean bare = has_bare_rates(request->workflow) || has_bare_rates(request->network);

  if (named == HF_N_TIME_UNITS)
    named = hf_parsed_graph_time_unit(request->network);
  /* Risks give the model its unit only where no other number would change its meaning by that. */
  if (named == HF_N_TIME_UNITS && !request->into && !bare &&
      !hf_tag_in_kind(HF_TAG_TASK, builder->kind))
    named = hf_parsed_graph_time_unit(request->risks);
  if (!request->into || (hf_is_assumed(&hf_model_root(model)->base, property) &&
                         !hf_model_count(model, HF_TAG_SWEEP))) {
    HfRoot *root = hf_model_edit_root(model, hf_model_first(model, HF_TAG_ROOT));
    root->time_unit = named == HF_N_TIME_UNITS ? before : named;
    hf_set_assumed(&root->base, property,
                   named == HF_N_TIME_UNITS &&
                       (bare || hf_tag_in_kind(HF_TAG_TASK, builder->kind)));
  }

  const HfTimeUnit unit = hf_model_root(model)->time_unit;
  if (request->into && unit != before) {
    convert_assumed_rates(model, HF_TAG_NODE, before, unit);
    convert_assumed_rates(model, HF_TAG_LINK, before, unit);
    convert_assumed_rates(model, HF_TAG_RISK, before, unit);
    hf_notes_add(builder->notes, HF_NOTE_CHANGED,
                 _("The earlier import named no unit of time, so its numbers now count in “%s”, "
                   "the unit of this file."),
                 hf_time_unit_symbol(unit));
  }
  if (request->workflow && hf_parsed_graph_time_unit(request->workflow) == named &&
      named != HF_N_TIME_UNITS && named != unit && !hf_model_count(model, HF_TAG_TASK) &&
      !hf_model_count(model, HF_TAG_SWEEP))
    follow_workflow(builder, named);
  if (bare || has_bare_rates(request->risks))
    hf_notes_add(builder->notes, HF_NOTE_ASSUMED,
                 _("The file’s failure rates name no unit of time, and were taken as 1/%s."),
                 hf_time_unit_symbol(hf_model_root(builder->model)->time_unit));
  return hf_model_root(builder->model)->time_unit != before;
}
