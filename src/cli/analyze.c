#include <glib/gi18n.h>

#include "cli/options.h"
#include "cli/output.h"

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

static HfExit run(char ***arguments)
{
  gboolean json = FALSE;
  g_auto(HfCliOptions) given = {0};
  g_autoptr(GOptionContext) context = hf_cli_context_new(&hf_analyze_command, "FILE", NULL, &json);
  hf_cli_options_add(context, HF_FOR_ANALYZE, &given);
  const char *path = NULL;
  if (!hf_cli_parse(context, arguments, &path))
    return HF_EXIT_USAGE;

  HfOptions options;
  g_autoptr(HfModel) model = NULL;
  const HfExit status = hf_cli_options_load(&given, path, &options, &model);
  if (status != HF_EXIT_OK)
    return status;
  if (!hf_cli_check(model, path, options.strategy))
    return HF_EXIT_FAILED;
  if (options.importance && !hf_kind_engine(hf_model_kind(model))->importance)
    hf_cli_warn("%s", _("This kind of model has no elements to rank by importance."));

  g_autoptr(GError) error = NULL;
  g_autoptr(HfResult) result = hf_analyze(model, &options, hf_cli_job(), &error);
  if (!result)
    return hf_cli_fail(error);
  hf_cli_job_done();

  const HfElement *strategy = hf_model_get(
      model, options.strategy ? options.strategy : hf_model_first(model, HF_TAG_STRATEGY));
  if (json) {
    g_autoptr(JsonBuilder) builder = hf_json_begin();
    hf_json_result(builder, model, result);
    if (strategy)
      hf_json_string(builder, "strategy_id", strategy->id);
    hf_json_print(builder);
  } else {
    print_heading(model, strategy);
    hf_print_result(model, result);
  }
  return HF_EXIT_OK;
}

const HfCommand hf_analyze_command = {
    "analyze", N_("Compute how likely the work is to finish, and how soon"), run};
