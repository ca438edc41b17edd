#include "small-models.h"

#include "model/edit.h"
#include "model/graph.h"

#define SWITCHES 2

HfKey small_model_add_node(HfModel *model, HfRole role, double rate, HfKey parent, double link_rate)
{
  const HfKey key = hf_model_add_named(model, HF_TAG_NODE, NULL)->key;
  hf_model_edit_node(model, key)->role = role;
  hf_model_edit_node(model, key)->failure_rate = rate;
  if (parent != HF_NO_KEY) {
    HfLink *link = hf_model_edit_link(model, hf_model_add_named(model, HF_TAG_LINK, NULL)->key);
    link->from = parent;
    link->to = key;
    link->failure_rate = link_rate;
  }
  return key;
}

static void add_network(HfModel *model, GRand *rand, guint seed, guint n_servers, double rate)
{
  const gboolean alike = seed % 4 == 1;
  HfKey hubs[1 + SWITCHES];
  for (gint i = 0; i <= SWITCHES; i++)
    hubs[i] = small_model_add_node(model, i ? HF_ROLE_SWITCH : HF_ROLE_CONTROL,
                                   rate * g_rand_double(rand) / 4,
                                   i ? hubs[g_rand_int_range(rand, 0, i)] : HF_NO_KEY, rate / 5);
  for (guint i = 0; i < n_servers; i++) {
    const HfKey key =
        small_model_add_node(model, HF_ROLE_SERVER, alike ? rate : 2 * rate * g_rand_double(rand),
                             hubs[g_rand_int_range(rand, alike, 1 + SWITCHES)], rate / 10);
    HfNode *server = hf_model_edit_node(model, key);
    server->speed = alike ? 2 : g_rand_int_range(rand, 2, 7) / 2.0;
    if (seed % 5 < 2)
      server->cores = alike ? 2 : g_rand_int_range(rand, 2, 4);
    if (seed % 10 == 0 && i == 0)
      server->utilization = 0.9;
  }
}

HfModel *small_model_new(guint seed, guint n_tasks, guint n_servers)
{
  static const double rates[] = {2e-3, 3e-2, 1e-13};
  const double rate = rates[seed % G_N_ELEMENTS(rates)];
  g_autoptr(GRand) rand = g_rand_new_with_seed(seed);
  HfModel *model = hf_model_new(HF_KIND_REPLICATED);
  add_network(model, rand, seed, n_servers, rate);
  for (guint i = 0; i < n_tasks; i++) {
    const HfKey key = hf_model_add_named(model, HF_TAG_TASK, NULL)->key;
    hf_model_edit_task(model, key)->work = g_rand_int_range(rand, i == 0, 20);
    hf_model_edit_task(model, key)->failure_rate = rate * g_rand_double(rand);
    for (guint j = i > 4 ? i - 4 : 0; j < i; j++)
      if (g_rand_boolean(rand)) {
        HfDependency *dependency = hf_model_add_dependency(model, HF_NO_KEY);
        dependency->from = hf_model_at(model, HF_TAG_TASK, j)->key;
        dependency->to = key;
      }
  }
  hf_model_edit_root(model, hf_model_first(model, HF_TAG_ROOT))->deadline =
      hf_workflow_critical_path(model) / 2;
  return model;
}
