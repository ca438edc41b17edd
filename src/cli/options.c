#include "cli/options.h"

#include <glib/gi18n.h>
#include <math.h>

#include "config.h"
#include "engine/describe.h"
#include "model/program/terminals.h"

void hf_cli_options_clear(HfCliOptions *given)
{
  char *const texts[] = {given->strategy, given->method, given->time_limit,
                         given->samples,  given->seed,   given->threads,
                         given->k,        given->at,     given->memory};
  for (guint i = 0; i < G_N_ELEMENTS(texts); i++)
    g_free(texts[i]);
  g_free(given->terminals);
  g_strfreev(given->assignments);
  g_clear_pointer(&given->times, g_array_unref);
}

void hf_cli_options_add(GOptionContext *context, HfCliOptions *given)
{
  const GOptionArg text = G_OPTION_ARG_FILENAME;
  const GOptionEntry entries[] = {
      {"strategy", 0, 0, text, &given->strategy, N_("The strategy to analyze (the first)"), "ID"},
      {"method", 0, 0, text, &given->method, N_("auto, exact, bounds, simulate or paper (auto)"),
       "NAME"},
      {"time-limit", 0, 0, text, &given->time_limit,
       N_("How long it may take (10; none for exact, paper or --samples)"), "SECONDS"},
      {"samples", 0, 0, text, &given->samples,
       N_("How many runs to simulate (until the intervals are narrow)"), "N"},
      {"seed", 0, 0, text, &given->seed, N_("The seed of the random numbers (1)"), "N"},
      {"threads", 0, 0, text, &given->threads, N_("How many threads to use (all)"), "N"},
      {"memory", 0, 0, text, &given->memory, N_("The memory that tables may take (1024)"), "MIB"},
      {"k", 0, 0, text, &given->k, N_("Events in the paper’s recursion on schedules (all)"), "N"},
      {"at", 0, 0, text, &given->at, N_("Times at which to give survival or reliability"),
       "T,T,..."},
      {"terminals", 0, 0, text, &given->terminals,
       N_("Ask whether these nodes stay connected, instead of the programs"), "ID,ID,..."},
      {"all-terminals", 0, 0, G_OPTION_ARG_NONE, &given->all_terminals,
       N_("Ask whether all nodes stay connected"), NULL},
      {"set", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &given->assignments,
       N_("Change a value first; may be repeated"), "TARGET.ATTRIBUTE=VALUE"},
      G_OPTION_ENTRY_NULL};
  g_option_context_add_main_entries(context, entries, GETTEXT_PACKAGE);
}

static gboolean parse_times(HfCliOptions *given, HfOptions *options)
{
  if (!given->at)
    return TRUE;
  g_auto(GStrv) words = g_strsplit(given->at, ",", -1);
  given->times = g_array_new(FALSE, TRUE, sizeof(double));
  g_array_set_size(given->times, MAX(g_strv_length(words), 1));
  for (guint i = 0; i < given->times->len; i++)
    if (!hf_cli_number("--at", words[i] ? words[i] : "", 0, INFINITY,
                       &g_array_index(given->times, double, i)))
      return FALSE;
  options->at = (const double *)given->times->data;
  options->n_at = given->times->len;
  return TRUE;
}

static gboolean parse_options(HfCliOptions *given, HfOptions *options)
{
  *options = hf_options_default();
  if (given->method && !hf_method_find(given->method, &options->method)) {
    hf_cli_usage_error(_("--method: “%s” is not one of auto, exact, bounds, simulate, paper"),
                       given->method);
    return FALSE;
  }
  guint64 threads = 0, k = 0, mebibytes = options->memory_cap >> 20;
  if (!hf_cli_number("--time-limit", given->time_limit, 0, INFINITY, &options->time_limit) ||
      !hf_cli_whole("--samples", given->samples, 1, G_GUINT64_CONSTANT(1) << 48,
                    &options->samples) ||
      !hf_cli_whole("--seed", given->seed, 0, G_MAXUINT64, &options->seed) ||
      !hf_cli_whole("--threads", given->threads, 1, 1024, &threads) ||
      !hf_cli_whole("--memory", given->memory, 1, G_MAXSIZE >> 20, &mebibytes) ||
      !hf_cli_whole("--k", given->k, 0, G_MAXINT, &k))
    return FALSE;
  options->threads = (guint)threads;
  options->memory_cap = (gsize)mebibytes << 20;
  if (given->k)
    options->k = (int)k;
  return parse_times(given, options);
}

HfExit hf_cli_options_load(HfCliOptions *given, const char *path, HfOptions *options,
                           HfModel **model)
{
  if (!parse_options(given, options))
    return HF_EXIT_USAGE;
  *model = hf_cli_load(path, given->assignments);
  if (!*model)
    return HF_EXIT_FAILED;
  g_autoptr(GError) error = NULL;
  if ((given->terminals || given->all_terminals) &&
      !hf_program_set_terminals_from_text(*model, given->all_terminals ? NULL : given->terminals,
                                          &error))
    return hf_cli_fail(error);
  if (!given->strategy)
    return HF_EXIT_OK;

  const HfElement *strategy = hf_model_find_id(*model, given->strategy);
  if (strategy && hf_key_tag(strategy->key) == HF_TAG_STRATEGY) {
    options->strategy = strategy->key;
    return HF_EXIT_OK;
  }
  g_autofree char *name = g_filename_display_name(path);
  g_printerr(_("%s: there is no strategy “%s”; “info” lists them\n"), name, given->strategy);
  return HF_EXIT_FAILED;
}
