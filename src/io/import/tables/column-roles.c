#include "io/import/tables/column-roles.h"

#include "model/error.h"

#include <glib/gi18n.h>
#include <string.h>

static const HfColumnRoleInfo roles[HF_N_COLUMN_ROLES] = {
    [HF_COLUMN_TASK] = {"task", N_("Task"), HF_CONTENT_WORKFLOW, HF_ATTRIBUTE_UNKNOWN},
    [HF_COLUMN_WORK] = {"work", N_("Work"), HF_CONTENT_WORKFLOW, HF_ATTRIBUTE_WORK},
    [HF_COLUMN_PREDECESSORS] = {"predecessors", N_("Predecessors"), HF_CONTENT_WORKFLOW,
                                HF_ATTRIBUTE_UNKNOWN},
    [HF_COLUMN_SUCCESSORS] = {"successors", N_("Successors"), HF_CONTENT_WORKFLOW,
                              HF_ATTRIBUTE_UNKNOWN},
    [HF_COLUMN_RISK] = {"risk", N_("Shared Risk"), HF_CONTENT_RISKS, HF_ATTRIBUTE_UNKNOWN},
    [HF_COLUMN_MEMBERS] = {"members", N_("Members"), HF_CONTENT_RISKS, HF_ATTRIBUTE_UNKNOWN},
    [HF_COLUMN_FROM] = {"from", N_("From Node"), HF_CONTENT_ANY, HF_ATTRIBUTE_UNKNOWN},
    [HF_COLUMN_TO] = {"to", N_("To Node"), HF_CONTENT_ANY, HF_ATTRIBUTE_UNKNOWN},
    [HF_COLUMN_LABEL] = {"label", N_("Label"), HF_CONTENT_ANY, HF_ATTRIBUTE_LABEL},
    [HF_COLUMN_FAILURE_RATE] = {"failure-rate", N_("Failure Rate"), HF_CONTENT_ANY,
                                HF_ATTRIBUTE_FAILURE_RATE},
    [HF_COLUMN_MTBF] = {"mtbf", N_("MTBF"), HF_CONTENT_ANY, HF_ATTRIBUTE_MTBF},
    [HF_COLUMN_FIT] = {"fit", N_("Failure Rate in FIT"), HF_CONTENT_ANY, HF_ATTRIBUTE_FIT},
    [HF_COLUMN_RELIABILITY] = {"reliability", N_("Reliability"), HF_CONTENT_ANY,
                               HF_ATTRIBUTE_RELIABILITY},
    [HF_COLUMN_FAILURE_PROBABILITY] = {"failure-probability", N_("Failure Probability"),
                                       HF_CONTENT_ANY, HF_ATTRIBUTE_FAILURE_PROBABILITY},
    [HF_COLUMN_LENGTH] = {"length", N_("Length"), HF_CONTENT_NETWORK, HF_ATTRIBUTE_LENGTH},
    [HF_COLUMN_SHAPE] = {"shape", N_("Weibull Shape"), HF_CONTENT_ANY, HF_ATTRIBUTE_SHAPE},
    [HF_COLUMN_AGE] = {"age", N_("Age"), HF_CONTENT_ANY, HF_ATTRIBUTE_AGE},
};

const HfColumnRoleInfo *hf_column_role_info(HfColumnRole role)
{
  return &roles[role];
}

gboolean hf_column_role_applies(HfColumnRole role, HfContent content)
{
  return content == HF_CONTENT_ANY || roles[role].content == HF_CONTENT_ANY ||
         roles[role].content == content;
}

HfColumnRole hf_column_role_of(HfAttribute attribute)
{
  HfColumnRole role = 0;

  while (role < HF_N_COLUMN_ROLES &&
         (attribute == HF_ATTRIBUTE_UNKNOWN || roles[role].attribute != attribute))
    role++;
  return role;
}

