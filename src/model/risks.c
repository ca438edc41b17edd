#include "model/risks.h"

#include <glib/gi18n.h>

#include "model/assumed.h"
#include "model/edit.h"
#include "model/element-private.h"
#include "model/error.h"
#include "model/life.h"
#include "model/quantity.h"
#include "model/units.h"

#define ASSUMED_SHARE 0.1
#define ASSUMED_YEARS 10
#define ASSUMED_CHANCE 0.001

static GHashTable *key_set(const HfKey *keys, guint n_keys)
{
  GHashTable *set = g_hash_table_new(NULL, NULL);
  for (guint i = 0; i < n_keys; i++)
    g_hash_table_add(set, GUINT_TO_POINTER(keys[i]));
  return set;
}

/* A GArray of `old`, and then of those keys that may join them. */
static GArray *joined(const HfModel *model, const HfKey *old, guint n_old, const HfKey *keys,
                      guint n_keys)
{
  g_autoptr(GHashTable) seen = key_set(old, n_old);
  GArray *all = g_array_sized_new(FALSE, FALSE, sizeof(HfKey), n_old + n_keys + 1);
  g_array_append_vals(all, old, n_old);
  for (guint i = 0; i < n_keys; i++)
    if (hf_can_join_risk(keys[i]) && hf_model_get(model, keys[i]) &&
        g_hash_table_add(seen, GUINT_TO_POINTER(keys[i])))
      g_array_append_vals(all, &keys[i], 1);
  return all;
}

static gboolean replace_members(HfModel *model, HfKey risk, const GArray *members)
{
  if (members->len == hf_model_get_risk(model, risk)->members->length)
    return FALSE;
  hf_assign_keys(&hf_model_edit_risk(model, risk)->members, &g_array_index(members, HfKey, 0),
                 members->len);
  return TRUE;
}

gboolean hf_risk_add_members(HfModel *model, HfKey risk, const HfKey *keys, guint n_keys)
{
  const HfKeyList *old = hf_model_get_risk(model, risk)->members;
  g_autoptr(GArray) members = joined(model, old->items, old->length, keys, n_keys);
  return replace_members(model, risk, members);
}

gboolean hf_risk_remove_members(HfModel *model, HfKey risk, const HfKey *keys, guint n_keys)
{
  const HfKeyList *old = hf_model_get_risk(model, risk)->members;
  g_autoptr(GHashTable) leaving = key_set(keys, n_keys);
  g_autoptr(GArray) members = g_array_sized_new(FALSE, FALSE, sizeof(HfKey), old->length + 1);
  for (guint i = 0; i < old->length; i++)
    if (!g_hash_table_contains(leaving, GUINT_TO_POINTER(old->items[i])))
      g_array_append_vals(members, &old->items[i], 1);
  return replace_members(model, risk, members);
}

GArray *hf_risks_of(const HfModel *model, HfKey member)
{
  GArray *risks = g_array_new(FALSE, FALSE, sizeof(HfKey));
  for (guint i = 0; hf_can_join_risk(member) && i < hf_model_count(model, HF_TAG_RISK); i++) {
    const HfRisk *risk = hf_model_risk_at(model, i);
    if (hf_key_list_contains(risk->members, member))
      g_array_append_vals(risks, &risk->base.key, 1);
  }
  return risks;
}

/* A made-up value should not look measured. */
static double two_digits(double value)
{
  char text[G_ASCII_DTOSTR_BUF_SIZE];
  return g_ascii_strtod(g_ascii_formatd(text, sizeof text, "%.1e", value), NULL);
}

void hf_risk_assume_life(HfModel *model, HfKey key)
{
  const HfKind kind = hf_model_kind(model);
  const HfRoot *root = hf_model_root(model);
  HfRisk *risk = hf_model_edit_risk(model, key);
  double rate = 0, chance = 0;
  guint n_rates = 0, n_chances = 0;

  for (guint i = 0; i < risk->members->length; i++) {
    const HfLife life = hf_element_life(hf_model_get(model, risk->members->items[i]));
    if (!hf_life_can_fail(life))
      continue;
    if (isnan(life.reliability))
      rate += (life.rate - rate) / ++n_rates;
    else
      chance += (1 - life.reliability - chance) / ++n_chances;
  }

  const gboolean lacks_time =
      hf_kind_has_property(kind, HF_TAG_ROOT, "mission-time") && isnan(root->mission_time);
  const gboolean by_rate = hf_kind_has_property(kind, HF_TAG_RISK, "failure-rate") &&
                           (n_rates > 0 || (n_chances == 0 && !lacks_time));
  if (n_rates == 0)
    rate = hf_time_unit_seconds(root->time_unit) / (ASSUMED_YEARS * HF_SECONDS_PER_YEAR);
  else
    rate = two_digits(ASSUMED_SHARE * rate);
  chance = n_chances > 0 ? two_digits(ASSUMED_SHARE * chance) : ASSUMED_CHANCE;
  risk->failure_rate = by_rate ? rate : 0;
  risk->reliability = by_rate ? (double)NAN : hf_number_trim(1 - chance);
  hf_set_assumed(&risk->base, hf_property_find(HF_TAG_RISK, "failure-rate"), by_rate);
  hf_set_assumed(&risk->base, hf_property_find(HF_TAG_RISK, "reliability"), !by_rate);
}

