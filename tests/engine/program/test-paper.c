/* The numbers of Ke and Wang. */
#include "engine/program/enf.h"
#include "model/edit.h"
#include "networks.h"
#include "support/support.h"

static void test_four_nodes(void)
{
  g_autoptr(HfModel) model = hf_test_example("ke-wang-four-nodes");
  const HfMethod methods[] = {HF_METHOD_EXACT, HF_METHOD_BOUNDS, HF_METHOD_PAPER};
  for (guint i = 0; i < G_N_ELEMENTS(methods); i++) {
    g_autoptr(HfResult) result = analyze_by(model, methods[i], hf_options_default());
    g_assert_cmpint(result->method, ==, methods[i]);
    g_assert_cmpfloat_with_epsilon(result->measures[HF_MEASURE_RELIABILITY].value, 0.77773, 5e-6);
  }
}

static const HfBranch *find_child(const GArray *tree, const HfBranch *parent, HfKey link)
{
  for (guint i = 1; i < tree->len; i++) {
    const HfBranch *branch = &g_array_index(tree, HfBranch, i);
    if (&g_array_index(tree, HfBranch, branch->parent) == parent && branch->link == link)
      return branch;
  }
  g_assert_not_reached();
}

/* Section 2 on Fig. 1, and section 3 on Fig. 2. */
static void test_event_tree(void)
{
  g_autoptr(HfModel) model = hf_test_example("ke-wang-four-nodes");
  g_autoptr(GArray) tree = g_array_new(FALSE, FALSE, sizeof(HfBranch));
  HfEnfResult enf;
  g_assert_true(hf_enf(model, NAN, 1000, &(HfBudget){.deadline = INFINITY}, &enf, tree, NULL));
  g_assert_cmpuint(tree->len, ==, enf.subnetworks);
  hf_assert_near(enf.mandatory, 0.81, 1e-12);
  g_assert_cmpfloat_with_epsilon(enf.chance.up / enf.mandatory, 0.96016, 1e-5);

  const HfBranch *whole = &g_array_index(tree, HfBranch, 0);
  hf_assert_near(find_child(tree, whole, hf_test_key(model, "X4"))->probability,
                 0.1 * (1 - 0.81) * 0.81, 1e-12);
  const HfBranch *third = find_child(tree, whole, hf_test_key(model, "X3"));
  g_assert_cmpint(find_child(tree, third, hf_test_key(model, "X2"))->end, ==, HF_BRANCH_RUNS);
  g_assert_cmpint(find_child(tree, third, hf_test_key(model, "X4"))->end, ==, HF_BRANCH_FAILS);
  const HfBranch *last = find_child(tree, third, hf_test_key(model, "X5"));
  g_assert_cmpint(last->end, ==, HF_BRANCH_FAILS);
  /* Note 4: with X4 cut, N8 is alive with 0.47368. */
  hf_assert_near(last->probability, third->probability * 0.1 * 0.19 * 0.9 * 0.47368, 2e-5);
}

/* A ring whose first nodes are fully connected, with the needed files of Table 1. */
static HfModel *benchmark_network(guint n_nodes, guint n_connected)
{
  HfModel *model = network_new(n_nodes, 0.9);
  for (guint from = 0; from < n_nodes; from++)
    for (guint to = from + 1; to < n_nodes; to++)
      if (to < n_connected || to == from + 1 || to - from == n_nodes - 1)
        network_link(model, from, to, 0.9);
  for (guint i = 0; i < 5; i++)
    hf_model_add_named(model, HF_TAG_FILE, "F");
  hf_model_add_named(model, HF_TAG_PROGRAM, "P");
  hf_test_set(model, n_nodes == 10 ? "F1.nodes=N1 N7 N8 N10" : "F1.nodes=N1 N7 N8");
  hf_test_set(model, n_nodes == 10 ? "F3.nodes=N1 N2 N3 N9" : "F3.nodes=N1 N2 N3");
  hf_test_set(model, "F5.nodes=N3 N4 N5");
  hf_test_set(model, "P1.nodes=N1");
  hf_test_set(model, "P1.needs=F1 F3 F5");
  return model;
}

static void test_table_2(void)
{
  const struct {
    guint n_nodes, n_connected;
    double reliability;
  } rows[] = {{8, 4, 0.891551},  {10, 4, 0.889355}, {8, 6, 0.898896},  {8, 7, 0.899061},
              {10, 7, 0.899057}, {8, 8, 0.899090},  {10, 8, 0.899092}, {10, 9, 0.899099}};
  for (guint i = 0; i < G_N_ELEMENTS(rows); i++) {
    g_autoptr(HfModel) model = benchmark_network(rows[i].n_nodes, rows[i].n_connected);
    g_autoptr(HfResult) exact = analyze_by(model, HF_METHOD_EXACT, hf_options_default());
    g_autoptr(HfResult) paper = analyze_by(model, HF_METHOD_PAPER, hf_options_default());
    double reliability = exact->measures[HF_MEASURE_RELIABILITY].value;
    g_assert_cmpfloat_with_epsilon(reliability, rows[i].reliability, 5e-7);
    hf_assert_near(paper->measures[HF_MEASURE_RELIABILITY].value, reliability, 1e-12);
    g_test_message("G(%u, %u): %" G_GUINT64_FORMAT " subnetworks", rows[i].n_nodes,
                   rows[i].n_connected, (guint64)paper->facts[HF_FACT_SUBNETWORKS]);
  }
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  g_test_add_func("/program/paper/four-nodes", test_four_nodes);
  g_test_add_func("/program/paper/event-tree", test_event_tree);
  g_test_add_func("/program/paper/table-2", test_table_2);
  return g_test_run();
}
