#include "model/editing/clipping.h"
#include "model/editing/editing.h"
#include "model/editing/holdings.h"
#include "model/editing/space.h"
#include "model/program/items.h"
#include "model/value.h"
#include "support/support.h"

static HfModel *small_model(void)
{
  return hf_test_parse(
      "<holdfast version='1' kind='replicated-task'><network>"
      "<node id='CN' role='control' x='0' y='0'/>"
      "<node id='S1' role='server' speed='4' failure-rate='0.5' cores='3' x='0' y='100'/>"
      "<link id='L1' from='CN' to='S1' failure-rate='0.25'/></network><workflow>"
      "<task id='A' work='1' x='0' y='0'/><task id='B' work='2' x='0' y='80'/>"
      "<task id='C' work='3' x='0' y='160'/>"
      "<dependency from='A' to='B'/><dependency from='B' to='C'/></workflow>"
      "<strategy id='first'><copy task='A' node='S1'/></strategy><strategy id='second'/>"
      "</holdfast>");
}

static void assert_apart(const HfModel *model, HfPart part)
{
  HfTag tag = hf_part_vertex_tag(part);
  for (guint i = 0; i < hf_model_count(model, tag); i++) {
    for (guint j = 0; j < i; j++) {
      const HfElement *a = hf_model_at(model, tag, i), *b = hf_model_at(model, tag, j);
      g_assert_false(hf_box_meets(hf_box_moved(hf_vertex_shape(a), a->x, a->y),
                                  hf_box_moved(hf_vertex_shape(b), b->x, b->y)));
    }
  }
}

static void test_add(void)
{
  g_autoptr(HfModel) model = small_model();
  const HfNode *server =
      hf_model_get_node(model, hf_editing_add_node(model, HF_ROLE_SERVER, (HfSpot){203, 98}));
  g_assert_cmpstr(server->base.id, ==, "S2");
  g_assert_cmpfloat(server->speed, ==, 4);
  g_assert_cmpfloat(server->failure_rate, ==, 0.5);
  g_assert_true(server->base.x == 200 && server->base.y == 100);
  for (guint i = 0; i < 30; i++)
    hf_editing_add_task(model, (HfSpot){0, 80});
  assert_apart(model, HF_PART_WORKFLOW);
  hf_test_assert_round_trip(model);
}

static void test_rack(void)
{
  g_autoptr(HfModel) model = small_model();
  g_autoptr(GArray) added =
      hf_editing_add_rack(model, 7, hf_test_key(model, "CN"), (HfSpot){0, 50});
  g_assert_cmpuint(added->len, ==, 8);
  g_assert_cmpint(hf_model_get_node(model, g_array_index(added, HfKey, 0))->role, ==,
                  HF_ROLE_SWITCH);
  g_assert_cmpuint(hf_model_count(model, HF_TAG_LINK), ==, 1 + 1 + 7);
  g_assert_cmpfloat(hf_model_link_at(model, 8)->failure_rate, ==, 0.25);
  assert_apart(model, HF_PART_NETWORK);
  hf_test_assert_round_trip(model);
}

static void assert_refused(HfModel *model, const char *from, const char *to, const char *reason)
{
  g_autoptr(HfModel) before = hf_model_copy(model);
  g_autoptr(GError) error = NULL;
  g_assert_false(
      hf_editing_connect(model, hf_test_key(model, from), hf_test_key(model, to), &error));
  hf_assert_contains(error->message, reason);
  g_assert_true(hf_model_equal(model, before));
}

static void test_connect(void)
{
  g_autoptr(HfModel) model = small_model();
  assert_refused(model, "C", "A", "cycle: C → A → B → C");
  assert_refused(model, "A", "B", "B already waits for A");
  assert_refused(model, "A", "A", "itself");
  assert_refused(model, "S1", "S1", "two different nodes");
  assert_refused(model, "A", "S1", "cannot be connected");
  HfKey shortcut =
      hf_editing_connect(model, hf_test_key(model, "A"), hf_test_key(model, "C"), NULL);
  g_assert_cmpuint(shortcut, ==, hf_test_key(model, "A>C"));
  g_assert_false(hf_editing_reverse(model, shortcut, NULL));
  g_assert_true(hf_editing_reverse(model, hf_test_key(model, "A>B"), NULL));
  g_assert_true(hf_test_key(model, "B>A"));
  g_assert_true(
      hf_editing_connect(model, hf_test_key(model, "S1"), hf_test_key(model, "CN"), NULL));
}

static void test_rename(void)
{
  g_autoptr(HfModel) model = small_model();
  HfKey task = hf_test_key(model, "A");
  g_assert_false(hf_editing_rename(model, task, "S1", NULL));
  g_assert_false(hf_editing_rename(model, task, "  ", NULL));
  g_assert_true(hf_editing_rename(model, task, " fetch ", NULL));
  g_assert_cmpstr(hf_model_get(model, task)->id, ==, "fetch");
  g_assert_true(hf_editing_rename(model, task, "<b>R&D data", NULL));
  g_assert_cmpstr(hf_model_get(model, task)->id, ==, "fetch");
  g_assert_cmpstr(hf_model_get(model, task)->label, ==, "<b>R&D data");
  g_assert_true(hf_editing_rename(model, task, "", NULL));
  g_assert_null(hf_model_get(model, task)->label);
}

