#include "app/analysis.h"
#include "app/worker.h"
#include "support/support.h"

/* The task takes 10 s on S1 and 20 s on S2. */
static const char model_text[] =
    "<holdfast version='1' kind='replicated-task'><network><node id='CN' role='control'/>"
    "<node id='S1' role='server' speed='2' failure-rate='0.01'/>"
    "<node id='S2' role='server' failure-rate='0.02'/>"
    "<link id='L1' from='CN' to='S1'/><link id='L2' from='CN' to='S2'/></network>"
    "<workflow><task id='T' work='20'/></workflow>"
    "<strategy id='fast'><copy task='T' node='S1'/></strategy>"
    "<strategy id='slow'><copy task='T' node='S2'/></strategy><strategy id='none'/></holdfast>";

typedef struct {
  HfDocument *document;
  HfAnalysis *analysis;
  guint n_changes, n_fresh;
} Fixture;

static void assert_consistent(Fixture *fixture)
{
  const HfModel *model = hf_document_model(fixture->document);
  const GArray *problems = hf_analysis_problems(fixture->analysis);
  if (hf_analysis_result(fixture->analysis) && !hf_analysis_is_stale(fixture->analysis))
    g_assert_true(hf_analysis_model(fixture->analysis) == model);
  for (guint i = 0; i < problems->len; i++) {
    const HfKey culprit = g_array_index(problems, HfProblem, i).culprit;
    g_assert_true(culprit == HF_NO_KEY || hf_model_get(model, culprit));
  }
}

static void count_change(Fixture *fixture)
{
  fixture->n_changes++;
  assert_consistent(fixture);
}

static void set_up(Fixture *fixture, gconstpointer unused)
{
  g_autoptr(HfModel) model = hf_test_parse(model_text);
  *fixture = (Fixture){.document = hf_document_new()};
  hf_document_start(fixture->document, model, NULL, FALSE);
  /* Like the window, this listens to the document before the analysis does. */
  g_signal_connect_swapped(fixture->document, "changed", G_CALLBACK(assert_consistent), fixture);
  fixture->analysis = hf_analysis_new(fixture->document);
  g_signal_connect_swapped(fixture->analysis, "changed", G_CALLBACK(count_change), fixture);
  hf_workers_drain();
}

static void tear_down(Fixture *fixture, gconstpointer unused)
{
  g_assert_finalize_object(fixture->analysis);
  g_assert_finalize_object(fixture->document);
  hf_workers_drain();
}

static void set(Fixture *fixture, const char *assignment)
{
  g_autoptr(HfModel) draft = hf_document_draft(fixture->document);
  hf_test_set(draft, assignment);
  hf_document_commit(fixture->document, draft, "Set");
}

static HfKey key_of(Fixture *fixture, const char *id)
{
  return hf_test_key(hf_document_model(fixture->document), id);
}

static double reliability(Fixture *fixture)
{
  return hf_analysis_result(fixture->analysis)->measures[HF_MEASURE_RELIABILITY].value;
}

static void assert_ends_with(Fixture *fixture, double wanted)
{
  hf_workers_drain();
  g_assert_false(hf_analysis_is_stale(fixture->analysis));
  g_assert_false(hf_analysis_is_running(fixture->analysis));
  g_assert_no_error(hf_analysis_error(fixture->analysis));
  hf_assert_near(reliability(fixture), wanted, 1e-12);
}

static void test_follows_edits(Fixture *fixture, gconstpointer unused)
{
  assert_ends_with(fixture, exp(-0.1));
  fixture->n_changes = 0;
  set(fixture, "T.work=40");
  g_assert_cmpuint(fixture->n_changes, ==, 1);
  g_assert_true(hf_analysis_is_stale(fixture->analysis));
  g_assert_true(hf_analysis_is_running(fixture->analysis));
  hf_assert_near(reliability(fixture), exp(-0.1), 1e-12);
  assert_ends_with(fixture, exp(-0.2));
  hf_document_set_strategy(fixture->document, key_of(fixture, "slow"));
  assert_ends_with(fixture, exp(-0.8));
  hf_document_undo(fixture->document);
  assert_ends_with(fixture, exp(-0.4));
}

static void assert_fresh_is_present(Fixture *fixture)
{
  if (hf_analysis_is_stale(fixture->analysis))
    return;
  fixture->n_fresh++;
  hf_assert_near(reliability(fixture), exp(-0.3), 1e-12);
}

/* The answer to one edit is waiting in the main loop when the next edit is made. */
static void test_a_late_answer_is_dropped(Fixture *fixture, gconstpointer unused)
{
  set(fixture, "T.work=40");
  for (fixture->n_changes = 0; fixture->n_changes == 0;)
    g_main_context_iteration(NULL, TRUE); /* until it has been checked, and is being solved */
  while (!g_main_context_pending(NULL))
    g_usleep(1000);
  g_signal_connect_swapped(fixture->analysis, "changed", G_CALLBACK(assert_fresh_is_present),
                           fixture);
  set(fixture, "T.work=60");
  assert_ends_with(fixture, exp(-0.3));
  g_assert_cmpuint(fixture->n_fresh, >, 0);
}

static void test_a_new_label_keeps_the_result(Fixture *fixture, gconstpointer unused)
{
  const HfResult *before = hf_analysis_result(fixture->analysis);
  fixture->n_changes = 0;
  set(fixture, "S1.label=First");
  g_assert_cmpuint(fixture->n_changes, ==, 1);
  g_assert_false(hf_analysis_is_running(fixture->analysis));
  g_assert_true(hf_analysis_result(fixture->analysis) == before);
}

