/* The risks are taken one by one. Each leaves a union as it is, or leads to one that holds all its
 * members, and which it therefore leaves as it is. So weights can be moved in place. */
#include "engine/program/unions.h"

#include <string.h>

#include "engine/program/components.h"

#define FAILS HF_NO_INDEX
/* Limits on listing all: in leads from a union by a risk, and in elements that are looked at. */
#define MOST_LEADS 4000000
#define MOST_STEPS 1e8
/* What is this much lighter than the last of the likeliest unions is not followed. */
#define TOO_LIGHT 16
#define BYTES_PER_UNION 128 /* beside its bits */

struct HfUnions {
  const HfInstance *instance;
  HfComponents *components;
  gsize bytes;       /* of a union, which has a bit for each element */
  GHashTable *known; /* from GBytes to an index, or FAILS */
  GPtrArray *sets;   /* the bits of each, which `known` owns */
  guint8 *scratch;
  GArray *down;
  /* With all unions: for each risk, where it leads from each union that there was before it. */
  GArray *leads;
  guint *first_lead;
};

static gboolean has_bit(const guint8 *bits, guint element)
{
  return (bits[element / 8] >> element % 8 & 1) != 0;
}

/* The index of the union in `scratch`. */
static guint intern(HfUnions *unions)
{
  g_autoptr(GBytes) key = g_bytes_new(unions->scratch, unions->bytes);
  gpointer found;
  if (g_hash_table_lookup_extended(unions->known, key, NULL, &found))
    return GPOINTER_TO_UINT(found);
  g_array_set_size(unions->down, 0);
  for (guint element = 0; element < hf_instance_size(unions->instance); element++)
    if (has_bit(unions->scratch, element))
      g_array_append_val(unions->down, element);
  hf_components_set(unions->components, (const guint *)unions->down->data, unions->down->len);
  guint index = unions->sets->len > 0 && hf_components_surely_fail(unions->components)
                    ? FAILS
                    : unions->sets->len;
  if (index != FAILS)
    g_ptr_array_add(unions->sets, (gpointer)g_bytes_get_data(key, NULL));
  g_hash_table_insert(unions->known, g_steal_pointer(&key), GUINT_TO_POINTER(index));
  return index;
}

static guint follow(HfUnions *unions, guint index, guint risk)
{
  const HfRiskIndex *risks = unions->instance->risks;
  guint8 *bits = memcpy(unions->scratch, unions->sets->pdata[index], unions->bytes);
  gboolean grows = FALSE;
  for (guint i = risks->first_member[risk]; i < risks->first_member[risk + 1]; i++) {
    grows |= !has_bit(bits, risks->members[i]);
    bits[risks->members[i] / 8] |= 1U << risks->members[i] % 8;
  }
  return grows ? intern(unions) : index;
}

static HfUnions *unions_new(const HfInstance *instance)
{
  gsize bytes = hf_instance_size(instance) / 8 + 1;
  HfUnions *unions = g_new(HfUnions, 1);
  *unions = (HfUnions){
      .instance = instance,
      .components = hf_components_new(instance),
      .bytes = bytes,
      .known =
          g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL),
      .sets = g_ptr_array_new(),
      .scratch = g_new0(guint8, bytes),
      .down = hf_indices_new(),
      .leads = hf_indices_new(),
      .first_lead = g_new0(guint, hf_instance_n_risks(instance) + 1),
  };
  intern(unions);
  return unions;
}

void hf_unions_free(HfUnions *unions)
{
  hf_components_free(unions->components);
  g_hash_table_unref(unions->known);
  g_ptr_array_unref(unions->sets);
  g_free(unions->scratch);
  g_array_unref(unions->down);
  g_array_unref(unions->leads);
  g_free(unions->first_lead);
  g_free(unions);
}

static gboolean is_full(const HfUnions *unions, const HfBudget *budget)
{
  return g_hash_table_size(unions->known) * (unions->bytes + BYTES_PER_UNION) > budget->memory / 4;
}

HfUnions *hf_unions_all(const HfInstance *instance, guint most, const HfBudget *budget)
{
  g_autoptr(HfUnions) unions = unions_new(instance);
  guint n_risks = hf_instance_n_risks(instance);
  HfBudget own = *budget;
  for (guint risk = 0; risk < n_risks; unions->first_lead[++risk] = unions->leads->len) {
    guint count = unions->sets->len;
    if (unions->leads->len + (double)count * (n_risks - risk) > MOST_LEADS)
      return NULL;
    for (guint index = 0; index < count; index++) {
      guint lead = follow(unions, index, risk);
      g_array_append_val(unions->leads, lead);
      if (unions->sets->len > most || is_full(unions, budget) || !hf_budget_step(&own) ||
          (double)g_hash_table_size(unions->known) * hf_instance_size(instance) > MOST_STEPS)
        return NULL;
    }
  }
  return g_steal_pointer(&unions);
}

guint hf_unions_count(const HfUnions *unions)
{
  return unions->sets->len;
}

gboolean hf_unions_hold(const HfUnions *unions, guint index, guint element)
{
  return has_bit(unions->sets->pdata[index], element);
}

void hf_unions_take_down(const HfUnions *unions, guint index, HfChance *chances)
{
  for (guint element = 0; element < hf_instance_size(unions->instance); element++)
    if (hf_unions_hold(unions, index, element))
      chances[element] = HF_CHANCE_IMPOSSIBLE;
}

