/* Shared risks beyond the reach of brute force: closed forms, and the methods against each other.
 */
#include "engine/cut-list.h"
#include "engine/program/risk-solver.h"
#include "engine/program/unions.h"
#include "engine/program/weak-points.h"
#include "model/program/items.h"

#include "networks.h"
#include "support/support.h"

#define MOST_EVENTS 1000

static HfChance solve(const HfModel *model, HfRiskMethod method, double *birnbaum)
{
  g_autoptr(HfThreadPool) pool = hf_thread_pool_new(2);
  HfBudget budget = {.pool = pool, .deadline = INFINITY, .memory = 1 << 30};
  g_autofree HfChance *chances = hf_event_chances(model, NAN);
  g_autoptr(HfRiskSolver) solver = hf_risk_solver_new(
      hf_instance_from_model(model, HF_ALL_PROGRAMS, HF_NO_KEY), method, &budget);
  HfChance chance;
  g_assert_cmpint(hf_risk_solver_exact(solver, chances, &budget, &chance, birnbaum, NULL), ==,
                  HF_ENDED_DONE);
  return chance;
}

static void assert_methods_agree(const HfModel *model)
{
  double carried[MOST_EVENTS], conditioned[MOST_EVENTS];
  hf_assert_near(solve(model, HF_RISKS_CARRIED, carried).down,
                 solve(model, HF_RISKS_CONDITIONED, conditioned).down, 1e-11);
  for (guint event = 0; event < hf_event_count(model); event++)
    g_assert_cmpfloat_with_epsilon(carried[event], conditioned[event], 1e-13);
}

/* Each holds about a share of the links. */
static void add_risks(HfModel *model, guint count, double share, double reliability)
{
  g_autoptr(GRand) rand = g_rand_new_with_seed(count);
  guint n_nodes = hf_model_count(model, HF_TAG_NODE), members[MOST_EVENTS];
  for (guint risk = 0; risk < count; risk++) {
    guint n_members = 0;
    for (guint link = 0; link < hf_model_count(model, HF_TAG_LINK); link++)
      if (g_rand_double(rand) < share)
        members[n_members++] = n_nodes + link;
    network_risk(model, members, n_members, reliability);
  }
}

/* A chain of pairs of parallel links, where a duct holds one link of a pair and one of the next. */
static void test_chain_of_ducts(void)
{
  const guint n_pairs = 150;
  const double own = 0x1p-40, duct = 0x1p-45;
  g_autoptr(HfModel) model = network_new(n_pairs + 1, 1);
  for (guint link = 0; link < 2 * n_pairs; link++)
    network_link(model, link / 2, link / 2 + 1, 1 - own);
  for (guint pair = 0; pair + 1 < n_pairs; pair++)
    network_risk(model, (guint[]){n_pairs + 1 + 2 * pair + 1, n_pairs + 1 + 2 * pair + 2}, 2,
                 1 - duct);
  network_join_ends(model);
  g_autoptr(HfResult) result = analyze_by(model, HF_METHOD_AUTO, hf_options_default());
  g_assert_cmpint(result->method, ==, HF_METHOD_EXACT);
  hf_assert_near(result->measures[HF_MEASURE_UNRELIABILITY].value,
                 (own + duct) * ((n_pairs - 2) * (own + duct) + 2 * own), 1e-9);
}

/* A ladder whose rungs are each in another set of seven risks, so that their bits overflow a word.
 */
static void test_long_states(void)
{
  const guint n_rungs = 70;
  g_autoptr(HfModel) model = network_new(2 * n_rungs, 0.99);
  for (guint rung = 0; rung < n_rungs; rung++)
    network_link(model, 2 * rung, 2 * rung + 1, 0.9);
  for (guint node = 0; node + 2 < 2 * n_rungs; node++)
    network_link(model, node, node + 2, 0.99);
  for (guint bit = 0; bit < 7; bit++) {
    guint members[MOST_EVENTS], count = 0;
    for (guint rung = 0; rung < n_rungs; rung++)
      if ((1 + rung * 37 % 127) >> bit & 1)
        members[count++] = 2 * n_rungs + rung;
    network_risk(model, members, count, 0.9);
  }
  network_join_ends(model);
  assert_methods_agree(model);
}

static void test_dense(void)
{
  g_autoptr(HfModel) model = network_complete(7, 0.95, 0.7);
  hf_model_edit_link(model, hf_model_at(model, HF_TAG_LINK, 8)->key)->reliability = 1;
  add_risks(model, 4, 0.3, 0.9);
  network_join_ends(model);
  assert_methods_agree(model);
}

