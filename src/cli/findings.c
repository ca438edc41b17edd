#include "cli/findings.h"

#include <glib/gi18n.h>

#include "figure/cut-figures.h"
#include "figure/naming.h"
#include "model/target.h"

#define MOST_NAMED 30

static void add_names(JsonBuilder *json, const char *member, const HfModel *model,
                      const HfKey *keys, guint n_keys)
{
  hf_json_begin_array(json, member);
  for (guint i = 0; i < n_keys; i++) {
    g_autofree char *name = hf_target_name(model, keys[i]);
    hf_json_string(json, NULL, name);
  }
  json_builder_end_array(json);
}

static char *join_names(const HfNaming *naming, const HfKey *keys, guint n_keys, guint most)
{
  GString *text = g_string_new(NULL);
  for (guint i = 0; i < n_keys && i <= most; i++) {
    g_autofree char *name = hf_naming_of(naming, keys[i]);
    g_string_append_printf(text, "%s%s", i > 0 ? ", " : "", i < most ? name : "…");
  }
  return g_string_free(text, FALSE);
}

void hf_json_cut_sets(JsonBuilder *json, const HfModel *model, const HfCutList *list,
                      const HfResult *result)
{
  hf_json_begin_array(json, "cut_sets");
  for (guint i = 0; i < list->cuts->len; i++) {
    const HfListedCut *cut = list->cuts->pdata[i];
    hf_json_begin_object(json, NULL);
    add_names(json, "members", model, cut->members, cut->order);
    hf_json_count(json, "order", cut->order);
    hf_json_number(json, "probability", cut->probability);
    hf_json_number(json, "share", hf_cut_list_share(list, cut, result));
    json_builder_end_object(json);
  }
  json_builder_end_array(json);
  hf_json_boolean(json, "cut_sets_partial", list->partial);
  hf_json_count(json, "cut_sets_proven", list->n_proven);
}

void hf_print_cut_sets(const HfModel *model, const HfCutList *list, const HfResult *result)
{
  g_autoptr(HfNaming) naming = hf_naming_new(model);
  g_autofree char *remark = hf_cut_list_describe(list);
  HfColumns *columns = hf_columns_new(4);

  g_print("\n");
  if (list->cuts->len > 0)
    hf_columns_add(columns, _("Probability"), _("Share"), C_("cut set", "Order"), _("Cut set"));
  for (guint i = 0; i < list->cuts->len; i++) {
    const HfListedCut *cut = list->cuts->pdata[i];
    g_autofree char *names = join_names(naming, cut->members, cut->order, G_MAXUINT);
    g_autofree char *share = hf_cut_share_text(hf_cut_list_share(list, cut, result));
    hf_columns_add(columns, hf_number_rounded(cut->probability, 4).text, share,
                   hf_number_rounded(cut->order, 9).text, names);
  }
  hf_columns_finish(columns);
  g_print("%s\n", remark);
}

void hf_json_importance_sums(JsonBuilder *json, const HfModel *model, const GArray *sums)
{
  hf_json_begin_array(json, "importance_sums");
  for (guint i = 0; i < sums->len; i++) {
    const HfImportanceSum *sum = &g_array_index(sums, HfImportanceSum, i);
    hf_json_begin_object(json, NULL);
    hf_json_string(json, "id", sum->id);
    hf_json_ends(json, sum->value);
    add_names(json, "members", model, (const HfKey *)sum->keys->data, sum->keys->len);
    json_builder_end_object(json);
  }
  json_builder_end_array(json);
}

void hf_print_importance_sums(const GArray *sums)
{
  HfColumns *columns = hf_columns_new(4);

  g_print("\n");
  hf_columns_add(columns, _("Group"), _("Elements"), _("Summed importance"), NULL);
  for (guint i = 0; i < sums->len; i++) {
    const HfImportanceSum *sum = &g_array_index(sums, HfImportanceSum, i);
    g_autofree char *interval = hf_interval_text(sum->value, 4);
    hf_columns_add(columns, sum->name, hf_number_rounded(sum->keys->len, 9).text,
                   hf_number_rounded(sum->value.value, 4).text, interval);
  }
  hf_columns_finish(columns);
}

void hf_json_losses(JsonBuilder *json, const HfModel *model, const HfLosses *losses)
{
  add_names(json, "down", model, (const HfKey *)losses->down->data, losses->down->len);
  add_names(json, "cut_off", model, (const HfKey *)losses->cut_off->data, losses->cut_off->len);
  add_names(json, "lost", model, (const HfKey *)losses->lost->data, losses->lost->len);
}

static void print_keys(const char *heading, const HfNaming *naming, const GArray *keys)
{
  g_autofree char *names = join_names(naming, (const HfKey *)keys->data, keys->len, MOST_NAMED);
  if (keys->len > 0)
    g_print("%s: %s\n", heading, names);
}

void hf_print_losses(const HfModel *model, const HfLosses *losses)
{
  g_autoptr(HfNaming) naming = hf_naming_new(model);
  g_autoptr(GArray) whole = g_array_new(FALSE, FALSE, sizeof(HfKey));
  g_autoptr(GArray) copies = g_array_new(FALSE, FALSE, sizeof(HfKey));

  for (guint i = 0; i < losses->lost->len; i++) {
    const HfKey key = g_array_index(losses->lost, HfKey, i);
    g_array_append_val(hf_model_get(model, key)->id ? whole : copies, key);
  }
  print_keys(_("Taken down"), naming, losses->down);
  print_keys(_("Cut off"), naming, losses->cut_off);
  print_keys(_("Copies lost"), naming, copies);
  print_keys(_("Lost"), naming, whole);
  g_print("\n");
}
