#include "cli/sweep-report.h"

#include <glib/gi18n.h>
#include <math.h>

#include "cli/output.h"
#include "engine/sweep/series.h"
#include "engine/sweep/solve.h"
#include "model/assumed.h"

static GPtrArray *variable_names(const HfModel *model, const GArray *variables, GPtrArray *names)
{
  for (guint i = 0; i < variables->len; i++)
    g_ptr_array_add(names, hf_variable_name(model, &g_array_index(variables, HfVariable, i)));
  return names;
}

static void add_names(JsonBuilder *json, const char *member, const HfSweepRun *run,
                      const HfRange *range)
{
  g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
  hf_json_strings(json, member, variable_names(run->model, range->variables, names));
}

static void add_values(JsonBuilder *json, const char *member, const HfRange *range, guint step)
{
  hf_json_begin_array(json, member);
  for (guint i = 0; i < range->variables->len; i++)
    hf_json_number(json, NULL, hf_range_value(range, i, step));
  json_builder_end_array(json);
}

static void add_line(JsonBuilder *json, const HfSweepRun *run, const HfSweptLine *line)
{
  hf_json_begin_object(json, NULL);
  if (run->response.curve)
    add_values(json, "values", &run->first, line->step);
  add_values(json, "family_values", &run->family, line->member);
  if (line->gap)
    hf_json_string(json, "gap", line->gap);
  hf_json_begin_array(json, "points");
  for (guint i = 0; i < line->samples->len; i++) {
    const HfSweptSample *sample = &g_array_index(line->samples, HfSweptSample, i);
    hf_json_begin_object(json, NULL);
    hf_json_number(json, "x", sample->x);
    hf_json_measure(json, "y", sample->y);
    if (sample->gap)
      hf_json_string(json, "gap", sample->gap);
    else
      hf_json_string(json, "method", hf_method_info(sample->method)->name);
    json_builder_end_object(json);
  }
  json_builder_end_array(json);
  json_builder_end_object(json);
}

static void add_solutions(JsonBuilder *json, const HfSweepRun *run)
{
  hf_json_number(json, "target", run->sweep->target);
  hf_json_begin_array(json, "solutions");
  for (guint member = 0; member < run->family.length; member++) {
    const HfSolution *solution = hf_sweep_run_solution(run, member);
    if (!solution)
      continue;
    hf_json_begin_object(json, NULL);
    add_values(json, "family_values", &run->family, member);
    hf_json_measure(json, "x", solution->failure ? hf_measure_exact(NAN) : solution->value);
    hf_json_measure(json, "y", solution->failure ? hf_measure_exact(NAN) : solution->reached);
    if (solution->failure)
      hf_json_string(json, "gap", solution->failure);
    else
      hf_json_string(json, "method", hf_method_info(solution->method)->name);
    json_builder_end_object(json);
  }
  json_builder_end_array(json);
}

void hf_print_sweep_json(const HfSweepRun *run, gboolean stopped)
{
  g_autoptr(JsonBuilder) json = hf_json_begin();
  hf_json_string(json, "kind", hf_kind_info(hf_model_kind(run->model))->name);
  hf_json_string(json, "measure", hf_response_name(run->response));
  hf_json_boolean(json, "difference", run->sweep->view == HF_SWEEP_DIFFERENCE);
  add_names(json, "varies", run, &run->first);
  add_names(json, "family", run, &run->family);
  hf_json_count(json, "assumed_values", hf_assumed_count(run->model));
  hf_json_boolean(json, "stopped", stopped);
  g_autoptr(GArray) lines = hf_sweep_run_lines(run);
  hf_json_begin_array(json, "curves");
  for (guint i = 0; i < lines->len; i++)
    add_line(json, run, &g_array_index(lines, HfSweptLine, i));
  json_builder_end_array(json);
  if (!isnan(run->sweep->target))
    add_solutions(json, run);
  hf_json_print(json);
}

void hf_print_sweep(const HfSweepRun *run, const HfFigure *figure)
{
  g_autofree char *table = hf_table_to_text(figure->table);
  g_autofree char *solutions = hf_sweep_describe_solutions(run);
  g_print("%s\n\n%s", figure->title, table);
  if (figure->note)
    g_print("\n%s\n", figure->note);
  if (*solutions)
    g_print("\n%s\n", solutions);
}

static void print_list(const char *heading, const GPtrArray *names)
{
  if (names->len > 0)
    g_print("%s\n", heading);
  for (guint i = 0; i < names->len; i++)
    g_print("  %s\n", (const char *)names->pdata[i]);
}

void hf_print_sweep_offers(const HfModel *model, gboolean as_json)
{
  g_autoptr(GPtrArray) sweeps = g_ptr_array_new();
  for (guint i = 0; i < hf_model_count(model, HF_TAG_SWEEP); i++)
    g_ptr_array_add(sweeps, (gpointer)hf_model_at(model, HF_TAG_SWEEP, i)->id);
  g_autoptr(GArray) responses = hf_responses(hf_model_kind(model));
  g_autoptr(GPtrArray) measures = g_ptr_array_new();
  for (guint i = 0; i < responses->len; i++)
    g_ptr_array_add(measures, (gpointer)hf_response_name(g_array_index(responses, HfResponse, i)));
  g_autoptr(GArray) owners = hf_variable_owners(model);
  g_autoptr(GPtrArray) variables = g_ptr_array_new_with_free_func(g_free);
  for (guint i = 0; i < owners->len; i++) {
    g_autoptr(GArray) siblings = hf_variable_siblings(model, &g_array_index(owners, HfVariable, i));
    variable_names(model, siblings, variables);
  }

  if (as_json) {
    g_autoptr(JsonBuilder) json = hf_json_begin();
    hf_json_strings(json, "sweeps", sweeps);
    hf_json_strings(json, "measures", measures);
    hf_json_strings(json, "variables", variables);
    hf_json_print(json);
  } else {
    print_list(_("Saved sweeps, for --sweep:"), sweeps);
    print_list(_("Measures and curves, for --measure:"), measures);
    print_list(_("Properties, for --vary and --family:"), variables);
  }
}
