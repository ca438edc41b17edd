#include "cli/common.h"
#include "cli/output.h"
#include "engine/sweep/variable.h"
#include "io/format.h"
#include "io/import/members.h"
#include "model/assumed.h"
#include "model/edit.h"
#include "model/error.h"
#include "model/labels.h"
#include "model/quantity.h"
#include "model/racks.h"
#include "model/rates.h"
#include "model/risks.h"
#include "model/units.h"
#include "model/value.h"

#include <glib/gi18n.h>

#define MOST_NAMES 12

typedef struct {
  char *members, *id, *beta, *rate, *mtbf, *reliability, *removed, *output;
  char **assignments;
  gboolean each_rack, json;
} RiskArguments;

static void clear_arguments(RiskArguments *given)
{
  char *texts[] = {given->members, given->id,          given->beta,    given->rate,
                   given->mtbf,    given->reliability, given->removed, given->output};

  for (guint i = 0; i < G_N_ELEMENTS(texts); i++)
    g_free(texts[i]);
  g_strfreev(given->assignments);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(RiskArguments, clear_arguments)

static GOptionContext *new_context(RiskArguments *given)
{
  const GOptionArg text = G_OPTION_ARG_FILENAME;
  const GOptionEntry entries[] = {
      {"members", 0, 0, text, &given->members,
       N_("Make a risk of these: ids, labels, host lists, or links as A-B"), "NAME,..."},
      {"id", 0, 0, text, &given->id, N_("Its id; a risk that has it already gains the members"),
       "ID"},
      {"beta", 0, 0, text, &given->beta,
       N_("Give it this share of the members’ failures, which they give up"), "SHARE"},
      {"each-rack", 0, 0, G_OPTION_ARG_NONE, &given->each_rack,
       N_("Make a risk of each switch with its servers"), NULL},
      {"rate", 0, 0, text, &given->rate, N_("The failure rate of these risks"), "RATE"},
      {"mtbf", 0, 0, text, &given->mtbf, N_("Their mean time to strike, such as 10y"), "TIME"},
      {"reliability", 0, 0, text, &given->reliability, N_("The chance that one does not strike"),
       "CHANCE"},
      {"remove", 0, 0, text, &given->removed, N_("Remove these risks first"), "ID,..."},
      {"set", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &given->assignments,
       N_("Change a value afterwards; may be repeated"), "TARGET.ATTRIBUTE=VALUE"},
      {"output", 'o', 0, text, &given->output,
       N_("The model to write; without it, only list the risks"), "FILE"},
      G_OPTION_ENTRY_NULL};

  return hf_cli_context_new(&hf_risk_command, "FILE", entries, &given->json);
}

static HfExit check_usage(const RiskArguments *given, double *beta)
{
  const guint n_laws = !!given->rate + !!given->mtbf + !!given->reliability;
  g_autoptr(GError) error = NULL;

  if (given->members && given->each_rack)
    return hf_cli_usage_error(_("%s does not go with %s"), "--members", "--each-rack");
  if (n_laws + !!given->beta > 1)
    return hf_cli_usage_error(_("Give only one of --rate, --mtbf, --reliability and --beta"));
  if (!given->members && (given->beta || given->id))
    return hf_cli_usage_error(_("--beta and --id need --members"));
  if (n_laws && !given->members && !given->each_rack)
    return hf_cli_usage_error(_("--rate, --mtbf and --reliability need --members or --each-rack; "
                                "--set changes a risk that exists"));
  if (given->id && !(g_utf8_validate(given->id, -1, NULL) && hf_id_is_valid(given->id)))
    return hf_cli_usage_error(_("--id takes a name without white space"));
  if (given->beta && !hf_number_parse_share(given->beta, HF_DECIMAL_POINT, beta, &error))
    return hf_cli_usage_error("--beta: %s", error->message);
  return HF_EXIT_OK;
}

static gboolean remove_risks(HfModel *model, const char *names, GError **error)
{
  g_autofree char *valid = g_utf8_make_valid(names, -1);
  g_autoptr(GArray) keys = hf_label_find_all(model, HF_TAG_BIT(HF_TAG_RISK), valid, error);

  if (keys && keys->len)
    hf_model_remove(model, &g_array_index(keys, HfKey, 0), keys->len);
  return keys != NULL;
}

static HfKey add_risk(HfModel *model, const RiskArguments *given, double beta, GError **error)
{
  g_autoptr(HfMemberIndex) index = hf_member_index_new(model);
  g_autoptr(GArray) keys = g_array_new(FALSE, FALSE, sizeof(HfKey));
  g_autofree char *names = g_utf8_make_valid(given->members, -1);

  if (!hf_member_index_find(index, names, keys, NULL, error) ||
      (!keys->len && !hf_fail(error, HF_ERROR_INVALID, _("a value is needed")))) {
    g_prefix_error(error, "--members: ");
    return HF_NO_KEY;
  }

  const HfKey *members = &g_array_index(keys, HfKey, 0);
  const HfRisk *old = given->id ? hf_as_risk(hf_model_find_id(model, given->id)) : NULL;
  if (old && !given->beta) {
    const HfKey risk = old->base.key;
    hf_risk_add_members(model, risk, members, keys->len);
    return risk;
  }

  const HfKey risk = given->beta ? hf_risk_add_beta(model, members, keys->len, beta, error)
                                 : hf_risk_add(model, members, keys->len);
  return risk && (!given->id || hf_model_set_text(model, risk, hf_property_find(HF_TAG_RISK, "id"),
                                                  given->id, error))
             ? risk
             : HF_NO_KEY;
}

static gboolean set_law(HfModel *model, HfKey risk, const RiskArguments *given, GError **error)
{
  const char *option = given->reliability ? "--reliability" : given->mtbf ? "--mtbf" : "--rate";
  const char *text = given->reliability ? given->reliability
                     : given->mtbf      ? given->mtbf
                                        : given->rate;
  const HfProperty *property =
      hf_property_find(HF_TAG_RISK, given->reliability ? "reliability" : "failure-rate");
  const HfKind kind = hf_model_kind(model);

  if (!text)
    return TRUE;
  if (!hf_property_applies(property, kind, NULL))
    return hf_fail(error, HF_ERROR_INVALID, _("%s does not apply to a model of the kind %s"),
                   option, hf_kind_info(kind)->name);

  g_autofree char *valid = g_utf8_make_valid(text, -1);
  const HfVariable mtbf = {
      .element = risk, .tag = HF_TAG_RISK, .property = property, .as_mtbf = TRUE};
  double time = 0;
  if (given->mtbf ? hf_quantity_parse(valid, HF_DIMENSION_TIME, hf_model_root(model)->time_unit,
                                      HF_DECIMAL_POINT, &time, error) &&
                        hf_variable_set(model, &mtbf, time, error)
                  : hf_model_set_text_marked(model, risk, property, valid, HF_DECIMAL_POINT, error))
    return TRUE;
  g_prefix_error(error, "%s: ", option);
  return FALSE;
}

/* Returns the HfKey of each risk that it has made, or given more members. */
static GArray *edit(HfModel *model, const RiskArguments *given, double beta, GError **error)
{
  if (!hf_tag_in_kind(HF_TAG_RISK, hf_model_kind(model))) {
    hf_fail(error, HF_ERROR_INVALID, _("A model of the kind %s has no shared risks"),
            hf_kind_info(hf_model_kind(model))->name);
    return NULL;
  }
  if (given->removed && !remove_risks(model, given->removed, error))
    return NULL;

  g_autoptr(GArray) changed = given->each_rack ? hf_racks_add_risks(model, error)
                                               : g_array_new(FALSE, FALSE, sizeof(HfKey));
  const HfKey added = given->members ? add_risk(model, given, beta, error) : HF_NO_KEY;
  if (!changed || (given->members && !added))
    return NULL;
  if (added)
    g_array_append_val(changed, added);
  /* Before the law, since an MTBF holds for the shape that is set here. */
  if (!hf_variable_assign_all(model, given->assignments, error)) {
    g_prefix_error(error, "--set ");
    return NULL;
  }
  for (guint i = 0; i < changed->len; i++)
    if (!set_law(model, g_array_index(changed, HfKey, i), given, error))
      return NULL;
  return g_steal_pointer(&changed);
}

static void print_json(const HfModel *model, const GArray *changed, const GArray *problems)
{
  g_autoptr(JsonBuilder) json = hf_json_begin();

  hf_json_string(json, "time_unit", hf_time_unit_symbol(hf_model_root(model)->time_unit));
  hf_json_begin_array(json, "risks");
  for (guint i = 0; i < hf_model_count(model, HF_TAG_RISK); i++) {
    const HfRisk *risk = hf_model_risk_at(model, i);
    hf_json_begin_object(json, NULL);
    hf_json_string(json, "id", risk->base.id);
    hf_json_string(json, "label", risk->base.label);
    hf_json_begin_array(json, "members");
    for (guint n = 0; n < risk->members->length; n++)
      hf_json_string(json, NULL, hf_model_get(model, risk->members->items[n])->id);
    json_builder_end_array(json);
    hf_json_number(json, "failure_rate",
                   isnan(risk->reliability) ? risk->failure_rate : (double)NAN);
    hf_json_number(json, "shape", risk->shape);
    hf_json_number(json, "age", risk->age);
    hf_json_number(json, "reliability", risk->reliability);
    hf_json_boolean(json, "assumed", risk->base.assumed != 0);
    json_builder_end_object(json);
  }
  json_builder_end_array(json);
  hf_json_begin_array(json, "changed");
  for (guint i = 0; i < changed->len; i++)
    hf_json_string(json, NULL, hf_model_get(model, g_array_index(changed, HfKey, i))->id);
  json_builder_end_array(json);
  hf_json_problems(json, problems);
  hf_json_print(json);
}

static char *describe_law(const HfModel *model, const HfRisk *risk)
{
  const HfLife life = hf_element_life(&risk->base);
  const char *unit = hf_time_unit_symbol(hf_model_root(model)->time_unit);
  GString *text = g_string_new(NULL);

  if (isnan(life.reliability))
    g_string_printf(text, "%s/%s", hf_number_rounded(life.rate, 6).text, unit);
  else
    g_string_printf(text, "%s %s", _("Reliability"), hf_number_rounded(life.reliability, 12).text);
  if (hf_life_ages(life))
    g_string_append_printf(text, " · %s %s · %s %s %s", _("Shape"),
                           hf_number_rounded(life.shape, 6).text, _("Age"),
                           hf_number_rounded(life.age, 6).text, unit);
  if (risk->base.assumed)
    g_string_append_printf(text, " (%s)", _("assumed"));
  return g_string_free(text, FALSE);
}

static void print_text(const HfModel *model)
{
  if (!hf_model_count(model, HF_TAG_RISK)) {
    g_print("%s\n", _("The model has no shared risks."));
    return;
  }

  HfColumns *columns = hf_columns_new(3);
  hf_columns_add(columns, _("Shared risk"), _("Failure rate"), _("Members"));
  for (guint i = 0; i < hf_model_count(model, HF_TAG_RISK); i++) {
    const HfRisk *risk = hf_model_risk_at(model, i);
    g_autofree char *law = describe_law(model, risk);
    g_autoptr(GString) names = g_string_new(NULL);
    for (guint n = 0; n < MIN(risk->members->length, MOST_NAMES); n++)
      g_string_append_printf(names, "%s%s", n ? " " : "",
                             hf_model_get(model, risk->members->items[n])->id);
    if (risk->members->length > MOST_NAMES)
      g_string_append_printf(names, " … (%u)", risk->members->length);
    hf_columns_add(columns, risk->base.id, law, names->str);
  }
  hf_columns_finish(columns);
}

static HfExit run(char ***arguments)
{
  g_auto(RiskArguments) given = {0};
  g_autoptr(GOptionContext) context = new_context(&given);
  g_autoptr(GError) error = NULL;
  const char *path = NULL;
  double beta = 0;

  if (!hf_cli_parse(context, arguments, &path) || check_usage(&given, &beta) != HF_EXIT_OK)
    return HF_EXIT_USAGE;
  g_autoptr(HfModel) original = hf_cli_load(path, NULL);
  if (!original)
    return HF_EXIT_FAILED;

  g_autoptr(HfModel) model = hf_model_copy(original);
  g_autoptr(GArray) changed = edit(model, &given, beta, &error);
  g_autoptr(GFile) output = given.output ? g_file_new_for_path(given.output) : NULL;
  if (!changed || (output && !hf_format_save(model, output, &error)))
    return hf_cli_fail(error);

  g_autoptr(GArray) problems = hf_model_problems(model);
  if (given.each_rack && !changed->len)
    hf_cli_warn(_("Each rack has its risk already, so none was added or changed."));
  if (!output && !hf_model_equal(model, original))
    hf_cli_warn(_("Nothing was saved, since no --output was given."));
  for (guint i = 0; i < MIN(problems->len, 10); i++)
    hf_cli_warn("%s", g_array_index(problems, HfProblem, i).message);
  if (given.json)
    print_json(model, changed, problems);
  else
    print_text(model);
  return HF_EXIT_OK;
}

const HfCommand hf_risk_command = {"risk", N_("List, add and remove shared risks"), run};