gboolean hf_table_options_name_column(HfTableOptions *options, const char *assignment,
                                      GError **error)
{
  g_autofree char *text = g_utf8_make_valid(assignment, -1);
  g_auto(GStrv) parts = g_strsplit(text, "=", 2);
  g_autoptr(GString) names = g_string_new(NULL);

  for (HfColumnRole role = 0; role < HF_N_COLUMN_ROLES; role++) {
    g_string_append_printf(names, "%s%s", role ? ", " : "", roles[role].name);
    if (g_strv_length(parts) == 2 &&
        g_ascii_strcasecmp(g_strdelimit(g_strstrip(parts[0]), "_ ", '-'), roles[role].name) == 0) {
      g_free(options->columns[role]);
      options->columns[role] = g_strdup(parts[1]);
      return TRUE;
    }
  }
  return hf_fail(error, HF_ERROR_INVALID, _("“%s” is not ROLE=HEADER with one of the roles %s"),
                 hf_excerpt(text).text, names->str);
}

gboolean hf_table_options_name_any(const HfTableOptions *options, HfContent content)
{
  for (HfColumnRole role = 0; role < HF_N_COLUMN_ROLES; role++)
    if (options->columns[role] && *options->columns[role] && hf_column_role_applies(role, content))
      return TRUE;
  return FALSE;
}

HfTableOptions hf_table_options_copy(const HfTableOptions *options)
{
  HfTableOptions copy = {.sheet = g_strdup(options->sheet),
                         .for_two_files = options->for_two_files,
                         .risks_by = g_strdup(options->risks_by)};

  for (HfColumnRole role = 0; role < HF_N_COLUMN_ROLES; role++)
    copy.columns[role] = g_strdup(options->columns[role]);
  return copy;
}

void hf_table_options_clear(HfTableOptions *options)
{
  g_clear_pointer(&options->sheet, g_free);
  g_clear_pointer(&options->risks_by, g_free);
  for (HfColumnRole role = 0; role < HF_N_COLUMN_ROLES; role++)
    g_clear_pointer(&options->columns[role], g_free);
}

gboolean hf_column_choice_is_number(const char *choice)
{
  return g_ascii_string_to_unsigned(choice + (*choice == '#'), 10, 1, G_MAXINT, NULL, NULL);
}

guint hf_column_choice_find(const char *choice, const HfCsv *csv, guint row)
{
  gboolean is_number = hf_column_choice_is_number(choice);
  guint n_cells = hf_csv_n_cells(csv, row);

  for (guint column = 0; *choice && !(is_number && *choice == '#') && column < n_cells; column++)
    if (g_str_equal(hf_csv_cell(csv, row, column), choice))
      return column;
  if (is_number) {
    guint column = g_ascii_strtoull(choice + (*choice == '#'), NULL, 10) - 1;
    for (; row < hf_csv_n_rows(csv); row++)
      if (column < hf_csv_n_cells(csv, row))
        return column;
    return HF_NO_COLUMN;
  }

  g_autofree char *wanted = hf_name_fold(choice);
  for (guint column = 0; *wanted && column < n_cells; column++) {
    g_autofree char *folded = hf_name_fold(hf_csv_cell(csv, row, column));
    if (g_str_equal(folded, wanted))
      return column;
  }
  return *wanted ? hf_csv_find_column(csv, row, wanted) : HF_NO_COLUMN;
}

gboolean hf_table_outline_has_role(const HfTableOutline *outline, HfColumnRole role)
{
  /* A table of tasks has no ends of links. */
  if ((role == HF_COLUMN_FROM || role == HF_COLUMN_TO) && outline->content == HF_CONTENT_WORKFLOW &&
      outline->columns[HF_COLUMN_TASK] != HF_NO_COLUMN)
    return outline->columns[role] != HF_NO_COLUMN;
  /* Tasks have no age. */
  return hf_column_role_applies(role, outline->content) &&
         (role != HF_COLUMN_AGE || outline->content != HF_CONTENT_WORKFLOW);
}

void hf_table_outline_clear(HfTableOutline *outline)
{
  g_clear_pointer(&outline->sheets, g_strfreev);
  g_clear_pointer(&outline->headers, g_strfreev);
}
