#include "engine/program/cuts.h"

#include <float.h>

#include "engine/program/components.h"

#define LEAST_DRAWS 256
#define USUAL_DRAWS 3000 /* enough to meet a cut that comes up once in a few hundred draws */
#define NOTHING_MORE 0.002
#define LITTLE_MORE 0.05

typedef struct {
  double time;
  guint element;
} Repair;

static void cut_clear(gpointer data)
{
  g_array_unref(((HfCut *)data)->elements);
}

GArray *hf_cuts_new(void)
{
  GArray *cuts = g_array_new(FALSE, FALSE, sizeof(HfCut));
  g_array_set_clear_func(cuts, cut_clear);
  return cuts;
}

static int compare_repairs(gconstpointer a, gconstpointer b)
{
  double left = ((const Repair *)a)->time, right = ((const Repair *)b)->time;
  return (left > right) - (left < right);
}

static int compare_cuts(gconstpointer a, gconstpointer b)
{
  double left = ((const HfCut *)a)->probability, right = ((const HfCut *)b)->probability;
  return (left < right) - (left > right);
}

/* Repairs all that can fail in a random order, in which the unreliable come late (the creation
 * process of Elperin, Gertsbakh and Lomonosov), but passes over each element that would make the
 * network work. Those are a minimal cut, and likely cuts come up most often. */
static HfCut draw_cut(HfComponents *components, const GArray *fallible, const HfChance *chances,
                      Repair *repairs, HfRandom *random)
{
  for (guint i = 0; i < fallible->len; i++) {
    guint element = hf_index_at(fallible, i);
    double rate = MAX(-log(chances[element].down), DBL_EPSILON);
    repairs[i] = (Repair){hf_random_exponential(random) / rate, element};
  }
  qsort(repairs, fallible->len, sizeof(Repair), compare_repairs);
  hf_components_set(components, (const guint *)fallible->data, fallible->len);
  HfCut cut = {hf_indices_new(), 1};
  for (guint i = 0; i < fallible->len; i++)
    if (hf_components_repair_would_do(components, repairs[i].element)) {
      g_array_append_val(cut.elements, repairs[i].element);
      cut.probability *= chances[repairs[i].element].down;
    } else {
      hf_components_repair(components, repairs[i].element);
    }
  hf_indices_normalize(cut.elements);
  return cut;
}

GArray *hf_cuts_find(const HfInstance *instance, const HfChance *chances, double enough,
                     double effort, HfRandom *random, const HfBudget *budget, HfCutSurvey *survey)
{
  GArray *cuts = hf_cuts_new();
  *survey = (HfCutSurvey){0, TRUE};
  g_autoptr(GArray) fallible = hf_indices_new();
  for (guint element = 0; element < hf_instance_size(instance); element++)
    if (chances[element].down > 0)
      g_array_append_val(fallible, element);
  g_autoptr(HfComponents) components = hf_components_new(instance);
  hf_components_set(components, (const guint *)fallible->data, fallible->len);
  if (fallible->len == 0 || hf_components_work(components))
    return cuts;

  g_autofree Repair *repairs = g_new(Repair, fallible->len);
  g_autoptr(GHashTable) seen =
      g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL);
  g_autoptr(GArray) totals = g_array_new(FALSE, FALSE, sizeof(double)); /* before each draw */
  for (guint draws = 1; survey->total < enough; draws++) {
    g_array_append_val(totals, survey->total);
    HfCut cut = draw_cut(components, fallible, chances, repairs, random);
    if (cut.elements->len > 0 && cut.probability >= DBL_MIN &&
        g_hash_table_add(seen,
                         g_bytes_new(cut.elements->data, cut.elements->len * sizeof(guint)))) {
      g_array_append_val(cuts, cut);
      survey->total += cut.probability;
    } else {
      cut_clear(&cut);
    }
    double more = survey->total - g_array_index(totals, double, draws / 2);
    survey->settled = draws >= LEAST_DRAWS && more <= LITTLE_MORE * survey->total;
    if ((draws >= MAX(USUAL_DRAWS, fallible->len) && more <= NOTHING_MORE * survey->total) ||
        (double)draws * hf_instance_size(instance) > effort || hf_budget_check(budget))
      break;
  }
  g_array_sort(cuts, compare_cuts);
  return cuts;
}
