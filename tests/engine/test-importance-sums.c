#include "engine/events.h"
#include "engine/importance-sums.h"
#include "support/support.h"

/* Each event's importance is a power of two, so that a sum tells which are in it. */
static void check_sums(HfSumBy by, const char *wanted)
{
  g_autoptr(HfModel) model = hf_test_parse(
      "<holdfast version='2' kind='replicated-task'><network><node id='CN' role='control'/>"
      "<node id='R' role='switch'/><node id='A' role='server'/><node id='B' role='server'/>"
      "<link id='up' from='CN' to='R'/><link id='a' from='R' to='A'/>"
      "<link id='b' from='R' to='B'/></network><workflow><task id='T' work='1'/></workflow>"
      "<risk id='feed' members='A B'/><risk id='duct' members='up B'/></holdfast>");
  const double values[] = {1, 2, 4, 8, 16, 32, 64, 128, 256, 512};
  g_autoptr(GArray) importance = hf_event_ranking_exact(model, values, G_N_ELEMENTS(values));
  g_autoptr(GArray) sums = hf_importance_sums(model, importance, by);
  g_autoptr(GString) text = g_string_new(NULL);

  for (guint i = 0; i < sums->len; i++) {
    const HfImportanceSum *sum = &g_array_index(sums, HfImportanceSum, i);
    g_string_append_printf(text, "%s=%.0f/%u ", sum->id ? sum->id : "rest", sum->value.value,
                           sum->keys->len);
  }
  g_assert_cmpstr(g_strchomp(text->str), ==, wanted);
}

static void test_sums(void)
{
  check_sums(HF_SUM_BY_TYPE, "risk=768/2 task=128/1 link=112/3 server=12/2 switch=2/1 control=1/1");
  check_sums(HF_SUM_BY_RACK, "rest=657/4 R=366/6");
  check_sums(HF_SUM_BY_RISK, "duct=536/3 feed=268/3 rest=227/5");
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  g_test_add_func("/importance/sums", test_sums);
  return g_test_run();
}
