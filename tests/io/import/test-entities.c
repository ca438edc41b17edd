#include "io/import/entities.h"
#include "support/support.h"

static void assert_decodes(const char *given, const char *wanted)
{
  g_autofree char *text = g_strdup(given);
  hf_decode_entities(text);
  g_assert_cmpstr(text, ==, wanted);
}

static void test_names(void)
{
  assert_decodes("K&ouml;ln &Ouml; &ouml;", "Köln Ö ö");
  assert_decodes("&lt;&gt;&quot;&apos;&amp;", "<>\"'&");
  assert_decodes("&nbsp;&euro;&thetasym;&frac12;&notin;", "\u00a0€ϑ½∉");
  assert_decodes("&amp;lt;", "&lt;");
}

static void test_numbers(void)
{
  assert_decodes("&#228;&#xE4;&#X1F600;", "ää😀");
}

static void test_other_text_stays(void)
{
  /* In HTML 5, &nGt; is two characters, which take more bytes than the reference. */
  static const char *const texts[] = {"R&D",  "&;",       "&ouml",      "&nosuch;",
                                      "&a#;", "&notes;",  "&amp#1;",    "&nGt;",
                                      "&#0;", "&#xD800;", "&#x110000;", "&averyverylongname;"};
  for (guint i = 0; i < G_N_ELEMENTS(texts); i++)
    assert_decodes(texts[i], texts[i]);
}

static void test_more_names_than_are_remembered(void)
{
  for (guint i = 0; i < 5000; i++) {
    g_autofree char *given = g_strdup_printf("&x%u;&auml;", i);
    g_autofree char *wanted = g_strdup_printf("&x%u;ä", i);
    assert_decodes(given, wanted);
  }
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  g_test_add_func("/entities/names", test_names);
  g_test_add_func("/entities/numbers", test_numbers);
  g_test_add_func("/entities/other-text-stays", test_other_text_stays);
  g_test_add_func("/entities/more-names-than-are-remembered", test_more_names_than_are_remembered);
  return g_test_run();
}