static void test_assign(void)
{
  g_autoptr(HfModel) model = small_model();
  HfKey task = hf_test_key(model, "A"), server = hf_test_key(model, "S1");
  HfKey second = hf_test_key(model, "second");
  g_assert_false(hf_editing_assign(model, HF_NO_KEY, task, server, NULL));
  g_assert_false(hf_editing_assign(model, second, task, hf_test_key(model, "CN"), NULL));
  g_assert_true(hf_editing_assign(model, second, task, server, NULL));
  g_assert_true(hf_editing_unassign(model, HF_NO_KEY, task, server));
  g_assert_false(hf_node_holds(model, HF_NO_KEY, server, task));
  g_assert_true(hf_node_holds(model, second, server, task));

  HfKey strategies[] = {hf_test_key(model, "first"), second};
  hf_model_remove(model, strategies, 2);
  g_assert_true(hf_editing_assign(model, HF_NO_KEY, task, server, NULL));
  g_assert_cmpuint(hf_model_count(model, HF_TAG_STRATEGY), ==, 1);
}

static void test_files(void)
{
  g_autoptr(HfModel) model = hf_test_parse(
      "<holdfast version='1' kind='distributed-program'><network><node id='A' role='switch'/>"
      "<node id='B' role='server'/></network><file id='F' nodes='B'/>"
      "<program id='P' nodes='B' needs='F'/></holdfast>");
  HfKey file = hf_test_key(model, "F");
  g_assert_true(hf_editing_assign(model, HF_NO_KEY, file, hf_test_key(model, "A"), NULL));
  g_autoptr(HfHoldings) holdings = hf_holdings_new(model, HF_NO_KEY);
  const HfKey items[] = {file, hf_test_key(model, "P"), file};
  g_assert_cmpmem(holdings->items, holdings->first[2] * sizeof(HfKey), items, sizeof items);
  g_assert_true(hf_editing_unassign(model, HF_NO_KEY, file, hf_test_key(model, "B")));
  g_assert_cmpuint(hf_model_get_file(model, file)->nodes->length, ==, 1);
}

static HfModel *clip_all_but_last_task(const HfModel *model)
{
  const HfKey keys[] = {hf_test_key(model, "CN"), hf_test_key(model, "S1"), hf_test_key(model, "A"),
                        hf_test_key(model, "B")};
  return hf_clipping_new(model, HF_NO_KEY, keys, G_N_ELEMENTS(keys));
}

static void test_duplicate(void)
{
  g_autoptr(HfModel) model = small_model();
  g_autoptr(HfModel) clipping = clip_all_but_last_task(model);
  hf_test_assert_round_trip(clipping);
  g_autoptr(GArray) added =
      hf_editing_paste(model, HF_NO_KEY, clipping, HF_PART_NETWORK, NULL, NULL);
  g_assert_cmpuint(added->len, ==, 4);
  g_assert_cmpint(hf_model_node_at(model, 2)->role, ==, HF_ROLE_SWITCH);
  g_assert_true(hf_test_key(model, "A1>B1"));
  g_assert_true(
      hf_node_holds(model, HF_NO_KEY, hf_test_key(model, "S2"), hf_test_key(model, "A1")));
  g_assert_cmpuint(hf_model_count(model, HF_TAG_DEPENDENCY), ==, 3);
  assert_apart(model, HF_PART_NETWORK);
  assert_apart(model, HF_PART_WORKFLOW);
  hf_test_assert_round_trip(model);
}

static void test_paste_elsewhere(void)
{
  g_autoptr(HfModel) model = small_model();
  g_autoptr(HfModel) clipping = clip_all_but_last_task(model);
  g_autoptr(HfModel) schedule = hf_model_new(HF_KIND_SCHEDULE);
  hf_test_set(schedule, "holdfast.time-unit=min");
  g_array_unref(hf_editing_paste(schedule, HF_NO_KEY, clipping, HF_PART_WORKFLOW, NULL, NULL));
  g_assert_cmpuint(hf_model_count(schedule, HF_TAG_NODE), ==, 1);
  g_assert_cmpfloat(hf_model_node_at(schedule, 0)->failure_rate, ==, 30);
  g_assert_true(isnan(hf_model_node_at(schedule, 0)->cores));
  hf_test_assert_round_trip(schedule);

  g_autoptr(HfModel) program = hf_model_new(HF_KIND_PROGRAM);
  g_array_unref(hf_editing_paste(program, HF_NO_KEY, clipping, HF_PART_NETWORK, NULL, NULL));
  g_assert_cmpuint(hf_model_count(program, HF_TAG_LINK), ==, 1);
  hf_test_assert_round_trip(program);

  g_autoptr(HfModel) versions = hf_model_new(HF_KIND_NVERSION);
  g_assert_null(hf_editing_paste(versions, HF_NO_KEY, clipping, HF_PART_NETWORK, NULL, NULL));
}

