#include "engine/sampling/favourites.h"

typedef struct {
  guint64 key; /* a hash that stands for the set */
  guint first, count;
  double chance;
} Set;

struct HfFavourites {
  GArray *sets;    /* Set */
  GArray *members; /* guint, rising within each set */
  guint *slots;    /* open addressing: a set's index plus 1, or 0 */
  guint n_slots;
  double *cumulative;
};

HfFavourites *hf_favourites_new(void)
{
  HfFavourites *favourites = g_new0(HfFavourites, 1);

  favourites->sets = g_array_new(FALSE, FALSE, sizeof(Set));
  favourites->members = g_array_new(FALSE, FALSE, sizeof(guint));
  favourites->n_slots = 64;
  favourites->slots = g_new0(guint, favourites->n_slots);
  return favourites;
}

void hf_favourites_free(HfFavourites *favourites)
{
  g_array_unref(favourites->sets);
  g_array_unref(favourites->members);
  g_free(favourites->slots);
  g_free(favourites->cumulative);
  g_free(favourites);
}

static guint64 key_of(const guint *failed, guint count)
{
  guint64 key = 0;
  for (guint i = 0; i < count; i++)
    key += hf_random_mix((failed[i] + G_GUINT64_CONSTANT(1)) * HF_RANDOM_STEP);
  return key;
}

static Set *set_at(const HfFavourites *favourites, guint index)
{
  return &g_array_index(favourites->sets, Set, index);
}

static guint *find_slot(const HfFavourites *favourites, guint64 key)
{
  for (guint64 i = key;; i++) {
    guint *slot = &favourites->slots[i & (favourites->n_slots - 1)];
    if (*slot == 0 || set_at(favourites, *slot - 1)->key == key)
      return slot;
  }
}

static void grow(HfFavourites *favourites)
{
  g_free(favourites->slots);
  favourites->n_slots *= 4;
  favourites->slots = g_new0(guint, favourites->n_slots);
  for (guint i = 0; i < favourites->sets->len; i++)
    *find_slot(favourites, set_at(favourites, i)->key) = i + 1;
}

void hf_favourites_add(HfFavourites *favourites, const guint *failed, guint count, double chance)
{
  Set set = {key_of(failed, count), favourites->members->len, count, fmin(chance, 1)};
  guint *slot = find_slot(favourites, set.key);

  if (count == 0)
    return;
  if (*slot != 0) {
    Set *known = set_at(favourites, *slot - 1);
    known->chance = fmin(known->chance + chance, 1);
    return;
  }

  g_array_set_size(favourites->members, set.first + count);
  guint *members = &g_array_index(favourites->members, guint, set.first);
  for (guint i = 0; i < count; i++) {
    guint place = i;
    for (; place > 0 && members[place - 1] > failed[i]; place--)
      members[place] = members[place - 1];
    members[place] = failed[i];
  }
  g_array_append_val(favourites->sets, set);
  *slot = favourites->sets->len;
  if (2 * favourites->sets->len > favourites->n_slots)
    grow(favourites);
}

double hf_favourites_close(HfFavourites *favourites, const double *hazards)
{
  double sum = 0;

  favourites->cumulative = g_new(double, favourites->sets->len + 1);
  for (guint i = 0; i < favourites->sets->len; i++) {
    const Set *set = set_at(favourites, i);
    double share = set->chance;
    for (guint j = 0; j < set->count; j++)
      share *= expm1(hazards[g_array_index(favourites->members, guint, set->first + j)]);
    favourites->cumulative[i] = sum;
    sum += share;
  }
  return favourites->cumulative[favourites->sets->len] = sum;
}

void hf_favourites_draw(const HfFavourites *favourites, HfRandom *random, HfFailureDraw *failures)
{
  guint n = favourites->sets->len;
  double at = hf_random_uniform(random) * favourites->cumulative[n];
  const Set *set = set_at(favourites, hf_cumulative_find(favourites->cumulative, 0, n, at));

  for (failures->count = 0; failures->count < set->count; failures->count++)
    failures->failed[failures->count] =
        g_array_index(favourites->members, guint, set->first + failures->count);
}

double hf_favourites_chance(const HfFavourites *favourites, const HfFailureDraw *failures)
{
  guint slot = *find_slot(favourites, key_of(failures->failed, failures->count));
  return slot == 0 ? 0 : set_at(favourites, slot - 1)->chance;
}
