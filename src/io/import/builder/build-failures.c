/* A file's failure data, in the form that the kind of model has for them. */
#include "io/import/builder/builder.h"

#include "model/assumed.h"
#include "model/edit.h"
#include "model/error.h"
#include "model/graph.h"
#include "model/program/items.h"
#include "model/quantity.h"
#include "model/rates.h"
#include "model/units.h"
#include "model/value.h"

#include <glib/gi18n.h>
#include <math.h>

static gboolean tells_rate(const HfAttributes *attributes)
{
  return hf_attributes_have(attributes, HF_ATTRIBUTE_FAILURE_RATE) ||
         hf_attributes_have(attributes, HF_ATTRIBUTE_MTBF) ||
         hf_attributes_have(attributes, HF_ATTRIBUTE_FIT) ||
         hf_attributes_have(attributes, HF_ATTRIBUTE_SCALE);
}

static gboolean tells_chance(const HfAttributes *attributes)
{
  return hf_attributes_have(attributes, HF_ATTRIBUTE_RELIABILITY) ||
         hf_attributes_have(attributes, HF_ATTRIBUTE_FAILURE_PROBABILITY);
}

gboolean hf_attributes_tell_failures(const HfAttributes *attributes)
{
  return tells_rate(attributes) || tells_chance(attributes);
}

static double rate_of(const HfBuilder *builder, HfKey key, const HfParsedGraph *parsed,
                      const HfAttributes *attributes)
{
  const double *numbers = attributes->numbers;
  const double for_mean =
      hf_rate_for_unit_mean(hf_element_life(hf_model_get(builder->model, key)).shape);

  if (hf_attributes_have(attributes, HF_ATTRIBUTE_FAILURE_RATE))
    return hf_builder_convert(builder, parsed, HF_DIMENSION_RATE,
                              numbers[HF_ATTRIBUTE_FAILURE_RATE]);
  if (hf_attributes_have(attributes, HF_ATTRIBUTE_SCALE))
    return hf_builder_convert(builder, parsed, HF_DIMENSION_RATE, 1 / numbers[HF_ATTRIBUTE_SCALE]);
  if (hf_attributes_have(attributes, HF_ATTRIBUTE_MTBF))
    return hf_builder_convert(builder, parsed, HF_DIMENSION_RATE,
                              for_mean / numbers[HF_ATTRIBUTE_MTBF]);
  return hf_dimension_convert(HF_DIMENSION_RATE, for_mean * numbers[HF_ATTRIBUTE_FIT] / 1e9,
                              HF_HOURS, hf_model_root(builder->model)->time_unit);
}

static gboolean chance_of(const HfParsedGraph *parsed, const HfAttributes *attributes, guint line,
                          double *reliability, double *hazard, GError **error)
{
  const gboolean is_reliability = hf_attributes_have(attributes, HF_ATTRIBUTE_RELIABILITY);
  const double value =
      attributes
          ->numbers[is_reliability ? HF_ATTRIBUTE_RELIABILITY : HF_ATTRIBUTE_FAILURE_PROBABILITY];

  if (!hf_property_check_number(hf_property_find(HF_TAG_NODE, "reliability"), value, error)) {
    g_prefix_error(error, "%s:%u: %s: ", parsed->file, line,
                   is_reliability ? "reliability" : "failure-probability");
    return FALSE;
  }
  *reliability = is_reliability ? value : 1 - value;
  *hazard = 0 - (is_reliability ? log(value) : log1p(-value));
  return TRUE;
}

static gboolean set_rate(HfBuilder *builder, HfKey key, double rate, gboolean assumed,
                         const HfParsedGraph *parsed, guint line, GError **error)
{
  const HfProperty *property = hf_property_find(hf_key_tag(key), "failure-rate");
  HfElement *element = hf_model_edit(builder->model, key);
  g_autoptr(GError) cause = NULL;

  if (!hf_property_check_number(property, rate, &cause))
    return hf_fail_at(error, parsed->file, line, "%s: %s", property->name, cause->message);
  G_STRUCT_MEMBER(double, element, property->offset) = rate;
  hf_set_assumed(element, property, assumed && rate > 0);
  return TRUE;
}

/* The rate that has this cumulative hazard after `time`. */
static gboolean set_hazard(HfBuilder *builder, HfKey key, double hazard, double time,
                           gboolean assumed, const HfParsedGraph *parsed, guint line,
                           GError **error)
{
  if (isinf(hazard))
    return hf_fail_at(
        error, parsed->file, line,
        _("this kind of model needs failure rates, and no rate makes a failure certain"));
  if (hazard > 0 && !(time > 0))
    g_hash_table_add(builder->dropped, (char *)"reliability");
  const HfLife life = hf_element_life(hf_model_get(builder->model, key));
  return set_rate(builder, key, time > 0 ? hf_rate_for_hazard(life, hazard, time) : 0, assumed,
                  parsed, line, error);
}

static double one_year(const HfBuilder *builder)
{
  return HF_SECONDS_PER_YEAR / hf_time_unit_seconds(hf_model_root(builder->model)->time_unit);
}

