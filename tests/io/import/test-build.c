#include "support/support.h"

#include "io/import/building.h"
#include "model/kind.h"

static const char chain[] = "task,work,predecessors\nA,10,\nB,20,A\n";
static const char ring[] = "from,to\na,b\nb,c\nc,a\n";

static HfKey rack_of(const HfModel *model, HfKey server)
{
  for (guint i = 0; i < hf_model_count(model, HF_TAG_LINK); i++)
    if (hf_model_link_at(model, i)->to == server)
      return hf_model_link_at(model, i)->from;
  g_assert_not_reached();
}

static void test_default_network(void)
{
  for (guint copies = 1; copies <= 5; copies++) {
    g_autoptr(HfModel) model = build(chain, NULL, (HfImportRequest){.copies = copies}, NULL);
    g_autoptr(GHashTable) racks = g_hash_table_new(NULL, NULL);
    assert_no_problems(model);
    g_assert_cmpuint(hf_model_count(model, HF_TAG_COPY), ==, 2 * copies);
    for (guint i = 0; i < copies; i++)
      g_hash_table_add(racks, GUINT_TO_POINTER(rack_of(model, hf_model_copy_at(model, i)->node)));
    g_assert_cmpuint(g_hash_table_size(racks), ==, copies);
    g_assert_cmpfloat(node(model, "S1")->speed, >, node(model, "S3")->speed);
    g_assert_cmpfloat(node(model, "S1")->failure_rate, >, 0);
  }
}

static void test_work_in_flop(void)
{
  g_autoptr(HfModel) model =
      build("digraph { a [size=\"2e13\"] }", NULL, (HfImportRequest){0}, NULL);

  g_assert_cmpfloat(node(model, "S2")->speed, ==, 1e10);
}

static void test_units(void)
{
  g_autoptr(HfModel) model =
      build("task,duration (min)\nA,3\n", "from,to,MTBF (h)\na,b,2\n", (HfImportRequest){0}, NULL);

  g_assert_cmpint(hf_model_root(model)->time_unit, ==, HF_MINUTES);
  g_assert_cmpfloat(hf_model_task_at(model, 0)->work, ==, 3);
  hf_assert_near(hf_model_link_at(model, 0)->failure_rate, 1.0 / 120, 1e-12);
}

static gboolean notes_perfect_tasks(const char *workflow_text)
{
  g_autoptr(HfParsedGraph) workflow = read_text(workflow_text, HF_CONTENT_WORKFLOW);
  g_autoptr(HfModel) into = hf_model_new_starter(HF_KIND_REPLICATED);

  return has_note((HfImportRequest){.workflow = workflow, .into = into}, HF_NOTE_ASSUMED,
                  "no failure data for tasks");
}

static void test_perfect_tasks_are_noted(void)
{
  g_assert_true(notes_perfect_tasks(chain));
  g_assert_false(notes_perfect_tasks("task,work,failure rate\nA,1,0.1\n"));
}

static void test_control(void)
{
  g_autoptr(GError) error = NULL;
  g_autoptr(HfModel) model = build(chain, ring, (HfImportRequest){.control = "b"}, NULL);

  assert_no_problems(model);
  g_assert_cmpuint(hf_model_count(model, HF_TAG_NODE), ==, 3);
  g_assert_cmpint(node(model, "b")->role, ==, HF_ROLE_CONTROL);
  g_assert_null(build(chain, ring, (HfImportRequest){.control = "z"}, &error));
  hf_assert_contains(error->message, "“z”");
  g_clear_error(&error);
  g_assert_null(build(chain, ring, (HfImportRequest){.copies = 4}, &error));
  hf_assert_contains(error->message, "only 3 copies");
}

static void test_clashing_ids(void)
{
  g_autoptr(HfModel) model =
      build("digraph { a -> L1 -> CN }", "from,to\na,a-2\n", (HfImportRequest){0}, NULL);

  assert_no_problems(model);
  g_assert_cmpint(hf_key_tag(hf_test_key(model, "a")), ==, HF_TAG_TASK);
  g_assert_cmpstr(node(model, "a-3")->base.label, ==, "a");
  g_assert_null(node(model, "a-2")->base.label);
}

