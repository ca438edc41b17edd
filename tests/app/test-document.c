#include "app/document.h"
#include "support/support.h"

typedef struct {
  HfDocument *document;
  GString *heard; /* the signals so far, each followed by a space */
} Fixture;

static void note(HfDocument *document, GString *heard)
{
  g_string_append_printf(heard, "%s ",
                         g_signal_name(g_signal_get_invocation_hint(document)->signal_id));
}

static void set_up(Fixture *fixture, gconstpointer unused)
{
  static const char *const signals[] = {
      "invalidated",       "changed", "strategy-changed", "selection-changed",
      "highlight-changed", "reveal",  "state-changed"};
  g_autoptr(HfModel) model = hf_test_example("tao-qiu-sun-2021");
  *fixture = (Fixture){hf_document_new(), g_string_new(NULL)};
  hf_document_start(fixture->document, model, NULL, FALSE);
  for (guint i = 0; i < G_N_ELEMENTS(signals); i++)
    g_signal_connect(fixture->document, signals[i], G_CALLBACK(note), fixture->heard);
}

static void tear_down(Fixture *fixture, gconstpointer unused)
{
  g_assert_finalize_object(fixture->document);
  g_string_free(fixture->heard, TRUE);
}

static void assert_heard(Fixture *fixture, const char *signals)
{
  g_assert_cmpstr(fixture->heard->str, ==, signals);
  g_string_truncate(fixture->heard, 0);
}

static HfKey key_of(HfDocument *document, const char *id)
{
  return hf_test_key(hf_document_model(document), id);
}

static double speed(HfDocument *document)
{
  return hf_model_get_node(hf_document_model(document), key_of(document, "S1"))->speed;
}

static void set_speed(HfDocument *document, double value)
{
  g_autoptr(HfModel) draft = hf_document_draft(document);
  hf_model_edit_node(draft, key_of(document, "S1"))->speed = value;
  hf_document_commit(document, draft, "Speed");
}

static void delete_key(HfDocument *document, HfKey key)
{
  g_autoptr(HfModel) draft = hf_document_draft(document);
  hf_model_remove(draft, &key, 1);
  hf_document_commit(document, draft, "Delete");
}

static void test_undo_and_saved_state(Fixture *fixture, gconstpointer unused)
{
  HfDocument *document = fixture->document;
  const double first = speed(document);
  set_speed(document, first);
  hf_document_undo(document);
  hf_document_redo(document);
  assert_heard(fixture, "");

  set_speed(document, 7);
  const guint saving = hf_document_step(document);
  set_speed(document, 8);
  g_autoptr(GFile) file = g_file_new_for_path("cluster.holdfast");
  hf_document_mark_saved(document, file, saving);
  assert_heard(fixture, "invalidated changed invalidated changed state-changed ");
  g_autofree char *name = hf_document_name(document);
  g_assert_cmpstr(name, ==, "cluster");
  g_assert_true(hf_document_is_modified(document));
  hf_document_undo(document);
  g_assert_false(hf_document_is_modified(document));
  hf_document_undo(document);
  g_assert_true(hf_document_is_modified(document));
  g_assert_cmpfloat(speed(document), ==, first);
  g_assert_null(hf_document_undo_label(document));
  g_assert_cmpstr(hf_document_redo_label(document), ==, "Speed");
}

static void test_gathered_step(Fixture *fixture, gconstpointer unused)
{
  HfDocument *document = fixture->document;
  const double first = speed(document);
  hf_document_begin_step(document);
  set_speed(document, 7);
  hf_document_mark_saved(document, NULL, hf_document_step(document));
  set_speed(document, 8);
  hf_document_end_step(document);
  g_assert_true(hf_document_is_modified(document));
  set_speed(document, 9);
  hf_document_undo(document);
  g_assert_cmpfloat(speed(document), ==, 8);
  hf_document_undo(document);
  g_assert_cmpfloat(speed(document), ==, first);
}

