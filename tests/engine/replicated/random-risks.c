#include "random-risks.h"

#include <math.h>

#include "engine/events.h"
#include "model/edit.h"
#include "model/risks.h"

void add_random_risks(HfModel *model, guint seed, guint count)
{
  g_autoptr(GRand) rand = g_rand_new_with_seed(seed + 1000);
  guint n_nodes = hf_model_count(model, HF_TAG_NODE), n_links = hf_model_count(model, HF_TAG_LINK);
  double rate = 0;

  for (guint i = 0; i < n_nodes; i++)
    rate += hf_model_node_at(model, i)->failure_rate / n_nodes;
  for (guint i = 0; i < count; i++) {
    g_autoptr(GArray) members = g_array_new(FALSE, FALSE, sizeof(HfKey));
    for (guint j = 0; j < n_nodes + n_links; j++) {
      gboolean server = j < n_nodes && hf_model_node_at(model, j)->role == HF_ROLE_SERVER;
      HfKey key = hf_event_at(model, j).key;
      if (g_rand_double(rand) < (server ? 0.4 : j == 0 ? 0.02 : 0.08))
        g_array_append_val(members, key);
    }
    HfKey risk = hf_risk_add(model, (const HfKey *)members->data, members->len);
    hf_model_edit_risk(model, risk)->failure_rate = rate * g_rand_double_range(rand, 0.3, 3);
  }
}

static void set(HfModel *model, HfKey key, const char *name, double value)
{
  g_assert_true(
      hf_model_set_number(model, key, hf_property_find(hf_key_tag(key), name), value, NULL));
}

void add_random_ageing(HfModel *model, guint seed, double time)
{
  static const double shapes[] = {1, 0.5, 0.8, 1.5, 3};
  g_autoptr(GRand) rand = g_rand_new_with_seed(seed + 2000);

  for (guint i = 0; i < hf_event_count(model); i++) {
    HfBasicEvent event = hf_event_at(model, i);
    double shape = shapes[g_rand_int_range(rand, 0, G_N_ELEMENTS(shapes))];
    double age = hf_key_tag(event.key) == HF_TAG_TASK || g_rand_boolean(rand)
                     ? 0
                     : time * g_rand_double_range(rand, 0.1, 5);
    double growth = pow(age + time, shape) - pow(age, shape);

    set(model, event.key, "failure-rate", pow(event.life.rate * time / growth, 1 / shape));
    set(model, event.key, "shape", shape);
    if (age > 0)
      set(model, event.key, "age", age);
  }
}
