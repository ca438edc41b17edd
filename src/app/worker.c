#include "app/worker.h"

#include <pthread.h>

#define UPDATE_MILLISECONDS 50

struct HfWorker {
  GObject *owner;
  HfErrand *errand;
};

/* The main thread polls, so the errand's thread touches nothing but this, under its lock. */
struct HfErrandState {
  const HfErrandClass *class;
  HfWorker *worker; /* NULL once superseded; main thread only */
  guint timer;
  pthread_t thread;
  gboolean has_thread;
  pthread_mutex_t members_lock;
  pthread_mutex_t lock;
  gboolean poked;
  double fraction;
  HfResult *interim;
};

static guint n_errands;

void hf_errand_lock(HfErrand *errand)
{
  pthread_mutex_lock(&errand->state->members_lock);
}

void hf_errand_unlock(HfErrand *errand)
{
  pthread_mutex_unlock(&errand->state->members_lock);
}

void hf_errand_poke(HfErrand *errand)
{
  pthread_mutex_lock(&errand->state->lock);
  errand->state->poked = TRUE;
  pthread_mutex_unlock(&errand->state->lock);
}

static void note_progress(HfJob *job, double fraction)
{
  struct HfErrandState *state = ((HfErrand *)job)->state;
  pthread_mutex_lock(&state->lock);
  state->fraction = fraction;
  state->poked = TRUE;
  pthread_mutex_unlock(&state->lock);
}

static void note_interim(HfJob *job, const HfResult *result)
{
  struct HfErrandState *state = ((HfErrand *)job)->state;
  pthread_mutex_lock(&state->lock);
  g_clear_pointer(&state->interim, hf_result_unref);
  state->interim = hf_result_ref(result);
  state->poked = TRUE;
  pthread_mutex_unlock(&state->lock);
}

static gboolean update(gpointer data)
{
  HfErrand *errand = data;
  struct HfErrandState *state = errand->state;
  pthread_mutex_lock(&state->lock);
  g_autoptr(HfResult) interim = g_steal_pointer(&state->interim);
  const double fraction = state->fraction;
  const gboolean poked = state->poked;
  state->poked = FALSE;
  pthread_mutex_unlock(&state->lock);
  if (poked)
    state->class->update(errand, state->worker->owner, fraction, interim);
  return G_SOURCE_CONTINUE;
}

static gboolean finish(gpointer data)
{
  HfErrand *errand = data;
  struct HfErrandState *state = errand->state;
  if (state->has_thread) /* its last act was to ask for this call */
    pthread_join(state->thread, NULL);
  g_clear_handle_id(&state->timer, g_source_remove);
  if (state->worker) {
    g_autoptr(GObject) owner = g_object_ref(state->worker->owner);
    state->worker->errand = NULL;
    if (state->class->done)
      state->class->done(errand, owner);
  }
  if (state->class->clear)
    state->class->clear(errand);
  g_clear_error(&errand->error);
  g_object_unref(errand->job.cancellable);
  g_clear_pointer(&state->interim, hf_result_unref);
  pthread_mutex_destroy(&state->lock);
  pthread_mutex_destroy(&state->members_lock);
  g_free(state);
  g_free(errand);
  n_errands--;
  return G_SOURCE_REMOVE;
}

static void *run(void *data)
{
  HfErrand *errand = data;
  errand->state->class->run(errand, &errand->job);
  g_idle_add_full(G_PRIORITY_DEFAULT, finish, errand, NULL);
  return NULL;
}

HfWorker *hf_worker_new(GObject *owner)
{
  HfWorker *worker = g_new0(HfWorker, 1);
  worker->owner = owner;
  return worker;
}

void hf_worker_free(HfWorker *worker)
{
  hf_worker_abandon(worker);
  g_free(worker);
}

void hf_worker_start(HfWorker *worker, const HfErrandClass *class, HfErrand *errand)
{
  hf_worker_abandon(worker);
  struct HfErrandState *state = errand->state = g_new0(struct HfErrandState, 1);
  state->class = class;
  state->worker = worker;
  pthread_mutex_init(&state->lock, NULL);
  pthread_mutex_init(&state->members_lock, NULL);
  errand->job.cancellable = g_cancellable_new();
  if (class->update) {
    errand->job.progress = note_progress;
    errand->job.interim = note_interim;
    state->timer = g_timeout_add(UPDATE_MILLISECONDS, update, errand);
  }
  worker->errand = errand;
  n_errands++;
  const int code = pthread_create(&state->thread, NULL, run, errand);
  state->has_thread = code == 0;
  if (code != 0) {
    g_set_error_literal(&errand->error, G_IO_ERROR, G_IO_ERROR_FAILED, g_strerror(code));
    g_idle_add(finish, errand);
  }
}

void hf_worker_stop(HfWorker *worker)
{
  if (worker->errand)
    g_cancellable_cancel(worker->errand->job.cancellable);
}

void hf_worker_abandon(HfWorker *worker)
{
  if (!worker->errand)
    return;
  hf_worker_stop(worker);
  g_clear_handle_id(&worker->errand->state->timer, g_source_remove);
  worker->errand->state->worker = NULL;
  worker->errand = NULL;
}

gboolean hf_worker_is_busy(const HfWorker *worker)
{
  return worker->errand != NULL;
}

void hf_workers_drain(void)
{
  while (n_errands > 0)
    g_main_context_iteration(NULL, TRUE);
}
