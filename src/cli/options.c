#include "cli/options.h"

#include <glib/gi18n.h>

#include "config.h"
#include "io/import/members.h"
#include "model/program/terminals.h"

void hf_cli_options_clear(HfCliOptions *given)
{
  for (guint i = 0; given->texts && i < hf_n_options; i++)
    g_free(given->texts[i]);
  g_free(given->texts);
  g_free(given->flags);
  g_free(given->terminals);
  g_strfreev(given->assignments);
  g_clear_pointer(&given->lists, g_ptr_array_unref);
}

void hf_cli_options_add(GOptionContext *context, HfOptionUse use, HfCliOptions *given)
{
  given->texts = g_new0(char *, hf_n_options);
  given->flags = g_new0(gboolean, hf_n_options);
  given->lists = g_ptr_array_new_with_free_func(g_free);
  for (guint i = 0; i < hf_n_options; i++) {
    const HfOption *option = &hf_option_table[i];
    GOptionEntry entry[] = {{option->name, 0, 0, G_OPTION_ARG_FILENAME, &given->texts[i],
                             option->help, option->argument},
                            G_OPTION_ENTRY_NULL};
    if (option->type == HF_OPTION_FLAG) {
      entry->arg = G_OPTION_ARG_NONE;
      entry->arg_data = &given->flags[i];
    }
    if (use == HF_FOR_OPTIMIZE && option->optimize_help)
      entry->description = option->optimize_help;
    if (option->uses & use)
      g_option_context_add_main_entries(context, entry, GETTEXT_PACKAGE);
  }

  const GOptionEntry terminals[] = {
      {"terminals", 0, 0, G_OPTION_ARG_FILENAME, &given->terminals,
       N_("Ask whether these nodes stay connected, instead of the programs"), "ID,ID,..."},
      {"all-terminals", 0, 0, G_OPTION_ARG_NONE, &given->all_terminals,
       N_("Ask whether all nodes stay connected"), NULL},
      G_OPTION_ENTRY_NULL};
  const GOptionEntry set[] = {{"set", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &given->assignments,
                               N_("Change a value first; may be repeated"),
                               "TARGET.ATTRIBUTE=VALUE"},
                              G_OPTION_ENTRY_NULL};
  if (use != HF_FOR_OPTIMIZE)
    g_option_context_add_main_entries(context, terminals, GETTEXT_PACKAGE);
  g_option_context_add_main_entries(context, set, GETTEXT_PACKAGE);
}

/* Besides ids and labels, takes what a list of members does: host lists, and links by their ends.
 */
static gboolean parse_elements(const HfOption *option, const char *text, const HfModel *model,
                               GPtrArray *lists, HfOptions *options, GError **error)
{
  if (hf_option_parse(option, text, HF_DECIMAL_POINT, model, lists, options, NULL))
    return TRUE;
  g_autofree char *valid = g_utf8_make_valid(text, -1);
  g_autoptr(HfMemberIndex) index = hf_member_index_new_among(model, option->refers_to);
  g_autoptr(GArray) keys = g_array_new(FALSE, FALSE, sizeof(HfKey));
  if (!hf_member_index_find(index, valid, keys, NULL, error))
    return FALSE;
  g_autoptr(GString) ids = g_string_new(NULL);
  for (guint i = 0; i < keys->len; i++)
    g_string_append_printf(ids, "%s ", hf_model_get(model, g_array_index(keys, HfKey, i))->id);
  return hf_option_parse(option, ids->str, HF_DECIMAL_POINT, model, lists, options, error);
}

/* Without a model, passes over the options that name its elements. Returns the first that is bad,
 * or NULL. */
static const HfOption *take(const HfCliOptions *given, const HfModel *model, HfOptions *options,
                            GError **error)
{
  for (guint i = 0; i < hf_n_options; i++) {
    const HfOption *option = &hf_option_table[i];
    const char *text = given->flags[i] ? "" : given->texts[i];
    if (!text || (!model && option->refers_to))
      continue;
    if (option->type == HF_OPTION_ELEMENTS
            ? !parse_elements(option, text, model, given->lists, options, error)
            : !hf_option_parse(option, text, HF_DECIMAL_POINT, model, given->lists, options, error))
      return option;
  }
  return NULL;
}

gboolean hf_cli_options_parse(const HfCliOptions *given, HfOptions *options)
{
  g_autoptr(GError) error = NULL;
  *options = hf_options_default();
  const HfOption *bad = take(given, NULL, options, &error);
  if (bad)
    hf_cli_usage_error("--%s: %s", bad->name, error->message);
  return !bad;
}

HfExit hf_cli_options_load(const HfCliOptions *given, const char *path, HfOptions *options,
                           HfModel **model)
{
  if (!hf_cli_options_parse(given, options))
    return HF_EXIT_USAGE;
  *model = hf_cli_load(path, given->assignments);
  if (!*model)
    return HF_EXIT_FAILED;
  g_autoptr(GError) error = NULL;
  if ((given->terminals || given->all_terminals) &&
      !hf_program_set_terminals_from_text(*model, given->all_terminals ? NULL : given->terminals,
                                          &error))
    return hf_cli_fail(error);
  if (!take(given, *model, options, &error))
    return HF_EXIT_OK;
  g_autofree char *name = g_filename_display_name(path);
  g_prefix_error(&error, "%s: ", name);
  return hf_cli_fail(error);
}
