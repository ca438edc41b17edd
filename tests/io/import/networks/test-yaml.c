#include "support/support.h"

#include "io/import/limits.h"
#include "io/import/yaml.h"

static void assert_tree(const char *yaml, const char *json)
{
  g_autoptr(GError) error = NULL;
  g_autoptr(JsonNode) got = hf_yaml_parse(yaml, "in", NULL, &error);
  g_autoptr(JsonNode) wanted = hf_json_parse(json, "in", NULL, NULL);

  g_assert_no_error(error);
  g_assert_true(json_node_equal(got, wanted));
}

static void assert_refused(const char *yaml, const char *message)
{
  g_autoptr(GError) error = NULL;

  g_assert_null(hf_yaml_parse(yaml, "in", NULL, &error));
  hf_assert_contains(error->message, message);
}

static void test_values(void)
{
  assert_tree("---\n- 007\n- ~\n- 'null'\n- a:\n- \"x\\0\"\n---\n",
              "[\"007\", null, \"null\", {\"a\": null}, \"x\\ufffd\"]");
}

static void test_merge_keys(void)
{
  assert_tree("- &p {a: 1, b: 1}\n- &q {b: 2, c: 2}\n- {a: 3, <<: [*p, *q]}\n",
              "[{\"a\": 1, \"b\": 1}, {\"b\": 2, \"c\": 2}, {\"a\": 3, \"b\": 1, \"c\": 2}]");
}

static void test_faults(void)
{
  assert_refused("a: 1\nb: 2\na: 3\n", "in:3: the key “a” is repeated");
  assert_refused("a: 1\n---\nb: 2\n", "more than one YAML document");
  assert_refused("a: 1\nb: &x [*x]\n", "in:2: “x” is referred to");
  assert_refused("a: 1\nb: \1\n", "in:2: this is not valid YAML");
  assert_refused("a:\n\t- 1\n", "in:2: this line is indented with a tab");
  assert_refused("[1]: 2\n", "a key was expected");
  assert_refused("<<: 1\n", "takes a mapping");
}

static void test_limits(void)
{
  g_autofree char *brackets = g_strnfill(100000, '[');
  g_autoptr(GString) doubling = g_string_new("- &a0 x\n");
  g_autoptr(GString) chain = g_string_new("- &a0 x\n");

  for (guint i = 0; i < HF_IMPORT_MAX_DEPTH; i++) {
    g_string_append_printf(doubling, "- &a%u [*a%u, *a%u]\n", i + 1, i, i);
    g_string_append_printf(chain, "- &a%u [*a%u]\n", i + 1, i);
  }
  assert_refused(brackets, "nested too deeply");
  assert_refused(chain->str, "nested too deeply");
  assert_refused(doubling->str, "aliases repeat too much");
}

static void test_cancel(void)
{
  g_autoptr(GCancellable) cancellable = g_cancellable_new();
  g_autoptr(GError) error = NULL;

  g_cancellable_cancel(cancellable);
  g_assert_null(hf_yaml_parse("a: 1", "in", cancellable, &error));
  g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  g_test_add_func("/import/yaml/values", test_values);
  g_test_add_func("/import/yaml/merge-keys", test_merge_keys);
  g_test_add_func("/import/yaml/faults", test_faults);
  g_test_add_func("/import/yaml/limits", test_limits);
  g_test_add_func("/import/yaml/cancel", test_cancel);
  return g_test_run();
}