static void test_likeliest_unions(void)
{
  g_autoptr(HfModel) model = network_grid(4, 1, 1);
  add_risks(model, 10, 0.15, 0.9);
  network_join_ends(model);
  g_autoptr(HfInstance) instance = hf_instance_from_model(model, HF_ALL_PROGRAMS, HF_NO_KEY);
  g_autofree HfChance *chances = hf_event_chances(model, NAN);
  const HfBudget budget = {.deadline = INFINITY, .memory = 1 << 30};
  double truth = brute_force(model, HF_ALL_PROGRAMS, HF_NO_KEY).down, last_rest = 1;
  for (guint most = 1; most <= 1024; most *= 4) {
    g_auto(HfLikelyUnions) likely =
        hf_unions_likeliest(instance, chances + hf_instance_size(instance), most, &budget);
    double all = likely.fails + likely.rest;
    for (guint i = 0; i < likely.list->len; i++)
      all += g_array_index(likely.list, HfLikelyUnion, i).weight;
    hf_assert_near(all, 1.0, 1e-13);
    g_assert_cmpuint(likely.list->len, <=, most);
    g_assert_cmpfloat(likely.fails, <=, truth + 1e-14);
    g_assert_cmpfloat(likely.fails + likely.rest, >=, truth - 1e-14);
    g_assert_cmpfloat(likely.rest, <=, last_rest);
    last_rest = likely.rest;
  }
  g_assert_cmpfloat(last_rest, ==, 0);
}

/* Too many for an exact answer, on links that also fail by themselves. */
static void test_many_rare_risks(void)
{
  g_autoptr(HfModel) model = network_grid(5, 1, 0.999);
  add_risks(model, 80, 0.15, 1 - 1e-6);
  network_join_ends(model);
  g_autoptr(HfResult) bounds = analyze_by(model, HF_METHOD_AUTO, hf_options_default());
  HfMeasure certain = bounds->measures[HF_MEASURE_UNRELIABILITY];
  g_assert_cmpint(bounds->method, ==, HF_METHOD_BOUNDS);
  g_assert_cmpfloat(certain.high, <, 1.02 * certain.low);

  HfOptions options = hf_options_default();
  options.samples = 20000;
  g_autoptr(HfResult) simulated = analyze_by(model, HF_METHOD_SIMULATE, options);
  hf_assert_near(simulated->measures[HF_MEASURE_UNRELIABILITY].value, certain.value, 0.04);
}

/* Two copies on one power feed. */
static void test_single_point_of_failure(void)
{
  g_autoptr(HfModel) model = network_new(4, 1);
  for (guint middle = 1; middle <= 2; middle++) {
    network_link(model, 0, middle, 1);
    network_link(model, middle, 3, 1);
  }
  network_join_ends(model);
  network_risk(model, (guint[]){1, 4}, 2, 0.5);
  HfKey feed = network_risk(model, (guint[]){1, 2}, 2, 0.75)->base.key;
  g_autoptr(GArray) keys = hf_program_weak_points(model);
  g_assert_cmpuint(keys->len, ==, 1);
  g_assert_cmpuint(g_array_index(keys, HfKey, 0), ==, feed);
  hf_assert_near(solve(model, HF_RISKS_CHEAPEST, NULL).down, 0.25, 1e-15);
}

/* Only risks fail, each with a few nodes and links anywhere. The program is on two nodes. */
static HfModel *grid_with_scattered_risks(guint32 seed)
{
  g_autoptr(GRand) rand = g_rand_new_with_seed(seed);
  HfModel *model = network_grid(6, 1, 1);
  const guint n_elements = hf_event_count(model);
  for (guint item = 0; item < 3; item++) {
    HfKey nodes[2];
    for (guint i = 0; i < 2; i++)
      nodes[i] = hf_event_at(model, 18 * i + g_rand_int_range(rand, 0, 18)).key;
    hf_item_add(model, item < 2 ? HF_TAG_FILE : HF_TAG_PROGRAM, nodes, 2);
  }
  for (guint risk = 0; risk < 50; risk++) {
    guint members[3];
    for (guint i = 0; i < 3; i++)
      members[i] = n_elements / 3 * i + g_rand_int_range(rand, 0, n_elements / 3);
    network_risk(model, members, 3, 1 - 1e-5 * g_rand_double(rand));
  }
  return model;
}

/* Failures so rare are drawn only through the cuts that the search has found. The truth is the sum
 * over the sets of one or two risks that cut, to 0.1%. */
static void test_scattered_risks(void)
{
  for (guint32 seed = 34; seed < 37; seed++) {
    g_autoptr(HfModel) model = grid_with_scattered_risks(seed);
    HfOptions options = hf_options_default();
    options.samples = 10000;
    options.cut_sets = 1000;
    options.cut_order = 2;
    g_autoptr(HfResult) result = analyze_by(model, HF_METHOD_SIMULATE, options);
    g_autoptr(HfCutList) list = hf_cut_list_new(model, &options, NULL);
    double sum = 0;
    for (guint i = 0; i < list->cuts->len; i++)
      sum += ((const HfListedCut *)list->cuts->pdata[i])->probability;
    hf_assert_near(result->measures[HF_MEASURE_UNRELIABILITY].value, sum, 0.04);
  }
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  g_test_add_func("/program/risks/chain-of-ducts", test_chain_of_ducts);
  g_test_add_func("/program/risks/long-states", test_long_states);
  g_test_add_func("/program/risks/dense", test_dense);
  g_test_add_func("/program/risks/likeliest-unions", test_likeliest_unions);
  g_test_add_func("/program/risks/many-rare-risks", test_many_rare_risks);
  g_test_add_func("/program/risks/single-point-of-failure", test_single_point_of_failure);
  g_test_add_func("/program/risks/scattered", test_scattered_risks);
  return g_test_run();
}
