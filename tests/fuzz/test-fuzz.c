/* A quick round of seeded mutations, for builds without libFuzzer. */
#include "fuzz/targets.h"

#include "support/support.h"

#define ROUNDS 800
#define LONGEST_SEED 8000

static void mutate(GString *text, GBytes *other, GRand *random)
{
  static const char *const pieces[] = {"\"", "\n", "\\", "{", "}", "[",     "]",    "<",      ",",
                                       ";",  "-",  "0",  "9", " ", "1e308", "\xff", "1e-320", "ü"};
  gsize at = g_rand_int_range(random, 0, text->len + 1), size = g_bytes_get_size(other);
  gsize length = g_rand_int_range(random, 1, 40), from = g_rand_int_range(random, 0, size);

  switch (g_rand_int_range(random, 0, 4)) {
  case 0:
    g_string_erase(text, at, MIN(length / 4 + 1, text->len - at));
    break;
  case 1:
    g_string_insert(text, at, pieces[g_rand_int_range(random, 0, G_N_ELEMENTS(pieces))]);
    break;
  case 2:
    g_string_insert_len(text, at, (const char *)g_bytes_get_data(other, NULL) + from,
                        MIN(length, size - from));
    break;
  default:
    g_string_overwrite_len(text, at, &(char){g_rand_int_range(random, ' ', '~')}, 1);
  }
}

static void test_target(gconstpointer data)
{
  const HfFuzzTarget *target = data;
  g_autoptr(GPtrArray) seeds = hf_fuzz_seeds(target);
  g_autoptr(GRand) random = g_rand_new_with_seed(1);

  g_assert_cmpuint(seeds->len, >, 0);
  for (guint round = 0; round < ROUNDS; round++) {
    GBytes *seed = seeds->pdata[round % seeds->len];
    if (g_bytes_get_size(seed) > LONGEST_SEED && round >= seeds->len)
      continue;

    GString *text = g_string_new_len(g_bytes_get_data(seed, NULL), g_bytes_get_size(seed));
    /* Each seed runs once as it is, since some are past findings. */
    for (int n = round < seeds->len ? 0 : g_rand_int_range(random, 1, 4); n > 0; n--)
      mutate(text, seeds->pdata[g_rand_int_range(random, 0, seeds->len)], random);
    g_autoptr(GBytes) input = g_string_free_to_bytes(text);
    target->run(target, input);
  }
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  for (const HfFuzzTarget *target = hf_fuzz_targets; target->name; target++) {
    g_autofree char *name = g_strconcat("/fuzz/", target->name, NULL);
    g_test_add_data_func(name, target, test_target);
  }
  return g_test_run();
}
