/* Taking elements down: what is lost, and the answer. */
#include "engine/cuts/outages.h"
#include "engine/engine.h"
#include "model/edit.h"

#define N_SEEDS 25

/* So high a rate that nothing is left of it by the time at which anything counts. */
static HfModel *with_doomed(const HfModel *model, const GArray *keys)
{
  HfModel *doomed = hf_model_copy(model);
  for (guint i = 0; i < keys->len; i++) {
    const HfKey key = g_array_index(keys, HfKey, i);
    const HfTag tag = hf_key_tag(key);
    g_assert_true(hf_model_set_number(doomed, key, hf_property_find(tag, "shape"), 1, NULL));
    g_assert_true(
        hf_model_set_number(doomed, key, hf_property_find(tag, "failure-rate"), 40, NULL));
  }
  return doomed;
}

static void test_against_doomed(gconstpointer kind)
{
  guint n_fatal = 0;

  for (guint32 seed = 0; seed < N_SEEDS; seed++) {
    g_autoptr(HfModel) model = outage_model(*(const HfKind *)kind, seed);
    g_autoptr(GArray) elements = outage_elements(model);
    g_autoptr(GArray) down = g_array_new(FALSE, FALSE, sizeof(HfKey));
    const guint32 set = 1U << seed % elements->len | 1U << (elements->len - 1 - seed % 3);
    for (guint i = 0; i < elements->len; i++)
      g_array_append_vals(down, &g_array_index(elements, HfKey, i), set >> i & 1);

    g_autoptr(HfLosses) losses =
        hf_find_losses(model, HF_NO_KEY, (const HfKey *)down->data, down->len);
    g_assert_cmpint(losses->fatal, ==, !outage_works(model, elements, set));
    n_fatal += losses->fatal;

    HfOptions options = hf_options_default();
    options.threads = 1;
    options.time_limit = 60;
    options.samples = 2000;
    g_autoptr(HfModel) doomed = with_doomed(model, down);
    g_autoptr(HfResult) wanted = hf_analyze(doomed, &options, NULL, NULL);
    options.down = (const HfKey *)down->data;
    options.n_down = down->len;
    options.importance = TRUE;
    g_autoptr(HfResult) result = hf_analyze(model, &options, NULL, NULL);
    const HfMeasure a = wanted->measures[HF_MEASURE_RELIABILITY];
    const HfMeasure b = result->measures[HF_MEASURE_RELIABILITY];
    g_assert_cmpfloat_with_epsilon(a.value, b.value, 1e-12 + (a.high - a.low) + (b.high - b.low));
    g_assert_cmpint(b.high == 0, ==, losses->fatal);
    for (guint i = 0; i < result->importance->len; i++)
      g_assert_false(
          hf_losses_is_down(losses, g_array_index(result->importance, HfImportance, i).key));
  }
  g_assert_cmpuint(n_fatal, >, 0);
  g_assert_cmpuint(n_fatal, <, N_SEEDS);
}

static void assert_keys(const HfModel *model, const GArray *keys, const char *wanted)
{
  g_autoptr(GString) ids = g_string_new(NULL);
  for (guint i = 0; i < keys->len; i++) {
    const char *id = hf_model_get(model, g_array_index(keys, HfKey, i))->id;
    g_string_append_printf(ids, "%s%s", i > 0 ? " " : "", id ? id : "copy");
  }
  g_assert_cmpstr(ids->str, ==, wanted);
}

static void test_losses(void)
{
  g_autoptr(HfModel) model = hf_test_example("shared-power-feed");
  const HfKey rack = hf_test_key(model, "rack-1"), feed = hf_test_key(model, "feed-A");
  g_autoptr(HfLosses) of_rack = hf_find_losses(model, HF_NO_KEY, &rack, 1);
  g_autoptr(HfLosses) of_feed = hf_find_losses(model, HF_NO_KEY, &feed, 1);
  g_autoptr(HfLosses) apart = hf_find_losses(model, hf_test_key(model, "two-feeds"), &feed, 1);

  assert_keys(model, of_rack->cut_off, "S1 S2");
  assert_keys(model, of_rack->lost, "copy");
  assert_keys(model, of_feed->down, "S1 S3 feed-A");
  assert_keys(model, of_feed->lost, "backup copy copy");
  g_assert_true(of_feed->fatal);
  g_assert_false(of_rack->fatal || apart->fatal);
}

static void test_versions(void)
{
  g_autoptr(HfModel) model = hf_test_parse(
      "<holdfast version='2' kind='n-version'><unit id='U' speed='1' availability='0.9'/>"
      "<version id='A' work='1' reliability='0.8'/><version id='B' work='2' reliability='0.7'/>"
      "<version id='C' work='3' reliability='0.6'/><voter needed='2'/>"
      "<risk id='library' members='A' reliability='0.5'/></holdfast>");
  const HfKey down[] = {hf_test_key(model, "library"), hf_test_key(model, "B")};
  HfOptions options = hf_options_default();

  options.down = down;
  options.n_down = 1;
  g_autoptr(HfResult) result = hf_analyze(model, &options, NULL, NULL);
  g_autoptr(HfLosses) one = hf_find_losses(model, HF_NO_KEY, down, 1);
  g_autoptr(HfLosses) two = hf_find_losses(model, HF_NO_KEY, down, 2);
  hf_assert_near(result->measures[HF_MEASURE_RELIABILITY].value, 0.9 * 0.7 * 0.6, 1e-12);
  g_assert_false(one->fatal);
  g_assert_true(two->fatal);
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  for (guint i = 0; i < N_OUTAGE_KINDS; i++) {
    g_autofree char *path = g_strconcat("/what-if/", hf_kind_info(outage_kinds[i])->name, NULL);
    g_test_add_data_func(path, &outage_kinds[i], test_against_doomed);
  }
  g_test_add_func("/what-if/losses", test_losses);
  g_test_add_func("/what-if/versions", test_versions);
  return g_test_run();
}