static void test_problems(Fixture *fixture, gconstpointer unused)
{
  const HfKey task = key_of(fixture, "T");
  hf_document_set_strategy(fixture->document, key_of(fixture, "none"));
  hf_workers_drain();
  const GArray *problems = hf_analysis_problems(fixture->analysis);
  g_assert_cmpuint(problems->len, ==, 1);
  g_assert_cmpuint(g_array_index(problems, HfProblem, 0).culprit, ==, task);
  g_assert_true(hf_analysis_is_stale(fixture->analysis));

  g_autoptr(HfModel) draft = hf_document_draft(fixture->document);
  hf_model_remove(draft, &task, 1);
  hf_document_commit(fixture->document, draft, "Delete");
  hf_document_undo(fixture->document);
  hf_document_set_strategy(fixture->document, key_of(fixture, "fast"));
  assert_ends_with(fixture, exp(-0.1));
  g_assert_cmpuint(hf_analysis_problems(fixture->analysis)->len, ==, 0);
}

static void test_importance_is_counted(Fixture *fixture, gconstpointer unused)
{
  g_assert_null(hf_analysis_result(fixture->analysis)->importance);
  hf_analysis_want_importance(fixture->analysis, TRUE);
  hf_analysis_want_importance(fixture->analysis, TRUE);
  g_assert_false(hf_analysis_is_stale(fixture->analysis));
  hf_analysis_want_importance(fixture->analysis, FALSE);
  set(fixture, "T.work=40");
  assert_ends_with(fixture, exp(-0.2));
  g_assert_nonnull(hf_analysis_result(fixture->analysis)->importance);
  hf_analysis_want_importance(fixture->analysis, FALSE);
  hf_document_undo(fixture->document);
  assert_ends_with(fixture, exp(-0.1));
  g_assert_null(hf_analysis_result(fixture->analysis)->importance);
}

static void simulate_without_end(Fixture *fixture)
{
  HfOptions options = hf_analysis_options(fixture->analysis);
  options.method = HF_METHOD_SIMULATE;
  options.samples = G_GUINT64_CONSTANT(1) << 50;
  hf_analysis_set_options(fixture->analysis, &options);
  while (hf_analysis_is_stale(fixture->analysis))
    g_main_context_iteration(NULL, TRUE);
  g_assert_true(hf_analysis_is_running(fixture->analysis));
}

static void test_stop_keeps_the_samples(Fixture *fixture, gconstpointer unused)
{
  simulate_without_end(fixture);
  hf_analysis_stop(fixture->analysis);
  hf_workers_drain();
  const HfResult *result = hf_analysis_result(fixture->analysis);
  g_assert_true(result->stopped);
  g_assert_cmpint(result->method, ==, HF_METHOD_SIMULATE);
  hf_assert_near(reliability(fixture), exp(-0.1), 0.05);
}

/* The run would never end unless tear_down() cancelled it. */
static void test_may_go_during_a_run(Fixture *fixture, gconstpointer unused)
{
  simulate_without_end(fixture);
}

static void take_down(Fixture *fixture, const char *name)
{
  const HfKey key = hf_test_key(hf_document_model(fixture->document), name);
  hf_document_set_down(fixture->document, &key, 1);
}

static double what_if_reliability(Fixture *fixture)
{
  hf_workers_drain();
  return hf_what_if_result(hf_analysis_what_if(fixture->analysis))
      ->measures[HF_MEASURE_RELIABILITY]
      .value;
}

static void test_what_if(Fixture *fixture, gconstpointer unused)
{
  HfWhatIf *what_if = hf_analysis_what_if(fixture->analysis);
  const HfModel *model = hf_document_model(fixture->document);
  take_down(fixture, "S1");
  take_down(fixture, "L2");
  hf_assert_near(what_if_reliability(fixture), exp(-0.1), 1e-12);
  g_assert_false(hf_document_is_modified(fixture->document));
  g_assert_null(hf_document_undo_label(fixture->document));

  hf_document_set_strategy(fixture->document, hf_test_key(model, "slow"));
  g_assert_cmpfloat(what_if_reliability(fixture), ==, 0);
  hf_assert_near(hf_analysis_result(fixture->analysis)->measures[HF_MEASURE_RELIABILITY].value,
                 exp(-0.4), 1e-12);

  /* A strategy without copies is a problem. */
  hf_document_set_strategy(fixture->document, hf_test_key(model, "none"));
  hf_workers_drain();
  g_assert_null(hf_what_if_result(what_if));
  g_assert_cmpuint(hf_what_if_losses(what_if)->down->len, ==, 1);
  g_assert_cmpuint(hf_what_if_losses(what_if)->cut_off->len, ==, 0);

  g_autoptr(HfModel) draft = hf_document_draft(fixture->document);
  hf_model_remove(draft, &(HfKey){hf_test_key(model, "S2")}, 1);
  hf_document_commit(fixture->document, draft, "Delete");
  g_assert_cmpuint(hf_document_down(fixture->document)->len, ==, 0);
  g_assert_null(hf_what_if_losses(what_if));
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
#define ADD(name, test) g_test_add("/app/analysis/" name, Fixture, NULL, set_up, test, tear_down)
  ADD("follows-edits", test_follows_edits);
  ADD("a-late-answer-is-dropped", test_a_late_answer_is_dropped);
  ADD("a-new-label-keeps-the-result", test_a_new_label_keeps_the_result);
  ADD("problems", test_problems);
  ADD("importance-is-counted", test_importance_is_counted);
  ADD("stop-keeps-the-samples", test_stop_keeps_the_samples);
  ADD("may-go-during-a-run", test_may_go_during_a_run);
  ADD("what-if", test_what_if);
  return g_test_run();
}
