#include "model/kind.h"
#include "support/support.h"

static void test_problems(void)
{
  static const struct {
    const char *children, *words;
  } cases[] = {
      {"<version id='V' work='1' reliability='1'/><voter needed='1'/>", "no unit"},
      {"<unit id='U' speed='1' availability='1'/><voter needed='1'/>", "no version"},
      {"<unit id='U' speed='1' availability='1'/><version id='V' work='1' reliability='1'/>"
       "<voter needed='2'/>",
       "“needed” is 2"},
  };
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *xml =
        g_strdup_printf("<holdfast version='1' kind='n-version'>%s</holdfast>", cases[i].children);
    g_autoptr(HfModel) model = hf_test_parse(xml);
    g_autoptr(GArray) problems = hf_model_problems(model);
    g_assert_cmpuint(problems->len, ==, 1);
    hf_assert_contains(g_array_index(problems, HfProblem, 0).message, cases[i].words);
    hf_test_assert_round_trip(model);
  }
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  g_test_add_func("/nversion/problems", test_problems);
  return g_test_run();
}