static void test_captions(void)
{
  HfCaption caption;
  hf_caption_init(&caption, "mBackground_ID0000017");
  g_assert_cmpuint(caption.n_lines, ==, 2);
  g_assert_cmpstr(caption.lines[0], ==, "mBackground");
  g_assert_cmpstr(caption.lines[1], ==, "ID0000017");
  hf_caption_init(&caption, "PIPELINE.PREPARE_GENOME.ALIGNMENT.INDEX_2");
  g_assert_cmpstr(caption.lines[0], ==, "…INDEX_2");

  static const char *const pieces[] = {"長", "x", "e\u0301\u0301\u0301\u0301", " ", "a_"};
  for (guint i = 0; i < G_N_ELEMENTS(pieces); i++) {
    g_autoptr(GString) name = g_string_new(NULL);
    for (guint length = 0; length < 200; length++, g_string_append(name, pieces[i])) {
      hf_caption_init(&caption, name->str);
      g_assert_cmpfloat(caption.width, <, 230);
      for (guint line = 0; line < caption.n_lines; line++)
        g_assert_true(g_utf8_validate(caption.lines[line], -1, NULL));
    }
  }
}

static void test_space(void)
{
  g_autoptr(GRand) random = g_rand_new_with_seed(5);
  g_autoptr(HfSpace) space = hf_space_new();
  g_autoptr(GArray) found = g_array_new(FALSE, FALSE, sizeof(guint));
  HfBox boxes[1500];
  for (guint i = 0; i < G_N_ELEMENTS(boxes); i++) {
    HfSpot centre = {g_rand_double_range(random, -900, 900),
                     g_rand_double_range(random, -900, 900)};
    boxes[i] = hf_box_around(centre, g_rand_double_range(random, 1, 400), 60);
    hf_space_find(space, boxes[i], found);
    guint n = 0;
    for (guint j = 0; j < i; j++)
      if (hf_box_meets(boxes[i], boxes[j]))
        g_assert_true(n < found->len && g_array_index(found, guint, n++) == j);
    g_assert_cmpuint(found->len, ==, n);
    hf_space_add(space, boxes[i]);
  }
}

static void assert_members(const HfModel *model, const char *risk, const char *wanted)
{
  g_autofree char *names =
      hf_key_list_names(model, hf_model_get_risk(model, hf_test_key(model, risk))->members, 9);
  g_assert_cmpstr(names, ==, wanted);
}

static void test_risks_follow_their_members(void)
{
  g_autoptr(HfModel) model = hf_test_parse(
      "<holdfast version='2' kind='distributed-program'><network>"
      "<node id='N1' role='server'/><node id='N2' role='server'/><node id='N3' role='server'/>"
      "<link id='L1' from='N1' to='N2'/></network>"
      "<risk id='rack1' members='N1 L1' reliability='0.9'/>"
      "<risk id='zone' members='N2 N3' reliability='0.9'/></holdfast>");
  const HfKey pair[] = {hf_test_key(model, "N1"), hf_test_key(model, "N2")};
  g_autoptr(HfModel) clipping = hf_clipping_new(model, HF_NO_KEY, pair, 2);
  g_assert_cmpuint(hf_model_count(clipping, HF_TAG_RISK), ==, 1);

  g_autoptr(HfModel) schedule = hf_model_new(HF_KIND_SCHEDULE);
  g_array_unref(hf_editing_paste(schedule, HF_NO_KEY, clipping, HF_PART_NETWORK, NULL, NULL));
  assert_members(schedule, "rack1", "N1");
  g_assert_cmpfloat(hf_model_risk_at(schedule, 0)->failure_rate, >, 0);
  hf_test_assert_round_trip(schedule);

  g_array_unref(hf_editing_duplicate(model, HF_NO_KEY, pair, 2));
  assert_members(model, "rack1", "N1, L1");
  assert_members(model, "rack2", "N4, L2");
  assert_members(model, "zone", "N2, N3, N5");

  hf_editing_remove(model, pair, 2);
  g_assert_null(hf_model_find_id(model, "rack1"));
  assert_members(model, "zone", "N3, N5");
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  g_test_add_func("/editing/add", test_add);
  g_test_add_func("/editing/rack", test_rack);
  g_test_add_func("/editing/connect", test_connect);
  g_test_add_func("/editing/rename", test_rename);
  g_test_add_func("/editing/assign", test_assign);
  g_test_add_func("/editing/files", test_files);
  g_test_add_func("/editing/duplicate", test_duplicate);
  g_test_add_func("/editing/paste-elsewhere", test_paste_elsewhere);
  g_test_add_func("/editing/captions", test_captions);
  g_test_add_func("/editing/space", test_space);
  g_test_add_func("/editing/risks", test_risks_follow_their_members);
  return g_test_run();
}
