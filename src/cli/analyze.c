#include <glib/gi18n.h>

#include "cli/findings.h"
#include "cli/options.h"

static void print_heading(const HfModel *model, const HfElement *strategy)
{
  const char *title = hf_model_root(model)->title;
  if (title)
    g_print("%s\n", title);
  if (strategy)
    g_print(_("Strategy: %s\n"), strategy->id);
  if (title || strategy)
    g_print("\n");
}

/* All but the result may be NULL. */
typedef struct {
  const HfResult *result;
  const HfElement *strategy;
  const HfLosses *losses;
  const HfCutList *cuts;
  const GArray *sums;
} Answer;

static void print_json(const HfModel *model, const Answer *answer)
{
  g_autoptr(JsonBuilder) json = hf_json_begin();
  hf_json_result(json, model, answer->result);
  if (answer->strategy)
    hf_json_string(json, "strategy_id", answer->strategy->id);
  if (answer->losses)
    hf_json_losses(json, model, answer->losses);
  if (answer->sums)
    hf_json_importance_sums(json, model, answer->sums);
  if (answer->cuts)
    hf_json_cut_sets(json, model, answer->cuts, answer->result);
  hf_json_print(json);
}

static void print_text(const HfModel *model, const Answer *answer)
{
  print_heading(model, answer->strategy);
  if (answer->losses)
    hf_print_losses(model, answer->losses);
  hf_print_result(model, answer->result);
  if (answer->sums)
    hf_print_importance_sums(answer->sums);
  if (answer->cuts)
    hf_print_cut_sets(model, answer->cuts, answer->result);
}

static gboolean parse_sum_by(const char *text, HfSumBy *by)
{
  for (*by = 0; *by < HF_N_SUMS; ++*by)
    if (g_str_equal(text, hf_sum_by_names[*by]))
      return TRUE;
  g_autofree char *shown = g_utf8_make_valid(text, -1);
  g_autofree char *message = g_strdup_printf(_("“%s” is not one of %s"), shown, "type, rack, risk");
  hf_cli_usage_error("--importance-by: %s", message);
  return FALSE;
}

static HfExit run(char ***arguments)
{
  gboolean json = FALSE;
  g_autofree char *sum_by = NULL;
  g_auto(HfCliOptions) given = {0};
  const GOptionEntry entries[] = {{"importance-by", 0, 0, G_OPTION_ARG_FILENAME, &sum_by,
                                   N_("Also sum the importance by type, rack or risk"), "NAME"},
                                  G_OPTION_ENTRY_NULL};
  g_autoptr(GOptionContext) context =
      hf_cli_context_new(&hf_analyze_command, "FILE", entries, &json);
  hf_cli_options_add(context, HF_FOR_ANALYZE, &given);
  const char *path = NULL;
  HfSumBy by = HF_SUM_BY_TYPE;
  if (!hf_cli_parse(context, arguments, &path) || (sum_by && !parse_sum_by(sum_by, &by)))
    return HF_EXIT_USAGE;

  HfOptions options;
  g_autoptr(HfModel) model = NULL;
  const HfExit status = hf_cli_options_load(&given, path, &options, &model);
  if (status != HF_EXIT_OK)
    return status;
  if (!hf_cli_check(model, path, options.strategy))
    return HF_EXIT_FAILED;
  const HfKind kind = hf_model_kind(model);
  const gboolean wants_cuts = options.cut_sets > 0 || options.cut_order > 0;
  options.importance |= sum_by != NULL;
  if (options.importance && !hf_kind_engine(kind)->importance)
    hf_cli_warn("%s", _("This kind of model has no elements to rank by importance."));
  if (wants_cuts && !hf_kind_has_cut_sets(kind))
    hf_cli_warn("%s", _("This kind of model has no list of cut sets."));

  g_autoptr(GError) error = NULL;
  g_autoptr(HfResult) result = hf_analyze(model, &options, hf_cli_job(), &error);
  if (!result)
    return hf_cli_fail(error);
  g_autoptr(HfCutList) cuts = wants_cuts && hf_kind_has_cut_sets(kind)
                                  ? hf_cut_list_new(model, &options, hf_cli_job())
                                  : NULL;
  hf_cli_job_done();

  g_autoptr(HfLosses) losses =
      options.n_down > 0 ? hf_find_losses(model, options.strategy, options.down, options.n_down)
                         : NULL;
  g_autoptr(GArray) sums =
      sum_by && result->importance ? hf_importance_sums(model, result->importance, by) : NULL;
  const HfKey strategy =
      options.strategy ? options.strategy : hf_model_first(model, HF_TAG_STRATEGY);
  const Answer answer = {result, hf_model_get(model, strategy), losses, cuts, sums};
  (json ? print_json : print_text)(model, &answer);
  return HF_EXIT_OK;
}

const HfCommand hf_analyze_command = {
    "analyze", N_("Compute how likely the work is to finish, and how soon"), run};