HfKey hf_risk_add_named(HfModel *model, HfNames *names, const char *id, const HfKey *members,
                        guint n_members)
{
  HfElement *risk = hf_model_add(model, HF_TAG_RISK, HF_NO_KEY);
  const HfKey key = risk->key;
  if (id)
    hf_names_assign(names, risk, id);
  else
    hf_names_assign_next(names, risk, NULL);
  hf_risk_add_members(model, key, members, n_members);
  hf_risk_assume_life(model, key);
  return key;
}

HfKey hf_risk_add(HfModel *model, const HfKey *members, guint n_members)
{
  g_autoptr(HfNames) names = hf_names_new(model);
  return hf_risk_add_named(model, names, NULL, members, n_members);
}

/* The property that says how often the element fails. */
static const HfProperty *failure_property(const HfElement *element)
{
  const char *name = isnan(hf_element_life(element).reliability) ? "failure-rate"
                     : hf_as_unit(element)                       ? "availability"
                                                                 : "reliability";
  return hf_property_find(hf_key_tag(element->key), name);
}

/* Whether the hazards of the two are in a fixed ratio at all times. */
static gboolean check_alike(const HfElement *first, const HfElement *other, GError **error)
{
  const HfLife a = hf_element_life(first), b = hf_element_life(other);
  if (!hf_life_can_fail(b))
    return hf_fail(error, HF_ERROR_INVALID, _("%s never fails, so it has no failures to share."),
                   hf_element_name(other));
  if (b.reliability == 0)
    return hf_fail(error, HF_ERROR_INVALID, _("%s is always down, so a beta factor cannot apply."),
                   hf_element_name(other));
  if (!isnan(a.reliability) != !isnan(b.reliability))
    return hf_fail(error, HF_ERROR_INVALID,
                   _("%s has a failure rate and %s a reliability; a beta factor needs the same "
                     "of all members."),
                   hf_element_name(isnan(a.reliability) ? first : other),
                   hf_element_name(isnan(a.reliability) ? other : first));
  if (isnan(a.reliability) && (a.shape != b.shape || (a.shape != 1 && a.age != b.age)))
    return hf_fail(error, HF_ERROR_INVALID,
                   _("%s and %s differ in shape or age; a beta factor needs members that age "
                     "alike."),
                   hf_element_name(first), hf_element_name(other));
  return TRUE;
}

static const HfElement *find_most_reliable(const HfModel *model, const GArray *members,
                                           GError **error)
{
  const HfElement *best = hf_model_get(model, g_array_index(members, HfKey, 0));
  for (guint i = 0; i < members->len; i++) {
    const HfElement *member = hf_model_get(model, g_array_index(members, HfKey, i));
    if (!check_alike(best, member, error))
      return NULL;
    const HfLife life = hf_element_life(member), least = hf_element_life(best);
    if (isnan(life.reliability) ? life.rate < least.rate : life.reliability > least.reliability)
      best = member;
  }
  return best;
}

/* Hazards add: -log(reliability) does, and with a common shape k and age, rate^k. */
HfKey hf_risk_add_beta(HfModel *model, const HfKey *keys, guint n_keys, double beta, GError **error)
{
  g_autoptr(GArray) members = joined(model, NULL, 0, keys, n_keys);
  if (!(beta > 0 && beta <= 1)) {
    hf_fail(error, HF_ERROR_INVALID, _("A beta factor is above 0 and at most 1."));
    return HF_NO_KEY;
  }
  if (members->len < 2) {
    hf_fail(error, HF_ERROR_INVALID, _("A beta factor needs at least two members."));
    return HF_NO_KEY;
  }
  const HfElement *best = find_most_reliable(model, members, error);
  if (!best)
    return HF_NO_KEY;

  const HfLife least = hf_element_life(best);
  const gboolean by_rate = isnan(least.reliability);
  const gboolean assumed = hf_is_assumed(best, failure_property(best));
  HfRisk *risk = hf_model_edit_risk(model, hf_risk_add(model, keys, n_keys));
  risk->base.assumed = 0;
  risk->failure_rate = by_rate ? hf_number_trim(least.rate * pow(beta, 1 / least.shape)) : 0;
  risk->reliability = by_rate ? (double)NAN : pow(least.reliability, beta);
  if (hf_life_ages(least)) {
    risk->shape = least.shape;
    risk->age = least.age;
  }
  hf_set_assumed(&risk->base, failure_property(&risk->base), assumed);

  for (guint i = 0; i < members->len; i++) {
    HfElement *member = hf_model_edit(model, g_array_index(members, HfKey, i));
    double *value = &HF_MEMBER(double, failure_property(member), member);
    if (by_rate)
      *value = hf_number_trim(
          *value * pow(1 - beta * pow(least.rate / *value, least.shape), 1 / least.shape));
    else
      *value = fmin(*value / risk->reliability, 1);
  }
  return risk->base.key;
}
