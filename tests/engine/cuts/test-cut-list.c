/* The list of the likeliest cut sets, against trying every set of failures. */
#include "engine/cut-list.h"
#include "engine/cuts/outages.h"
#include "model/program/terminals.h"
#include "support/shapes.h"

#define N_SEEDS 40

static int by_falling(gconstpointer a, gconstpointer b)
{
  return (*(const double *)a < *(const double *)b) - (*(const double *)a > *(const double *)b);
}

/* For each set of elements, its probability if it is a minimal cut beside those `down`, or 0. */
static double *find_all_cuts(const HfModel *model, const GArray *elements, guint32 down)
{
  const guint32 n_sets = 1U << elements->len;
  g_autofree gboolean *fails = g_new0(gboolean, n_sets);
  double *cuts = g_new0(double, n_sets);

  for (guint32 set = 0; set < n_sets; set++) {
    for (guint i = 0; i < elements->len; i++)
      fails[set] |= set >> i & 1 && fails[set ^ 1U << i];
    if (fails[set] || outage_works(model, elements, set | down))
      continue;
    fails[set] = TRUE;
    cuts[set] = 1;
    for (guint i = 0; i < elements->len; i++)
      cuts[set] *= set >> i & 1 ? outage_chance(model, g_array_index(elements, HfKey, i)) : 1;
  }
  return cuts;
}

static guint check_list(const HfModel *model, const GArray *elements, const double *cuts,
                        HfOptions options)
{
  g_autoptr(HfCutList) list = hf_cut_list_new(model, &options, NULL);
  g_autoptr(GArray) wanted = g_array_new(FALSE, FALSE, sizeof(double));
  g_autofree gboolean *seen = g_new0(gboolean, 1U << elements->len);

  for (guint32 set = 0; set < 1U << elements->len; set++)
    if (cuts[set] > 0 &&
        (!options.cut_order || (guint)__builtin_popcount(set) <= options.cut_order))
      g_array_append_vals(wanted, &cuts[set], 1);
  g_array_sort(wanted, by_falling);
  g_assert_false(list->partial);
  g_assert_cmpuint(list->cuts->len, ==, MIN(wanted->len, options.cut_sets));
  g_assert_true(list->all ? list->cuts->len == wanted->len : list->cuts->len == options.cut_sets);
  for (guint i = 0; i < list->cuts->len; i++) {
    const HfListedCut *cut = list->cuts->pdata[i];
    guint32 set = 0;
    for (guint member = 0; member < cut->order; member++)
      for (guint e = 0; e < elements->len; e++)
        set |= g_array_index(elements, HfKey, e) == cut->members[member] ? 1U << e : 0;
    g_assert_false(seen[set]);
    seen[set] = TRUE;
    hf_assert_near(cut->probability, cuts[set], 1e-8);
    hf_assert_near(cut->probability, g_array_index(wanted, double, i), 1e-8);
  }
  return list->cuts->len;
}

static void test_against_brute_force(gconstpointer kind)
{
  guint n_listed = 0;

  for (guint32 seed = 0; seed < N_SEEDS; seed++) {
    g_autoptr(HfModel) model = outage_model(*(const HfKind *)kind, seed);
    g_autoptr(GArray) elements = outage_elements(model);
    const guint taken = seed % elements->len;
    HfOptions options = hf_options_default();

    options.down = &g_array_index(elements, HfKey, taken);
    options.n_down = seed % 3 == 0;
    g_autofree double *cuts = find_all_cuts(model, elements, options.n_down << taken);
    for (options.cut_order = 0; options.cut_order < 4; options.cut_order++)
      for (options.cut_sets = 1; options.cut_sets < 1000; options.cut_sets *= 5)
        n_listed += check_list(model, elements, cuts, options);
  }
  g_assert_cmpuint(n_listed, >, 20 * N_SEEDS);
}

static HfModel *grid_between_corners(guint side)
{
  HfModel *model = hf_shape_grid(side);
  g_autofree char *corners = g_strdup_printf("%s,%s", hf_model_at(model, HF_TAG_NODE, 0)->id,
                                             hf_model_at(model, HF_TAG_NODE, side * side - 1)->id);

  g_assert_true(hf_program_set_terminals_from_text(model, corners, NULL));
  for (guint i = 0; i < side * side; i++)
    hf_model_edit_node(model, hf_model_at(model, HF_TAG_NODE, i)->key)->reliability = 1;
  for (guint i = 0; i < hf_model_count(model, HF_TAG_LINK); i++)
    hf_model_edit_link(model, hf_model_at(model, HF_TAG_LINK, i)->key)->reliability = 0.99;
  return model;
}

/* The side of a corner is a shape of cells there. Of those with a border of 2, 3 and 4 links there
 * are 1, 2 and 4: the cell; two cells; three in a row, either way; the hook and the square. */
static void test_grid(void)
{
  static const guint wanted[] = {0, 0, 2, 4, 8};
  g_autoptr(HfModel) model = grid_between_corners(9);
  HfOptions options = hf_options_default();
  guint counts[G_N_ELEMENTS(wanted)] = {0};

  options.cut_sets = 15;
  g_autoptr(HfCutList) list = hf_cut_list_new(model, &options, NULL);
  for (guint i = 0; i < 14; i++) {
    const HfListedCut *cut = list->cuts->pdata[i];
    g_assert_cmpuint(cut->order, <, G_N_ELEMENTS(counts));
    counts[cut->order]++;
  }
  g_assert_cmpmem(counts, sizeof counts, wanted, sizeof wanted);
  hf_assert_near(((const HfListedCut *)list->cuts->pdata[14])->probability, 1e-10, 1e-9);
}

static void test_partial(void)
{
  g_autoptr(HfModel) model = grid_between_corners(9);
  HfOptions options = hf_options_default();

  options.cut_sets = 500;
  options.memory_cap = 100000;
  g_autoptr(HfCutList) list = hf_cut_list_new(model, &options, NULL);
  g_autofree char *remark = hf_cut_list_describe(list);
  g_assert_true(list->partial);
  g_assert_false(list->all);
  g_assert_cmpuint(list->n_proven, >=, 2);
  hf_assert_contains(remark, "partial");

  options = hf_options_default();
  options.cut_sets = list->n_proven;
  g_autoptr(HfCutList) whole = hf_cut_list_new(model, &options, NULL);
  for (guint i = 0; i < list->n_proven; i++)
    g_assert_cmpuint(((const HfListedCut *)list->cuts->pdata[i])->order, ==,
                     ((const HfListedCut *)whole->cuts->pdata[i])->order);
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  for (guint i = 0; i < N_OUTAGE_KINDS; i++) {
    g_autofree char *path = g_strconcat("/cut-list/", hf_kind_info(outage_kinds[i])->name, NULL);
    g_test_add_data_func(path, &outage_kinds[i], test_against_brute_force);
  }
  g_test_add_func("/cut-list/grid", test_grid);
  g_test_add_func("/cut-list/partial", test_partial);
  return g_test_run();
}
