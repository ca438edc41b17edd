/* Analysis of any kind of model: a snapshot and options in, a result or an error out. */
#pragma once

#include "engine/budget.h"
#include "engine/options.h"
#include "model/kind.h"

#define HF_DEFAULT_TIME_LIMIT 10.0

/* What a kind makes of a model once, for all its methods. Embed it as the first member. */
typedef struct {
  const HfModel *model;
} HfCompiled;

typedef enum {
  HF_PURPOSE_ANSWER,
  HF_PURPOSE_FIRST_ANSWER, /* bounds from a small, fixed amount of work */
  HF_PURPOSE_IMPORTANCE,   /* a simulation whose measures are not needed */
} HfPurpose;

/* One call of a method. The options have their defaults filled in; the budget, not they, sets its
 * limits. Interim results are reported from the calling thread. */
typedef struct {
  HfCompiled *compiled;
  HfOptions options;
  HfBudget budget;
  HfPurpose purpose;
} HfRun;

typedef struct {
  /* May be NULL if it always does. */
  gboolean (*applies)(const HfRun *run, GError **error);
  /* Of the exact method: a rough guess at one thread's seconds, or NAN if it may be slow. May be
   * NULL if it is worth trying at once. */
  double (*cost)(const HfRun *run);
  /* NULL if the kind lacks the method. A simulation gives importance if the options ask for it. */
  HfResult *(*run)(const HfRun *run, GError **error);
  const char *explanation; /* a sentence or two for results and reports, to pass through _() */
} HfKindMethod;

typedef struct {
  const HfKindInfo *info;
  guint measures; /* a bit for each HfMeasureId that it can give */
  /* The probability by whose interval results are compared. Bounds on it are good enough for `auto`
   * within 1%, or with a width of `tolerance`. */
  HfMeasureId primary;
  double tolerance;
  /* The model has no problems. */
  HfCompiled *(*compile)(const HfModel *model, const HfOptions *options, HfJob *job,
                         GError **error);
  void (*free)(HfCompiled *compiled);
  HfKindMethod methods[HF_N_METHODS];

  /* The others may be NULL. */
  /* The exact importance to go with a result, or NULL to have it simulated. */
  GArray *(*importance)(const HfRun *run, const HfResult *result);
  gboolean has_importance_factors; /* Birnbaum, criticality and RAW come with it */
  /* Adds the facts and notes that do not depend on the method, also to interim results. */
  void (*annotate)(const HfRun *run, HfResult *result);
  /* Adds the curve at the options' times, where the methods do not give one. */
  gboolean (*add_curve)(const HfRun *run, HfResult *result, GError **error);
  /* For the list of cut sets: see cuts/static.h. */
  struct HfStaticLogic (*static_logic)(const HfModel *model, HfKey strategy);
  const struct HfSearchOps *optimizer; /* see optimize/search.h */
} HfKindEngine;

const HfKindEngine *hf_kind_engine(HfKind kind);

static inline gboolean hf_kind_offers(HfKind kind, HfMethod method)
{
  return method == HF_METHOD_AUTO || hf_kind_engine(kind)->methods[method].run;
}

/* Refuses a model with problems as HF_ERROR_PROBLEMS. A forced method that cannot finish fails with
 * HF_ERROR_TOO_LARGE or HF_ERROR_UNSUPPORTED, and names the one to use. */
HfResult *hf_analyze(const HfModel *model, const HfOptions *options, HfJob *job, GError **error);

extern const HfKindEngine hf_replicated_engine, hf_schedule_engine, hf_program_engine,
    hf_nversion_engine, hf_server_engine;
