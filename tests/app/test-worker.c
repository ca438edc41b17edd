#include "app/worker.h"
#include "support/support.h"

/* What becomes of one errand. */
typedef struct {
  gboolean waits; /* until it is cancelled */
  guint n_done, n_updates, n_cleared;
  gboolean ran_elsewhere, was_cancelled, had_interim;
  double fraction;
} Record;

typedef struct {
  HfErrand errand;
  Record *record;
  GThread *main_thread;
  gboolean waits, ran_elsewhere;
} Sample;

static void run(HfErrand *errand, HfJob *job)
{
  Sample *sample = (Sample *)errand;
  sample->ran_elsewhere = g_thread_self() != sample->main_thread;
  for (guint i = 1; i <= 3; i++)
    hf_job_progress(job, i / 4.0);
  g_autoptr(HfResult) interim = hf_result_new(HF_METHOD_EXACT);
  hf_job_interim(job, interim);
  while (sample->waits && !hf_job_fail_if_cancelled(job, &errand->error))
    g_usleep(1000);
}

static void done(HfErrand *errand, GObject *owner)
{
  const Sample *sample = (Sample *)errand;
  g_assert_true(g_thread_self() == sample->main_thread);
  g_assert_cmpuint(sample->record->n_cleared, ==, 0);
  sample->record->n_done++;
  sample->record->ran_elsewhere = sample->ran_elsewhere;
  sample->record->was_cancelled = g_error_matches(errand->error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

static void update(HfErrand *errand, GObject *owner, double fraction, const HfResult *interim)
{
  const Sample *sample = (Sample *)errand;
  g_assert_true(g_thread_self() == sample->main_thread);
  sample->record->n_updates++;
  sample->record->fraction = fraction;
  sample->record->had_interim |= interim != NULL;
}

static void clear(HfErrand *errand)
{
  ((Sample *)errand)->record->n_cleared++;
}

static void start(HfWorker *worker, Record *record)
{
  static const HfErrandClass class = {run, done, update, clear};
  Sample *sample = g_new(Sample, 1);
  *sample = (Sample){.record = record, .main_thread = g_thread_self(), .waits = record->waits};
  hf_worker_start(worker, &class, &sample->errand);
}

static void test_stop_keeps_the_outcome(void)
{
  g_autoptr(GObject) owner = g_object_new(G_TYPE_OBJECT, NULL);
  HfWorker *worker = hf_worker_new(owner);
  Record record = {.waits = TRUE};
  start(worker, &record);
  while (!record.had_interim)
    g_main_context_iteration(NULL, TRUE);
  g_assert_cmpfloat(record.fraction, ==, 0.75);
  hf_worker_stop(worker);
  g_assert_true(hf_worker_is_busy(worker));
  hf_workers_drain();
  g_assert_false(hf_worker_is_busy(worker));
  g_assert_true(record.ran_elsewhere && record.was_cancelled);
  g_assert_cmpuint(record.n_done, ==, 1);
  g_assert_cmpuint(record.n_cleared, ==, 1);
  hf_worker_free(worker);
}

/* Some have ended by the time that they are superseded, and the others end only then. */
static void test_only_the_last_errand_counts(void)
{
  g_autoptr(GObject) owner = g_object_new(G_TYPE_OBJECT, NULL);
  HfWorker *worker = hf_worker_new(owner);
  Record records[21] = {0};
  const guint last = G_N_ELEMENTS(records) - 1;
  for (guint i = 0; i <= last; i++) {
    records[i].waits = i % 2;
    start(worker, &records[i]);
    g_usleep(i % 4 == 0 ? 2000 : 0);
  }
  hf_workers_drain();
  for (guint i = 0; i <= last; i++) {
    g_assert_cmpuint(records[i].n_done, ==, i == last);
    g_assert_cmpuint(records[i].n_cleared, ==, 1);
    g_assert_true(i == last || records[i].n_updates == 0);
  }
  g_assert_false(records[last].was_cancelled);
  hf_worker_free(worker);
}

static void test_the_owner_may_go_first(void)
{
  GObject *owner = g_object_new(G_TYPE_OBJECT, NULL);
  HfWorker *worker = hf_worker_new(owner);
  Record record = {.waits = TRUE};
  start(worker, &record);
  hf_worker_free(worker);
  g_assert_finalize_object(owner);
  g_assert_cmpuint(record.n_cleared, ==, 0);
  hf_workers_drain();
  g_assert_cmpuint(record.n_done + record.n_updates, ==, 0);
  g_assert_cmpuint(record.n_cleared, ==, 1);
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  g_test_add_func("/app/worker/stop-keeps-the-outcome", test_stop_keeps_the_outcome);
  g_test_add_func("/app/worker/only-the-last-errand-counts", test_only_the_last_errand_counts);
  g_test_add_func("/app/worker/the-owner-may-go-first", test_the_owner_may_go_first);
  return g_test_run();
}