/* `tape`, if not NULL, gets for each lead that changes a union the weight of that before. */
static double weigh(const HfUnions *unions, const HfChance *risks, double *weights, double *tape)
{
  double fails = 0;
  for (guint index = 0; index < unions->sets->len; index++)
    weights[index] = index == 0;
  for (guint risk = 0; risk < hf_instance_n_risks(unions->instance); risk++)
    for (guint i = unions->first_lead[risk], index = 0; i < unions->first_lead[risk + 1];
         i++, index++) {
      guint lead = hf_index_at(unions->leads, i);
      if (lead == index)
        continue;
      if (tape)
        tape[i] = weights[index];
      *(lead == FAILS ? &fails : &weights[lead]) += weights[index] * risks[risk].down;
      weights[index] *= risks[risk].up;
    }
  return fails;
}

double hf_unions_weigh(const HfUnions *unions, const HfChance *risks, double *weights)
{
  return weigh(unions, risks, weights, NULL);
}

void hf_unions_differentiate(const HfUnions *unions, const HfChance *risks, const double *failing,
                             double *birnbaum)
{
  g_autofree double *tape = g_new0(double, unions->leads->len);
  g_autofree double *ahead = g_new0(double, unions->sets->len);
  weigh(unions, risks, ahead, tape);
  memcpy(ahead, failing, unions->sets->len * sizeof(double));
  for (guint risk = hf_instance_n_risks(unions->instance); risk-- > 0;) {
    birnbaum[risk] = 0;
    for (guint i = unions->first_lead[risk], index = 0; i < unions->first_lead[risk + 1];
         i++, index++) {
      guint lead = hf_index_at(unions->leads, i);
      double added = fmax((lead == FAILS ? 1 : ahead[lead]) - ahead[index], 0);
      birnbaum[risk] += tape[i] * added;
      ahead[index] += risks[risk].down * added;
    }
  }
}

static int by_falling_weight(gconstpointer a, gconstpointer b)
{
  double left = ((const HfLikelyUnion *)a)->weight, right = ((const HfLikelyUnion *)b)->weight;
  return (left < right) - (left > right);
}

static HfLikelyUnion *likely_at(const GArray *list, guint place)
{
  return &g_array_index(list, HfLikelyUnion, place);
}

/* `places` has for each union its place in the list, from 1, or 0. */
static void add_weight(HfLikelyUnions *likely, GArray *places, HfLikelyUnion more)
{
  g_array_set_size(places, likely->unions->sets->len);
  guint *place = &g_array_index(places, guint, more.index);
  if (*place > 0)
    likely_at(likely->list, *place - 1)->weight += more.weight;
  else
    *place = g_array_append_val(likely->list, more)->len;
}

/* Returns the least weight that it keeps. */
static double keep_likeliest(HfLikelyUnions *likely, GArray *places, guint most)
{
  GArray *list = likely->list;
  g_array_sort(list, by_falling_weight);
  for (guint i = 0; i < list->len; i++) {
    g_array_index(places, guint, likely_at(list, i)->index) = i < most ? i + 1 : 0;
    likely->rest += i < most ? 0 : likely_at(list, i)->weight;
  }
  g_array_set_size(list, MIN(list->len, most));
  return likely_at(list, list->len - 1)->weight;
}

HfLikelyUnions hf_unions_likeliest(const HfInstance *instance, const HfChance *risks, guint most,
                                   const HfBudget *budget)
{
  HfLikelyUnions likely = {unions_new(instance), g_array_new(FALSE, FALSE, sizeof(HfLikelyUnion)),
                           0, 0};
  g_autoptr(GArray) places = g_array_new(FALSE, TRUE, sizeof(guint));
  g_autoptr(GArray) order = g_array_new(FALSE, FALSE, sizeof(HfLikelyUnion));
  HfBudget own = *budget;
  double least = 0;

  for (guint risk = 0; risk < hf_instance_n_risks(instance); risk++)
    g_array_append_vals(order, &(HfLikelyUnion){risk, risks[risk].down}, 1);
  g_array_sort(order, by_falling_weight);
  add_weight(&likely, places, (HfLikelyUnion){0, 1});
  for (guint turn = 0; turn < order->len; turn++) {
    guint risk = likely_at(order, turn)->index;
    for (guint i = 0, count = likely.list->len; i < count; i++) {
      HfLikelyUnion from = *likely_at(likely.list, i), to = {0, from.weight * risks[risk].down};
      if (to.weight > least / TOO_LIGHT && !is_full(likely.unions, budget) &&
          hf_budget_step(&own)) {
        if ((to.index = follow(likely.unions, from.index, risk)) == from.index)
          continue;
        if (to.index == FAILS)
          likely.fails += to.weight;
        else
          add_weight(&likely, places, to);
      } else {
        likely.rest += to.weight;
      }
      likely_at(likely.list, i)->weight *= risks[risk].up;
    }
    if (likely.list->len / 2 > most)
      least = keep_likeliest(&likely, places, most);
  }
  keep_likeliest(&likely, places, most);
  return likely;
}

void hf_likely_unions_clear(HfLikelyUnions *likely)
{
  g_clear_pointer(&likely->unions, hf_unions_free);
  g_clear_pointer(&likely->list, g_array_unref);
}
