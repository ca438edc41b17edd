#include <glib/gi18n.h>

#include "cli/common.h"
#include "cli/output.h"
#include "model/assumed.h"
#include "model/graph.h"
#include "model/number.h"
#include "model/units.h"

static const struct {
  HfTag tag;
  gboolean always; /* in JSON, also for a kind without the tag */
  const char *name;
  const char *label;
} counts[] = {
    {HF_TAG_NODE, TRUE, "nodes", N_("Nodes")},
    {HF_TAG_LINK, TRUE, "links", N_("Links")},
    {HF_TAG_TASK, TRUE, "tasks", N_("Tasks")},
    {HF_TAG_DEPENDENCY, TRUE, "dependencies", N_("Dependencies")},
    {HF_TAG_REPLICA, FALSE, "replicas", N_("Replicas")},
    {HF_TAG_FILE, FALSE, "files", N_("Files")},
    {HF_TAG_PROGRAM, FALSE, "programs", N_("Programs")},
    {HF_TAG_UNIT, FALSE, "units", N_("Processing units")},
    {HF_TAG_VERSION, FALSE, "versions", N_("Versions")},
    {HF_TAG_RISK, TRUE, "risks", N_("Shared risks")},
};

static const struct {
  HfTag tag;
  const char *name;
  const char *label;
} listed[] = {{HF_TAG_STRATEGY, "strategies", N_("Strategies")},
              {HF_TAG_SWEEP, "sweeps", N_("Sweeps")}};

static void print_json(const HfModel *model, const GArray *problems)
{
  const HfKind kind = hf_model_kind(model);
  g_autoptr(JsonBuilder) json = hf_json_begin();
  hf_json_string(json, "kind", hf_kind_info(kind)->name);
  hf_json_string(json, "title", hf_model_root(model)->title);
  hf_json_string(json, "time_unit", hf_time_unit_symbol(hf_model_root(model)->time_unit));
  for (guint i = 0; i < G_N_ELEMENTS(counts); i++)
    if (counts[i].always || hf_tag_in_kind(counts[i].tag, kind))
      hf_json_count(json, counts[i].name, hf_model_count(model, counts[i].tag));
  hf_json_number(json, "total_work", hf_workflow_total_work(model));
  hf_json_number(json, "critical_path", hf_workflow_critical_path(model));
  hf_json_count(json, "assumed_values", hf_assumed_count(model));
  for (guint i = 0; i < G_N_ELEMENTS(listed); i++) {
    hf_json_begin_array(json, listed[i].name);
    for (guint n = 0; n < hf_model_count(model, listed[i].tag); n++)
      hf_json_string(json, NULL, hf_model_at(model, listed[i].tag, n)->id);
    json_builder_end_array(json);
  }
  hf_json_problems(json, problems);
  hf_json_print(json);
}

static void print_text(const HfModel *model, const GArray *problems)
{
  const HfKind kind = hf_model_kind(model);
  HfColumns *columns = hf_columns_new(2);
  if (hf_model_root(model)->title)
    hf_columns_add(columns, _("Title"), hf_model_root(model)->title);
  hf_columns_add(columns, _("Kind"), hf_kind_info(kind)->name);
  hf_columns_add(columns, _("Time unit"), hf_time_unit_symbol(hf_model_root(model)->time_unit));
  for (guint i = 0; i < G_N_ELEMENTS(counts); i++)
    if (hf_tag_in_kind(counts[i].tag, kind) &&
        (counts[i].tag != HF_TAG_RISK || hf_model_count(model, HF_TAG_RISK) > 0))
      hf_columns_add(columns, _(counts[i].label),
                     hf_number_rounded(hf_model_count(model, counts[i].tag), 12).text);
  if (hf_tag_in_kind(HF_TAG_TASK, kind)) {
    hf_columns_add(columns, _("Total work"),
                   hf_number_rounded(hf_workflow_total_work(model), 10).text);
    hf_columns_add(columns, _("Critical path"),
                   hf_number_rounded(hf_workflow_critical_path(model), 10).text);
  }
  for (guint i = 0; i < G_N_ELEMENTS(listed); i++)
    for (guint n = 0; n < hf_model_count(model, listed[i].tag); n++)
      hf_columns_add(columns, n == 0 ? _(listed[i].label) : NULL,
                     hf_model_at(model, listed[i].tag, n)->id);
  if (hf_assumed_count(model))
    hf_columns_add(columns, _("Assumed values"),
                   hf_number_rounded(hf_assumed_count(model), 12).text);
  hf_columns_add(columns, _("Problems"), hf_number_rounded(problems->len, 12).text);
  hf_columns_finish(columns);
  for (guint i = 0; i < problems->len; i++)
    g_print("  %s\n", g_array_index(problems, HfProblem, i).message);
}

static HfExit run(char ***arguments)
{
  gboolean json = FALSE;
  const char *path = NULL;
  g_autoptr(GOptionContext) context = hf_cli_context_new(&hf_info_command, "FILE", NULL, &json);
  if (!hf_cli_parse(context, arguments, &path))
    return HF_EXIT_USAGE;
  g_autoptr(HfModel) model = hf_cli_load(path, NULL);
  if (!model)
    return HF_EXIT_FAILED;
  g_autoptr(GArray) problems = hf_model_problems(model);
  if (json)
    print_json(model, problems);
  else
    print_text(model, problems);
  return HF_EXIT_OK;
}

const HfCommand hf_info_command = {"info", N_("Show what a model holds, and its problems"), run};