static void test_into(void)
{
  g_autoptr(HfModel) before = build(chain, NULL, (HfImportRequest){.copies = 2}, NULL);
  g_autoptr(HfModel) reweighed =
      build("task,work\nB,7\nA,1\n", NULL, (HfImportRequest){.into = before}, NULL);
  g_autoptr(HfModel) other =
      build("task,work\nC,7\n", NULL, (HfImportRequest){.into = before}, NULL);
  g_autoptr(HfModel) moved =
      build(NULL, "from,to\nS1,x\nS1,y\n", (HfImportRequest){.into = before}, NULL);

  g_assert_true(hf_model_shares(before, reweighed, HF_TAG_NODE));
  g_assert_cmpuint(hf_model_count(reweighed, HF_TAG_COPY), ==, 4);
  g_assert_cmpuint(hf_model_count(reweighed, HF_TAG_DEPENDENCY), ==, 0);
  g_assert_cmpfloat(hf_model_get_task(reweighed, hf_test_key(before, "B"))->work, ==, 7);
  g_assert_cmpfloat(hf_model_task_at(before, 1)->work, ==, 20);
  g_assert_cmpuint(hf_model_count(other, HF_TAG_COPY), ==, 1);
  g_assert_cmpuint(hf_model_count(moved, HF_TAG_NODE), ==, 4);
  assert_no_problems(other);
  assert_no_problems(moved);
}

static gboolean warns_of_lost_copies(guint copies)
{
  g_autoptr(HfModel) into = build(chain, ring, (HfImportRequest){.copies = copies}, NULL);
  g_autoptr(HfParsedGraph) network = read_text("from,to\nx,y\nx,z\n", HF_CONTENT_NETWORK);

  return has_note((HfImportRequest){.network = network, .into = into}, HF_NOTE_CHANGED,
                  "cannot stay");
}

static void test_lost_redundancy_is_a_warning(void)
{
  g_assert_true(warns_of_lost_copies(2));
  g_assert_false(warns_of_lost_copies(1));
}

static void test_programs_stay(void)
{
  g_autoptr(HfModel) before = hf_test_parse(
      "<holdfast version='1' kind='distributed-program'><network><node id='a' role='server'/>"
      "<node id='c' role='server'/></network><file id='F' nodes='c'/>"
      "<program id='P' nodes='a' needs='F'/></holdfast>");
  g_autoptr(HfModel) model = build(NULL, ring, (HfImportRequest){.into = before}, NULL);

  assert_no_problems(model);
  g_assert_cmpuint(hf_model_file_at(model, 0)->nodes->items[0], ==, hf_test_key(model, "c"));
}

static void test_schedule(void)
{
  g_autoptr(HfModel) model =
      build(chain, NULL, (HfImportRequest){.kind = HF_KIND_SCHEDULE, .copies = 2}, NULL);

  assert_no_problems(model);
  g_assert_cmpuint(hf_model_count(model, HF_TAG_REPLICA), ==, 4);
  g_assert_cmpuint(hf_model_count(model, HF_TAG_LINK), ==, 0);
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  g_test_add_func("/import/build/default-network", test_default_network);
  g_test_add_func("/import/build/work-in-flop", test_work_in_flop);
  g_test_add_func("/import/build/units", test_units);
  g_test_add_func("/import/build/control", test_control);
  g_test_add_func("/import/build/clashing-ids", test_clashing_ids);
  g_test_add_func("/import/build/into", test_into);
  g_test_add_func("/import/build/lost-redundancy", test_lost_redundancy_is_a_warning);
  g_test_add_func("/import/build/programs-stay", test_programs_stay);
  g_test_add_func("/import/build/schedule", test_schedule);
  g_test_add_func("/import/build/perfect-tasks-are-noted", test_perfect_tasks_are_noted);
  return g_test_run();
}
