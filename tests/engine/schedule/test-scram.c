/* SCRAM reads the exported fault tree, and must find the engine's unreliability. */
#include <string.h>

#include "engine/schedule/samples.h"
#include "io/schedule/open-psa.h"
#include "model/edit.h"

static double ask_scram(const char *scram, const HfModel *model)
{
  g_autofree char *path = hf_test_scratch_path("tree.xml");
  g_autofree char *tree = hf_open_psa_write(model);
  g_assert_true(g_file_set_contents(path, tree, -1, NULL));
  g_autoptr(GError) error = NULL;
  g_autoptr(GSubprocess) process =
      g_subprocess_new(G_SUBPROCESS_FLAGS_STDOUT_PIPE, &error, scram, "--bdd", "--probability",
                       "true", "--limit-order", "1", path, NULL);
  g_autofree char *report = NULL;
  g_subprocess_communicate_utf8(process, NULL, NULL, &report, NULL, &error);
  g_assert_no_error(error);
  g_assert_true(g_subprocess_get_successful(process));
  const char *top = strstr(report, "<sum-of-products name=\"schedule-fails\"");
  g_assert_nonnull(top);
  g_assert_true(g_strrstr(report, "<sum-of-products") == top);
  return g_ascii_strtod(strstr(top, " probability=\"") + strlen(" probability=\""), NULL);
}

static void test_agreement(void)
{
  g_autofree char *scram = g_find_program_in_path("scram");
  if (!scram) {
    g_test_skip("scram is not on the PATH");
    return;
  }
  for (guint32 seed = 0; seed < 32; seed++) {
    g_autoptr(HfModel) model =
        seed < 16 ? sample_small(seed * 5 + 2)
                  : sample_schedule(seed, (Shape){14, 5, 2, seed & 1, seed >> 1 & 1, seed & 4,
                                                  seed >> 3 & 1, 0.01});
    hf_assign_text(&hf_model_edit(model, hf_model_first(model, HF_TAG_TASK))->id, "<a.b--&\"é>");
    hf_assert_near(ask_scram(scram, model), exact_unreliability(model), 1e-5);
  }
  for (guint32 seed = 0; seed < 16; seed++) {
    g_autoptr(HfModel) model = sample_schedule(
        seed, (Shape){9, 5, 2, seed & 1, seed >> 1 & 1, seed & 4, seed >> 3 & 1, 0.01});
    sample_add_risks(model, seed, 1 + seed % 3, 0.003);
    hf_assert_near(ask_scram(scram, model), exact_unreliability(model), 1e-5);
  }
  g_autoptr(HfModel) starter = hf_model_new_starter(HF_KIND_SCHEDULE);
  hf_assert_near(ask_scram(scram, starter), exact_unreliability(starter), 1e-5);
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  g_test_add_func("/schedule/scram/agreement", test_agreement);
  return g_test_run();
}
