/* Analysis of any kind of model: a snapshot and options in, a result or an error out. */
#pragma once

#include "engine/job.h"
#include "model/kind.h"

#define HF_DEFAULT_TIME_LIMIT 10.0

typedef struct {
  HfMethod method;
  HfKey strategy;    /* HF_NO_KEY for the default one */
  double time_limit; /* seconds; INFINITY for none, NAN for the method's default */
  guint64 samples;   /* 0 to simulate until the intervals are within 1% */
  guint64 seed;
  guint threads; /* 0 for all */
  int k;         /* events in the paper's recursion on schedules; -1 for all */
  gboolean importance;
  gboolean realized_path; /* also draw one path of a server's Markov dependence, by the seed */
  gsize memory_cap;       /* bytes, for all of a method's tables together */
  const double *at;       /* the times of a survival curve; NULL for an even grid */
  guint n_at;
} HfOptions;

HfOptions hf_options_default(void);
/* Whether only a number of samples ends the analysis. It ends no other method than simulation, so
 * those need a limit of their own. */
gboolean hf_options_count_samples(const HfOptions *options);

typedef struct {
  const HfKindInfo *info;
  guint methods;  /* a bit for each HfMethod that it offers */
  guint measures; /* a bit for each HfMeasureId that it can give */
  gboolean has_importance;
  /* The model has no problems, the method is offered, and `strategy`, `time_limit` and `threads`
   * have their defaults filled in. */
  HfResult *(*analyze)(const HfModel *model, const HfOptions *options, HfJob *job, GError **error);
  /* A sentence or two on how a method works for this kind, translated, for results and reports. */
  const char *(*explain)(HfMethod method);
  const struct HfSearchOps *optimizer; /* see optimize/search.h; NULL with nothing to optimize */
} HfKindEngine;

const HfKindEngine *hf_kind_engine(HfKind kind);

/* Refuses a model with problems as HF_ERROR_PROBLEMS. A forced method that cannot finish fails with
 * HF_ERROR_TOO_LARGE or HF_ERROR_UNSUPPORTED, and names the one to use. */
HfResult *hf_analyze(const HfModel *model, const HfOptions *options, HfJob *job, GError **error);

extern const HfKindEngine hf_replicated_engine, hf_schedule_engine, hf_program_engine,
    hf_nversion_engine, hf_server_engine;
