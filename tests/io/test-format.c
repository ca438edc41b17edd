#include <glib/gstdio.h>
#include <sys/resource.h>
#include <unistd.h>

#include "io/file.h"
#include "io/format.h"
#include "io/text.h"
#include "model/edit.h"
#include "model/kind.h"
#include "model/value.h"
#include "support/support.h"

static const char valid[] = "<holdfast version='1' kind='replicated-task'>\n"
                            "<network><node id='C' role='control'/>\n"
                            "<node id='S' role='server' speed='2'/>\n"
                            "<link id='L' from='C' to='S'/></network>\n"
                            "<workflow><task id='A' work='1'/><task id='B' work='1'/>\n"
                            "<dependency from='A' to='B'/></workflow>\n"
                            "<strategy id='plan'><copy task='A' node='S'/></strategy>\n"
                            "</holdfast>\n";

static void test_refusals(void)
{
  static const char *const cases[][3] = {
      {"speed='2'", "speed='0'", "m:3: node S, speed: 0 is not above 0"},
      {"speed='2'", "speed='inf'", "m:3: node S, speed: “inf” is not a number"},
      {"speed='2'", "speed='1,234'", "m:3: node S, speed: “1,234” may be"},
      {"speed='2'", "sped='2'", "m:3: node S: unknown attribute “sped”"},
      {"speed='2'", "cores='1.5'", "m:3: node S, cores: 1.5 is not a whole number"},
      {"speed='2'", "reliability='1'", "m:3: node S, reliability: a model of the kind"},
      {"role='control'", "role='control' speed='1'", "m:2: node C, speed: only a server"},
      {"role='control'", "role='boss'", "m:2: node C, role: “boss” is not one of"},
      {"id='B' work='1'", "id='B'", "m:5: task B: the attribute “work” is missing"},
      {"id='L'", "id='S'", "m:4: link S, id: the id “S” is already in use on line 3"},
      {"id='L'", "id='a b'", "m:4: link a b, id: “a b” cannot be an id"},
      {"to='S'", "to='A'", "m:4: link L, to: there is no <node> with the id “A”"},
      {"to='S'", "to='C'", "m:4: link L: “from” and “to” are the same node"},
      {"node='S'", "node='C'", "m:7: copy A@C: the node C is no server"},
      {"</strategy>", "<copy task='A' node='S'/></strategy>", "m:7: copy A@S: this repeats line 7"},
      {"</workflow>", "<dependency from='B' to='A'/></workflow>",
       "m:6: the dependencies form a cycle: A → B → A"},
      {"</workflow>", "</workflow><workflow/>", "m:6: there is a second <workflow>"},
      {"</workflow>", "<job/></workflow>", "m:6: unknown element <job>"},
      {"</workflow>", "<copy/></workflow>", "m:6: <copy> does not belong in <workflow>"},
      {"</workflow>", "</workflow><voter needed='1'/>", "m:6: <voter> does not belong in a model"},
      {"</workflow>", "hello</workflow>", "m:6: there is stray text in <workflow>"},
      {"version='1'", "version='3'", "m:1: the file has version 3"},
      {"version='1'", "version='2' assumed='colour'", "assumed: unknown attribute “colour”"},
      {"<holdfast", "<!DOCTYPE h [<!ENTITY e SYSTEM 'other.xml'>]><holdfast",
       "m:1: the file declares the entity “e”"},
      {"</holdfast>\n", "", "the XML is damaged or cut short"},
  };
  hf_model_unref(hf_test_parse(valid));
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(GString) xml = g_string_new(valid);
    g_assert_cmpuint(g_string_replace(xml, cases[i][0], cases[i][1], 1), ==, 1);
    g_autoptr(GBytes) bytes = g_bytes_new(xml->str, xml->len);
    g_autoptr(GError) error = NULL;
    g_assert_null(hf_format_read(bytes, "m", NULL, NULL, &error));
    hf_assert_contains(error->message, cases[i][2]);
  }
}

static void test_examples(void)
{
  g_autofree char *folder = hf_test_source_path("data/examples");
  g_autoptr(GDir) entries = g_dir_open(folder, 0, NULL);
  guint kinds = 0;
  for (const char *name; (name = g_dir_read_name(entries));) {
    g_autofree char *stem = g_strndup(name, strlen(name) - strlen(".holdfast"));
    g_autoptr(HfModel) model = hf_test_example(stem);
    g_autoptr(GArray) problems = hf_model_problems(model);
    g_assert_cmpuint(problems->len, ==, 0);
    g_assert_nonnull(hf_model_root(model)->title);
    hf_test_assert_round_trip(model);
    kinds |= 1U << hf_model_kind(model);
  }
  g_assert_cmpuint(kinds, ==, (1U << HF_N_KINDS) - 1);
}

static void test_text_and_digits_survive(void)
{
  static const char label[] = " <b>R&D \"=1+1\"\n\t&amp; &#38; 試験 ";
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  g_autoptr(HfModel) model = hf_test_parse(valid);
  HfTask *task = hf_model_edit_task(model, hf_test_key(model, "A"));
  hf_assign_text(&task->base.label, label);
  for (int i = 0; i < 200; i++) {
    task->work = ldexp(g_rand_double(random), g_rand_int_range(random, -1000, 1000));
    g_autoptr(GBytes) saved = hf_format_write(model);
    g_autoptr(HfModel) opened = hf_test_parse(g_bytes_get_data(saved, NULL));
    g_assert_cmpstr(hf_model_task_at(opened, 0)->base.label, ==, label);
    g_assert_true(hf_model_equal(model, opened));
  }
  hf_assign_text(&task->base.label, "bell\a and \xff");
  hf_test_assert_round_trip(model);
}

