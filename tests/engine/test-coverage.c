/* How often simulated intervals hold the truth, on families of models that are made to mislead. */
#include "hostile.h"
#include "support/support.h"

#define SAMPLES 10000

typedef struct {
  const char *name;
  Hostile (*make)(guint seed);
} Family;

static const Family families[] = {
    {"uneven-rates", hostile_uneven_rates},
    {"decoys", hostile_decoys},
    {"deep-cycles", hostile_deep_cycles},
    {"deep-racks", hostile_deep_racks},
    {"long-lives", hostile_long_lives},
    {"mesh", hostile_mesh},
    {"fabric", hostile_fabric},
    {"rare-success", hostile_rare_success},
    {"schedule", hostile_schedule},
    {"many-units", hostile_many_units},
    {"shared-spines", hostile_shared_spines},
};

/* The smaller of the reliability and the unreliability, over its true value. */
static HfMeasure estimate(Hostile hostile, guint64 samples, guint64 seed)
{
  g_autoptr(HfModel) model = hostile.model;
  HfOptions options = hf_options_default();
  options.method = HF_METHOD_SIMULATE;
  options.samples = samples;
  options.seed = seed;
  g_autoptr(HfResult) result = hf_analyze(model, &options, NULL, NULL);
  gboolean by_success = hostile.truth.up < hostile.truth.down;
  HfMeasure found =
      result->measures[by_success ? HF_MEASURE_RELIABILITY : HF_MEASURE_UNRELIABILITY];
  double truth = MIN(hostile.truth.up, hostile.truth.down);

  g_assert_cmpfloat(truth, <, 0.01);
  return (HfMeasure){found.value / truth, found.low / truth, found.high / truth};
}

/* Of 40 intervals, 38 should hold the truth, and fewer than 34 do once in 300 times. None may miss
 * by its own width, and nine in ten must be narrow, since a wide one covers for nothing. */
static void test_family(gconstpointer data)
{
  const Family *family = data;
  guint n = g_test_thorough() ? 400 : 40, covered = 0, narrow = 0;

  for (guint seed = 0; seed < n; seed++) {
    HfMeasure found = estimate(family->make(seed), SAMPLES, seed);
    covered += found.low <= 1 + 1e-9 && found.high >= 1 - 1e-9;
    narrow += found.high - found.low < 0.1;
    g_assert_cmpfloat(found.low, <, found.high);
    g_assert_cmpfloat(fabs(found.value - 1), <, 1.25 * (found.high - found.low));
  }
  g_test_message("%s: %u of %u cover, and %u are within 5%%", family->name, covered, n, narrow);
  g_assert_cmpuint(covered, >=, g_test_thorough() ? 366 : 34);
  g_assert_cmpuint(narrow, >=, n * 9 / 10);
}

/* The paths on which both programs run say little of the second alone, which has a second host. */
static void test_each_program(void)
{
  g_autoptr(HfModel) model = hf_test_parse(
      "<holdfast version='1' kind='distributed-program'><network><node id='A' role='server'/>"
      "<node id='B' role='server' reliability='1e-7'/><node id='C' role='server' "
      "reliability='1e-6'/>"
      "<node id='D' role='server'/><link id='a' from='A' to='B' reliability='1e-6'/>"
      "<link id='c' from='C' to='D' reliability='1e-6'/></network><file id='F' nodes='B D'/>"
      "<program id='P' nodes='A' needs='F'/><program id='Q' nodes='A C' needs='F'/></holdfast>");
  HfOptions options = hf_options_default();
  options.method = HF_METHOD_SIMULATE;
  options.samples = SAMPLES;
  for (options.seed = 0; options.seed < 10; options.seed++) {
    g_autoptr(HfResult) result = hf_analyze(model, &options, NULL, NULL);
    g_assert_cmpfloat(g_array_index(result->tables[HF_TABLE_PROGRAMS], HfRow, 1).value.high, >=,
                      1.1e-12);
  }
}

static void test_fat_tree(void)
{
  for (guint ports = 8; ports <= 16; ports += 8)
    for (gboolean all_racks = FALSE; all_racks <= TRUE; all_racks++) {
      HfMeasure found = estimate(hostile_fat_tree(ports, all_racks), SAMPLES, 1);
      g_assert_cmpfloat(found.high - found.low, <, 0.05);
      g_assert_cmpfloat(fabs(found.value - 1), <, found.high - found.low);
    }
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  for (guint i = 0; i < G_N_ELEMENTS(families); i++) {
    g_autofree char *path = g_strconcat("/coverage/", families[i].name, NULL);
    g_test_add_data_func(path, &families[i], test_family);
  }
  g_test_add_func("/coverage/each-program", test_each_program);
  g_test_add_func("/coverage/fat-tree", test_fat_tree);
  return g_test_run();
}
