#include "io/format.h"
#include "model/edit.h"
#include "model/error.h"
#include "model/kind.h"
#include "model/schema.h"
#include "model/server/curve.h"
#include "model/server/editing.h"
#include "model/server/markov.h"
#include "model/units.h"
#include "support/server.h"
#include "support/support.h"

static void assert_sound(const HfModel *model)
{
  g_autoptr(GArray) problems = hf_model_problems(model);
  g_assert_cmpstr(problems->len > 0 ? g_array_index(problems, HfProblem, 0).message : NULL, ==,
                  NULL);
  hf_test_assert_round_trip(model);
}

static void test_any_shape_to_any(void)
{
  static const HfTag slots[] = {HF_TAG_BASELINE_HAZARD, HF_TAG_ARRIVAL_RATE, HF_TAG_DEPENDENCE};
  static const char *const levels[] = {"0", "0.3", "1"};
  for (guint i = 0; i < 9; i++) {
    HfTag slot = slots[i % 3];
    g_autofree char *curve = g_strdup_printf("<constant value='%s'/>", levels[i / 3]);
    for (HfTag from = HF_TAG_ROOT; from < HF_N_TAGS; from++) {
      for (HfTag to = HF_TAG_ROOT; hf_tag_allows_parent(from, slot) && to < HF_N_TAGS; to++) {
        if (to == from || !hf_tag_allows_parent(to, slot))
          continue;
        g_autoptr(HfModel) model = hf_test_server(
            (HfTestServer){.baseline = curve, .arrivals = curve, .dependence = curve});
        hf_server_set_shape(model, slot, from);
        hf_server_set_shape(model, slot, to);
        g_assert_cmpint(hf_key_tag(hf_server_part(model, slot)->key), ==, to);
        assert_sound(model);
      }
    }
  }
}

static void test_chain_and_process_keep_their_law(void)
{
  static const HfTag shapes[] = {HF_TAG_MARKOV_PROCESS, HF_TAG_MARKOV_CHAIN};
  g_autoptr(HfModel) model = hf_test_example("traylor-chain");
  for (guint i = 0; i < G_N_ELEMENTS(shapes); i++) {
    hf_server_set_shape(model, HF_TAG_DEPENDENCE, shapes[i]);
    g_autoptr(HfMarkov) markov = hf_markov_new(model, hf_server_part(model, HF_TAG_DEPENDENCE));
    g_assert_cmpuint(markov->n_states, ==, 3);
    hf_assert_near(markov->stationary[2], 0.5, 1e-12);
    assert_sound(model);
  }
}

static void test_laws_keep_mean_and_place(void)
{
  g_autoptr(HfModel) model = hf_test_server(
      (HfTestServer){.service = "<exponential mean='3'/><weibull shape='2' scale='7'/>"});
  hf_server_set_family(model, hf_server_part(model, HF_TAG_SERVICE)->key, HF_TAG_GAMMA);
  const HfGamma *first = hf_as_gamma(hf_server_part(model, HF_TAG_SERVICE));
  g_assert_nonnull(first);
  hf_assert_near(first->shape * first->scale, 3.0, 1e-2);
  g_assert_cmpuint(hf_model_count(model, HF_TAG_WEIBULL), ==, 1);
  g_assert_cmpfloat(hf_model_weibull_at(model, 0)->scale, ==, 7);
  assert_sound(model);
}

static void test_states(void)
{
  static const char *const names[] = {"traylor-chain", "traylor-five-states"};
  for (guint i = 0; i < G_N_ELEMENTS(names); i++) {
    g_autoptr(HfModel) model = hf_test_example(names[i]);
    g_autoptr(GError) error = NULL;
    guint n = hf_model_count(model, HF_TAG_STATE);

    hf_server_add_state(model);
    assert_sound(model);
    hf_server_remove_state(model, hf_test_key(model, "state[2]"));
    g_assert_cmpuint(hf_model_count(model, HF_TAG_STATE), ==, n);
    assert_sound(model);

    HfKey first = hf_test_key(model, "state[1]");
    g_assert_true(hf_server_set_transition(model, first, 1, 0.9, NULL));
    g_assert_cmpfloat(hf_model_state_at(model, 0)->row->items[0], ==, i == 0 ? 0.1 : -2.9);
    g_assert_false(hf_server_set_transition(model, first, 1, -1, &error));
    g_assert_error(error, HF_ERROR, HF_ERROR_INVALID);
    assert_sound(model);
  }
}

static HfAxis *add_axis(HfModel *model, HfKey varied, const char *attribute)
{
  HfKey sweep = hf_model_add_named(model, HF_TAG_SWEEP, NULL)->key;
  HfAxis *axis = hf_model_add_axis(model, sweep);
  axis->element = varied;
  hf_assign_text(&axis->attribute, attribute);
  return axis;
}

/* The baseline hazard is edited last, but is saved first. */
static void test_saved_sweep_keeps_its_curve(void)
{
  g_autoptr(HfModel) model = hf_model_new_starter(HF_KIND_SERVER);
  hf_server_set_shape(model, HF_TAG_ARRIVAL_RATE, HF_TAG_TABLE);
  hf_server_set_shape(model, HF_TAG_BASELINE_HAZARD, HF_TAG_TABLE);
  for (guint i = 0; i < hf_model_count(model, HF_TAG_POINT); i++)
    add_axis(model, hf_model_at(model, HF_TAG_POINT, i)->key, "value");

  g_autoptr(GBytes) saved = hf_format_write(model);
  g_autoptr(HfModel) opened = hf_format_read(saved, "m", NULL, NULL, NULL);
  g_assert_cmpuint(hf_model_count(opened, HF_TAG_AXIS), ==, 10);
  for (guint i = 0; i < hf_model_count(opened, HF_TAG_AXIS); i++) {
    const HfPoint *point = hf_model_get_point(opened, hf_model_axis_at(opened, i)->element);
    g_assert_cmpfloat(point->time, ==, hf_model_point_at(model, i)->time);
    g_assert_cmpfloat(point->value, ==, hf_model_point_at(model, i)->value);
  }
}

/* A hazard of 7200 t per hour, with t in hours, is 2 t per minute with t in minutes. */
static void test_swept_factor_follows_the_unit(void)
{
  g_autoptr(HfModel) model = hf_model_new_starter(HF_KIND_SERVER);
  hf_server_set_shape(model, HF_TAG_BASELINE_HAZARD, HF_TAG_POWER);
  add_axis(model, hf_model_first(model, HF_TAG_POWER), "factor")->to = 7200;
  g_assert_true(hf_model_convert_time(model, HF_MINUTES, NULL));
  hf_assert_near(hf_model_axis_at(model, 0)->to, 2.0, 1e-12);
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  g_test_add_func("/server/editing/any-shape-to-any", test_any_shape_to_any);
  g_test_add_func("/server/editing/markov-law", test_chain_and_process_keep_their_law);
  g_test_add_func("/server/editing/laws", test_laws_keep_mean_and_place);
  g_test_add_func("/server/editing/states", test_states);
  g_test_add_func("/server/editing/saved-sweep", test_saved_sweep_keeps_its_curve);
  g_test_add_func("/server/editing/swept-factor", test_swept_factor_follows_the_unit);
  return g_test_run();
}