/* Files as version 1 wrote them, one for each kind. Never edit them. */
static void test_version_1(void)
{
  for (HfKind kind = 0; kind < HF_N_KINDS; kind++) {
    g_autofree char *name =
        g_strdup_printf("tests/io/version-1/%s.holdfast", hf_kind_info(kind)->name);
    g_autofree char *path = hf_test_source_path(name), *text = NULL;
    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
    g_autoptr(HfModel) model = hf_test_parse(text);
    g_autoptr(GBytes) saved = hf_format_write(model);
    g_assert_cmpstr(g_bytes_get_data(saved, NULL), ==, text);
  }
}

static void test_failed_save_harms_nothing(void)
{
  g_autofree char *folder = hf_test_scratch_path("full"), *path = hf_test_scratch_path("full/a b");
  g_autofree char *link = hf_test_scratch_path("link");
  g_mkdir(folder, 0700);
  g_assert_true(g_file_set_contents(path, "old", -1, NULL));
  g_chmod(path, 0640);
  g_assert_cmpint(symlink(path, link), ==, 0);
  g_autoptr(GFile) file = g_file_new_for_path(link);
  g_autoptr(HfModel) model = hf_test_parse(valid);

  struct rlimit usual;
  getrlimit(RLIMIT_FSIZE, &usual);
  signal(SIGXFSZ, SIG_IGN);
  setrlimit(RLIMIT_FSIZE, &(struct rlimit){100, usual.rlim_max});
  g_autoptr(GError) error = NULL;
  const gboolean saved = hf_format_save(model, file, &error);
  setrlimit(RLIMIT_FSIZE, &usual);
  g_assert_false(saved);
  hf_assert_contains(error->message, "link: File too large");
  g_autofree char *kept = NULL;
  g_assert_true(g_file_get_contents(path, &kept, NULL, NULL));
  g_assert_cmpstr(kept, ==, "old");
  g_autoptr(GDir) entries = g_dir_open(folder, 0, NULL);
  g_assert_cmpstr(g_dir_read_name(entries), ==, "a b");
  g_assert_null(g_dir_read_name(entries));

  g_assert_true(hf_format_save(model, file, NULL));
  GStatBuf status;
  g_assert_cmpint(g_stat(path, &status), ==, 0);
  g_assert_cmpint(status.st_size, >, 100);
  g_assert_cmpint(status.st_mode & 0777, ==, 0640);
  g_assert_true(g_file_test(link, G_FILE_TEST_IS_SYMLINK));
}

static void test_read_only_folder(void)
{
  if (!g_test_subprocess()) {
    g_test_trap_subprocess(NULL, 0, G_TEST_SUBPROCESS_DEFAULT);
    g_test_trap_assert_passed();
    return;
  }
  const gboolean as_root = geteuid() == 0;
  if (as_root) /* whom no folder stops */
    g_assert_cmpint(seteuid(65534), ==, 0);
  g_autofree char *folder = hf_test_scratch_path("locked"),
                  *path = hf_test_scratch_path("locked/m");
  g_mkdir(folder, 0700);
  g_assert_true(g_file_set_contents(path, "old", -1, NULL));
  g_chmod(folder, 0500);
  g_autoptr(GFile) file = g_file_new_for_path(path);
  g_autoptr(HfModel) model = hf_test_parse(valid);
  g_autoptr(GError) error = NULL;
  g_assert_false(hf_format_save(model, file, &error));
  hf_assert_contains(error->message, "Permission denied");
  g_autoptr(GBytes) kept = hf_file_read(file, NULL, NULL);
  g_assert_cmpstr(g_bytes_get_data(kept, NULL), ==, "old");
  g_chmod(folder, 0700);
  if (as_root)
    g_assert_cmpint(seteuid(0), ==, 0);
}

static void test_code_pages(void)
{
  static const struct {
    const char *text;
    gboolean needs;
  } cases[] = {{"", FALSE},
               {"Шаг", FALSE},
               {"\xff\xfe\x28\x04", FALSE},
               {"\x1f\x8b\x08", FALSE},
               {"<?xml version='1.0' encoding='KOI8-R'?><a b='\xd8'/>", FALSE},
               {"a\n\xd8\xe0\xe3", TRUE}};
  g_autoptr(GBytes) bytes = NULL;
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_clear_pointer(&bytes, g_bytes_unref);
    bytes = g_bytes_new_static(cases[i].text, strlen(cases[i].text));
    g_assert_cmpint(hf_text_needs_code_page(bytes), ==, cases[i].needs);
  }

  g_autoptr(GBytes) recoded = hf_text_recode(bytes, "WINDOWS-1251", "f", NULL);
  g_assert_cmpmem(g_bytes_get_data(recoded, NULL), g_bytes_get_size(recoded), "a\nШаг", 8);
  static const char *const refusals[][2] = {
      {"ASCII", "f:2: "}, {"GBK", "f:2: "}, {"RUNES", "no encoding called “RUNES”"}};
  for (guint i = 0; i < G_N_ELEMENTS(refusals); i++) {
    g_autoptr(GError) error = NULL;
    g_assert_null(hf_text_recode(bytes, refusals[i][0], "f", &error));
    hf_assert_contains(error->message, refusals[i][1]);
  }
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  g_test_add_func("/format/refusals", test_refusals);
  g_test_add_func("/format/examples", test_examples);
  g_test_add_func("/format/text-and-digits-survive", test_text_and_digits_survive);
  g_test_add_func("/format/version-1", test_version_1);
  g_test_add_func("/format/failed-save-harms-nothing", test_failed_save_harms_nothing);
  g_test_add_func("/format/read-only-folder", test_read_only_folder);
  g_test_add_func("/format/code-pages", test_code_pages);
  return g_test_run();
}
