#include <math.h>

#include "engine/options.h"
#include "model/kind.h"
#include "support/support.h"

static const HfOption *find(const char *name)
{
  for (guint i = 0; i < hf_n_options; i++)
    if (g_str_equal(hf_option_table[i].name, name))
      return &hf_option_table[i];
  g_assert_not_reached();
}

static void test_defaults(void)
{
  const HfOptions options = hf_options_default();
  g_assert_cmpint(options.method, ==, HF_METHOD_AUTO);
  g_assert_true(isnan(options.time_limit));
  g_assert_cmpuint(options.seed, ==, 1);
  g_assert_cmpint(options.k, ==, -1);
  g_assert_cmpuint(options.memory_cap, ==, 1U << 30);
  g_assert_false(options.strategy || options.samples || options.threads || options.importance ||
                 options.realized_path || options.at || options.n_at);
}

static void test_each_reaches_its_member(void)
{
  g_autoptr(HfModel) model = hf_model_new_starter(HF_KIND_REPLICATED);
  const HfElement *strategy = hf_model_at(model, HF_TAG_STRATEGY, 0);
  const char *const given[][2] = {{"importance", ""},
                                  {"strategy", strategy->id},
                                  {"method", "bounds"},
                                  {"samples", "1e10"},
                                  {"seed", "18446744073709551615"},
                                  {"time-limit", "1,500"},
                                  {"k", "0"},
                                  {"threads", "3"},
                                  {"memory", "2"},
                                  {"at", "1,2.5"}};
  g_autoptr(GPtrArray) lists = g_ptr_array_new_with_free_func(g_free);
  const HfOptions usual = hf_options_default();
  HfOptions options = usual;

  for (guint i = 0; i < G_N_ELEMENTS(given); i++) {
    const HfOptions before = options;
    g_assert_true(hf_option_parse(find(given[i][0]), given[i][1], HF_DECIMAL_COMMA, model, lists,
                                  &options, NULL));
    g_assert_false(hf_options_agree(&options, &before));
  }
  g_assert_true(options.importance);
  g_assert_cmpuint(options.strategy, ==, strategy->key);
  g_assert_cmpint(options.method, ==, HF_METHOD_BOUNDS);
  g_assert_cmpuint(options.samples, ==, 10000000000);
  g_assert_cmpuint(options.seed, ==, G_MAXUINT64);
  g_assert_cmpfloat(options.time_limit, ==, 1.5);
  g_assert_cmpint(options.k, ==, 0);
  g_assert_cmpuint(options.threads, ==, 3);
  g_assert_cmpuint(options.memory_cap, ==, 2 << 20);
  g_assert_cmpuint(options.n_at, ==, 2);
  g_assert_cmpfloat(options.at[1], ==, 2.5);

  for (guint i = 0; i < hf_n_options; i++)
    hf_option_reset(&hf_option_table[i], &options);
  g_assert_true(hf_options_agree(&options, &usual));
}

static void test_bad_value_changes_nothing(void)
{
  g_autoptr(HfModel) model = hf_model_new_starter(HF_KIND_REPLICATED);
  const char *const given[][3] = {
      {"method", "guess", "not one of auto, exact, bounds, simulate, paper"},
      {"strategy", hf_model_at(model, HF_TAG_TASK, 0)->id, "there is no strategy"},
      {"time-limit", "-1", "-1 is below 0"},
      {"samples", "2.5", "not a whole number"},
      {"threads", "1025", "not between 1 and 1024"},
      {"k", "2147483648", "not between 0 and 2147483647"},
      {"at", "1,-2", "-2 is below 0"}};
  g_autoptr(GPtrArray) lists = g_ptr_array_new_with_free_func(g_free);
  const HfOptions usual = hf_options_default();

  for (guint i = 0; i < G_N_ELEMENTS(given); i++) {
    g_autoptr(GError) error = NULL;
    HfOptions options = usual;
    g_assert_false(hf_option_parse(find(given[i][0]), given[i][1], HF_DECIMAL_POINT, model, lists,
                                   &options, &error));
    g_assert_nonnull(strstr(error->message, given[i][2]));
    g_assert_true(hf_options_agree(&options, &usual));
  }
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  g_test_add_func("/options/defaults", test_defaults);
  g_test_add_func("/options/each-reaches-its-member", test_each_reaches_its_member);
  g_test_add_func("/options/bad-value-changes-nothing", test_bad_value_changes_nothing);
  return g_test_run();
}