static gboolean set_rate_from_chance(HfBuilder *builder, HfKey key, double hazard,
                                     const HfParsedGraph *parsed, guint line, GError **error)
{
  if (!isnan(parsed->mission_time))
    return set_hazard(builder, key, hazard,
                      hf_builder_convert(builder, parsed, HF_DIMENSION_TIME, parsed->mission_time),
                      FALSE, parsed, line, error);

  const gboolean stated = hf_builder_is_stated(builder, HF_ASSUME_MISSION_TIME);
  const double time =
      hf_builder_value(builder, HF_ASSUME_MISSION_TIME, one_year(builder), _("1 year"));
  if (!stated && builder->uses[HF_ASSUME_MISSION_TIME].count == 1)
    hf_notes_add(
        builder->notes, HF_NOTE_CHANGED,
        _("This kind of model needs failure rates, so the file’s probabilities were taken "
          "to hold for a mission time of one year. A distributed program takes them as they are."));
  if (stated)
    hf_model_confirm(builder->model, key, hf_property_find(hf_key_tag(key), "failure-rate"));
  return set_hazard(builder, key, hazard, time, !stated, parsed, line, error);
}

gboolean hf_builder_set_failures(HfBuilder *builder, HfKey key, const HfParsedGraph *parsed,
                                 const HfAttributes *attributes, guint line, GError **error)
{
  const HfTag tag = hf_key_tag(key);
  double reliability = NAN, hazard = NAN;

  if (!hf_attributes_tell_failures(attributes))
    return TRUE;
  if (tells_chance(attributes) &&
      !chance_of(parsed, attributes, line, &reliability, &hazard, error))
    return FALSE;
  if (tells_chance(attributes) && hf_kind_has_property(builder->kind, tag, "reliability")) {
    G_STRUCT_MEMBER(double, hf_model_edit(builder->model, key),
                    hf_property_find(tag, "reliability")->offset) = reliability;
    return TRUE;
  }
  if (tells_chance(attributes) && hf_kind_has_property(builder->kind, tag, "transfer-failure")) {
    hf_model_edit_dependency(builder->model, key)->transfer_failure =
        hf_number_trim(-expm1(-hazard));
    return TRUE;
  }
  if (!hf_kind_has_property(builder->kind, tag, "failure-rate")) {
    if (tells_rate(attributes) ? rate_of(builder, key, parsed, attributes) != 0 : hazard > 0)
      g_hash_table_add(builder->dropped,
                       (char *)(tells_rate(attributes) ? "failure-rate" : "reliability"));
    return TRUE;
  }
  if (tells_rate(attributes))
    return set_rate(builder, key, rate_of(builder, key, parsed, attributes), FALSE, parsed, line,
                    error);
  /* Tasks wait for hf_build_task_failures(), which knows how long they run. */
  return tag == HF_TAG_TASK || set_rate_from_chance(builder, key, hazard, parsed, line, error);
}

/* For each task, the work along the heaviest path that ends with it. */
static double *work_until_finished(const HfModel *model)
{
  const guint n_tasks = hf_model_count(model, HF_TAG_TASK);
  g_autofree guint *order = hf_workflow_order(model);
  g_autoptr(HfGraph) before = hf_graph_predecessors(model);
  double *finish = g_new0(double, n_tasks);

  for (guint i = 0; i < n_tasks; i++) {
    const guint task = order[i];
    for (guint arc = before->first[task]; arc < before->first[task + 1]; arc++)
      finish[task] = MAX(finish[task], finish[before->arcs[arc].vertex]);
    finish[task] += hf_model_task_at(model, task)->work;
  }
  return finish;
}

gboolean hf_build_task_failures(HfBuilder *builder, const HfKey *keys, GError **error)
{
  const HfParsedGraph *parsed = builder->request->workflow;
  g_autoptr(GArray) lacking = g_array_new(FALSE, FALSE, sizeof(HfKey));
  g_autofree double *finish = NULL;

  if (!hf_kind_has_property(builder->kind, HF_TAG_TASK, "failure-rate"))
    return TRUE;
  for (guint i = 0; i < parsed->vertices->len; i++) {
    const HfParsedVertex *vertex = hf_parsed_graph_vertex(parsed, i);
    double reliability = NAN, hazard = NAN;
    if (!hf_attributes_tell_failures(&vertex->attributes))
      g_array_append_val(lacking, keys[i]);
    if (!tells_chance(&vertex->attributes) || tells_rate(&vertex->attributes))
      continue;
    if (!finish) {
      finish = work_until_finished(builder->model);
      hf_notes_add(builder->notes, HF_NOTE_ASSUMED,
                   _("A task’s failure probability became the rate at which a copy is lost with "
                     "that probability by the time the task finishes."));
    }
    if (!chance_of(parsed, &vertex->attributes, vertex->line, &reliability, &hazard, error) ||
        !set_hazard(builder, keys[i], hazard,
                    finish[hf_model_index(builder->model, keys[i])] / builder->speed, TRUE, parsed,
                    vertex->line, error))
      return FALSE;
  }

  const guint n = hf_assume_no_failures(builder, lacking, HF_TAG_TASK);
  if (n == parsed->vertices->len)
    hf_notes_add(builder->notes, HF_NOTE_ASSUMED,
                 _("The file has no failure data for tasks, so only nodes and links fail."));
  else if (n)
    hf_notes_add(builder->notes, HF_NOTE_CHANGED,
                 ngettext("%u task has no failure data, and so never fails.",
                          "%u tasks have no failure data, and so never fail.", n),
                 n);
  return TRUE;
}

