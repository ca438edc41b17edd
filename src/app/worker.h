/* Computing off the main thread. A worker runs one errand at a time: starting another supersedes
 * it, and what a superseded errand finds is dropped, so that a late answer never replaces a newer
 * one. Freeing the worker does the same and does not wait, which makes it safe in dispose(). */
#pragma once

#include <gio/gio.h>

#include "engine/job.h"

typedef struct HfErrand HfErrand;

/* `owner` is the object that was given to hf_worker_new(). All but `run` are optional, and are
 * called on the main thread. */
typedef struct {
  /* On another thread. It may touch the errand's own members, but no widget and no document. It
   * puts its outcome in the errand, and any failure in `errand->error`. */
  void (*run)(HfErrand *errand, HfJob *job);
  /* After `run`, also after hf_worker_stop(); never once it is superseded. */
  void (*done)(HfErrand *errand, GObject *owner);
  /* At most 20 times a second after hf_job_progress(), hf_job_interim() or hf_errand_poke().
   * `interim` is the newest interim result, or NULL if none has come since the last call. */
  void (*update)(HfErrand *errand, GObject *owner, double fraction, const HfResult *interim);
  /* Frees the errand's own members; always called. */
  void (*clear)(HfErrand *errand);
} HfErrandClass;

/* Embed it as the first member of a struct from g_new0(), with the inputs and the outcome. */
struct HfErrand {
  HfJob job; /* the one that `run` gets, so that a job may be cast back to its errand */
  GError *error;
  struct HfErrandState *state;
};

/* From any thread: asks for a call of `update`. */
void hf_errand_poke(HfErrand *errand);
/* Guards members that `run` writes while `update` reads them. */
void hf_errand_lock(HfErrand *errand);
void hf_errand_unlock(HfErrand *errand);

typedef struct HfWorker HfWorker;

/* The owner is not referenced: it frees the worker when it is disposed of. */
HfWorker *hf_worker_new(GObject *owner);
void hf_worker_free(HfWorker *worker);

/* Takes the errand over. */
void hf_worker_start(HfWorker *worker, const HfErrandClass *class, HfErrand *errand);
/* The Stop button: cancels the job, and `done` still gets what it had. */
void hf_worker_stop(HfWorker *worker);
/* Cancels the job and drops its outcome. */
void hf_worker_abandon(HfWorker *worker);
gboolean hf_worker_is_busy(const HfWorker *worker);

/* Waits for all errands, which must have been abandoned, before the process ends. */
void hf_workers_drain(void);