static void test_amend(Fixture *fixture, gconstpointer unused)
{
  HfDocument *document = fixture->document;
  const HfKey server = key_of(document, "S1");
  g_autoptr(HfModel) draft = hf_document_draft(document);
  hf_model_edit(draft, server)->x = 1234;
  hf_document_set_highlight(document, &server, 1);
  hf_document_amend(document, draft);
  assert_heard(fixture, "highlight-changed invalidated changed ");
  g_assert_true(hf_document_model(document) == draft);
  g_assert_false(hf_document_is_modified(document));
  g_assert_null(hf_document_undo_label(document));
}

static void assert_keys_exist(HfDocument *document)
{
  const HfModel *model = hf_document_model(document);
  const GArray *lists[] = {hf_document_selection(document), hf_document_highlight(document)};
  for (guint list = 0; list < G_N_ELEMENTS(lists); list++)
    for (guint i = 0; i < lists[list]->len; i++)
      g_assert_nonnull(hf_model_get(model, g_array_index(lists[list], HfKey, i)));
  g_assert_nonnull(hf_model_get(model, hf_document_strategy(document)));
}

static void test_keys_go_before_any_signal(Fixture *fixture, gconstpointer unused)
{
  HfDocument *document = fixture->document;
  const HfKey strategy = hf_document_strategy(document), task = key_of(document, "T1");
  const HfKey keys[] = {strategy, task, strategy, HF_NO_KEY};
  g_signal_connect(document, "invalidated", G_CALLBACK(assert_keys_exist), NULL);
  hf_document_select(document, keys, G_N_ELEMENTS(keys));
  hf_document_select(document, keys, 2);
  hf_document_set_highlight(document, keys, 1);
  assert_heard(fixture, "selection-changed highlight-changed ");
  g_assert_cmpuint(hf_document_selection(document)->len, ==, 2);

  delete_key(document, strategy);
  assert_heard(fixture,
               "invalidated changed strategy-changed selection-changed highlight-changed ");
  g_assert_true(hf_document_is_selected(document, task));
  hf_document_set_strategy(document, strategy);
  assert_heard(fixture, "");
  hf_document_undo(document);
  hf_document_set_strategy(document, strategy);
  assert_heard(fixture, "invalidated changed invalidated strategy-changed ");
}

/* As an entry does when the listener takes its focus away. */
static void commit_while_listening(HfDocument *document, GString *heard)
{
  const HfModel *model = hf_document_model(document);
  if (speed(document) != 7)
    return;
  set_speed(document, 8);
  hf_document_reveal(document, key_of(document, "S1"));
  g_string_append_printf(heard, "(%g) ", hf_model_get_node(model, key_of(document, "S1"))->speed);
}

static void replace_while_listening(HfDocument *document, GString *heard)
{
  const HfModel *model = hf_document_model(document);
  if (speed(document) != 8)
    return;
  hf_document_undo(document);
  set_speed(document, 9);
  g_string_append_printf(heard, "(%g) ", hf_model_get_node(model, key_of(document, "S1"))->speed);
}

static void test_signals_do_not_nest(Fixture *fixture, gconstpointer unused)
{
  HfDocument *document = fixture->document;
  g_signal_connect(document, "changed", G_CALLBACK(commit_while_listening), fixture->heard);
  set_speed(document, 7);
  assert_heard(fixture, "invalidated changed invalidated (7) changed selection-changed reveal ");
  g_assert_cmpfloat(speed(document), ==, 8);

  /* A commit after an undo makes the history forget what was undone. */
  g_signal_handlers_disconnect_by_func(document, commit_while_listening, fixture->heard);
  hf_document_undo(document);
  g_signal_connect(document, "changed", G_CALLBACK(replace_while_listening), fixture->heard);
  g_string_truncate(fixture->heard, 0);
  hf_document_redo(document);
  assert_heard(fixture, "invalidated changed invalidated invalidated (8) changed ");
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
#define ADD(name, test) g_test_add("/app/document/" name, Fixture, NULL, set_up, test, tear_down)
  ADD("undo-and-saved-state", test_undo_and_saved_state);
  ADD("gathered-step", test_gathered_step);
  ADD("amend", test_amend);
  ADD("keys-go-before-any-signal", test_keys_go_before_any_signal);
  ADD("signals-do-not-nest", test_signals_do_not_nest);
  return g_test_run();
}