void hf_build_missing_failures(HfBuilder *builder, const GArray *lacking)
{
  const guint all_nodes = hf_model_count(builder->model, HF_TAG_NODE);
  const guint all_links = hf_model_count(builder->model, HF_TAG_LINK);

  if (lacking->len == all_nodes + all_links) {
    hf_assume_failures(builder, lacking);
    return;
  }

  /* Rates for the links alone are the classic model in which nodes are perfect, and so on. */
  const guint n_nodes = hf_assume_no_failures(builder, lacking, HF_TAG_NODE);
  const guint n_links = hf_assume_no_failures(builder, lacking, HF_TAG_LINK);
  if (n_nodes && n_nodes == all_nodes)
    hf_notes_add(builder->notes, HF_NOTE_ASSUMED,
                 _("The file has failure data for links only, so nodes never fail."));
  else if (n_nodes)
    hf_notes_add(builder->notes, HF_NOTE_CHANGED,
                 ngettext("%u node has no failure data, and so never fails.",
                          "%u nodes have no failure data, and so never fail.", n_nodes),
                 n_nodes);
  if (n_links && n_links == all_links)
    hf_notes_add(builder->notes, HF_NOTE_ASSUMED,
                 _("The file has failure data for nodes only, so links never fail."));
  else if (n_links)
    hf_notes_add(builder->notes, HF_NOTE_CHANGED,
                 ngettext("%u link has no failure data, and so never fails.",
                          "%u links have no failure data, and so never fail.", n_links),
                 n_links);
}

void hf_build_mission_time(HfBuilder *builder, const HfParsedGraph *parsed)
{
  HfModel *model = builder->model;
  const HfKey key = hf_model_first(model, HF_TAG_ROOT);
  const HfProperty *property = hf_property_find(HF_TAG_ROOT, "mission-time");

  if (!hf_kind_has_property(builder->kind, HF_TAG_ROOT, property->name) ||
      (!isnan(hf_model_root(model)->mission_time) &&
       !hf_is_assumed(hf_model_get(model, key), property)))
    return;

  HfRoot *root = hf_model_edit_root(model, key);
  root->mission_time = hf_builder_convert(builder, parsed, HF_DIMENSION_TIME, parsed->mission_time);
  hf_set_assumed(&root->base, property, FALSE);
  if (!isnan(root->mission_time) || !hf_network_first_with_rate(model))
    return;

  /* Rates without a unit may be for any time, and most likely are for the one that matters. */
  const gboolean has_unit = hf_parsed_graph_time_unit(parsed) != HF_N_TIME_UNITS;
  g_autofree char *text = has_unit ? g_strdup(_("1 year"))
                                   : g_strdup_printf("1 %s", hf_time_unit_symbol(root->time_unit));
  hf_builder_assume(builder, key, HF_ASSUME_MISSION_TIME, has_unit ? one_year(builder) : 1, text);
  if (!hf_builder_is_stated(builder, HF_ASSUME_MISSION_TIME))
    hf_notes_add(builder->notes, HF_NOTE_ASSUMED, _("The mission time is %s."), text);
}

void hf_builder_note_perfect(HfBuilder *builder)
{
  static const struct {
    HfTag tag;
    const char *name;
    double perfect;
  } causes[] = {{HF_TAG_NODE, "failure-rate", 0}, {HF_TAG_NODE, "reliability", 1},
                {HF_TAG_LINK, "failure-rate", 0}, {HF_TAG_LINK, "reliability", 1},
                {HF_TAG_TASK, "failure-rate", 0}, {HF_TAG_DEPENDENCY, "transfer-failure", 0},
                {HF_TAG_RISK, "failure-rate", 0}, {HF_TAG_RISK, "reliability", 1}};

  for (guint n = 0; n < G_N_ELEMENTS(causes); n++) {
    const HfProperty *property = hf_property_find(causes[n].tag, causes[n].name);
    for (guint i = 0; i < hf_model_count(builder->model, causes[n].tag); i++) {
      const double value =
          hf_property_number(property, hf_model_at(builder->model, causes[n].tag, i));
      if (!isnan(value) && value != causes[n].perfect)
        return;
    }
  }
  hf_notes_add(builder->notes, HF_NOTE_CHANGED,
               _("Nothing in this model can fail, so its reliability of 100%% tells nothing. Enter "
                 "failure rates."));
}
