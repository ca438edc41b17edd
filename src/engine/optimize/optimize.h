/* Finding the best design within a budget, for any kind of model that has search operations. */
#pragma once

#include "engine/describe.h"
#include "engine/engine.h"

typedef enum {
  HF_OBJECTIVE_PERFORMABILITY,
  HF_OBJECTIVE_RELIABILITY,
  HF_OBJECTIVE_ON_TIME,
  HF_N_OBJECTIVES
} HfObjective;

typedef enum {
  HF_SEARCH_AUTO,
  HF_SEARCH_GENETIC,
  HF_SEARCH_EXHAUSTIVE,
  HF_SEARCH_LOCAL,
  HF_N_SEARCHES
} HfSearch;

/* How candidates are compared. */
typedef enum { HF_SCORING_EXACT, HF_SCORING_SIMULATED, HF_SCORING_ESTIMATED } HfScoring;

/* As after --objective and --method. Each list ends with NULL. */
extern const char *const hf_objective_names[], *const hf_search_names[];

HfMeasureId hf_objective_measure(HfObjective objective);

#define HF_MAX_POPULATION 10000
#define HF_RESTART_UNTIL_LIMIT G_MAXUINT

typedef struct {
  guint population;  /* at least 2 */
  guint generations; /* of one run, at most */
  guint patience;    /* generations without a gain that end a run; 0 for any number */
  double crossover_rate, mutation_rate;
  guint local_trials; /* small changes tried on each child; 0 also starts from random alone */
  guint restarts;
} HfGeneticSettings;

HfGeneticSettings hf_genetic_defaults(void);
/* Population 20, 50 generations, crossover 0.95 and mutation 0.05, run once. */
HfGeneticSettings hf_genetic_paper(void);

typedef struct {
  guint extra_copies;
  HfObjective objective;
  HfSearch search;
  HfGeneticSettings genetic;
  gboolean by_budget; /* also the best value with fewer extra copies, within the same limit */
  double time_limit;  /* seconds; NAN for the search's default */
  guint64 seed;
  guint threads; /* 0 for all */
} HfOptimizeOptions;

HfOptimizeOptions hf_optimize_options_default(void);

/* The objective's values in one generation. */
typedef struct {
  guint generation; /* counted on through restarts */
  double max, mean, min;
  double best; /* of all generations so far */
} HfGeneration;

/* An element that is chosen, and where it goes. */
typedef struct {
  HfKey element, target;
} HfDecision;

typedef struct {
  guint extra_copies;
  HfMeasure value;
  gboolean proven;
} HfBudgetPoint;

typedef struct {
  HfModel *model;
  HfOptimizeOptions options;
  GArray *trace;     /* HfGeneration; evenly thinned when there are thousands */
  GArray *budgets;   /* HfBudgetPoint, rising; empty without `by_budget` */
  GArray *decisions; /* HfDecision */
  HfResult *result;  /* a fresh analysis of that strategy */
  HfSearch search;   /* the one that had the last word, never HF_SEARCH_AUTO */
  gboolean proven;
  HfScoring scoring;
  guint unspent; /* of the budget, because it gained nothing */
  gboolean stopped;
  guint64 scored; /* strategies */
  double seconds;
} HfOptimum;

void hf_optimum_free(HfOptimum *optimum);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfOptimum, hf_optimum_free)

/* Called a few times a second, on the thread that searches, with the trace and budgets so far. */
typedef void (*HfOptimumWatch)(HfJob *job, const HfOptimum *so_far);

/* Cancelling keeps the best so far. The model needs no strategy. `job` and `watch` may be NULL. */
HfOptimum *hf_optimize(const HfModel *model, const HfOptimizeOptions *options, HfJob *job,
                       HfOptimumWatch watch, GError **error);

/* The largest budget that can be spent. Fails if nothing is feasible. */
gboolean hf_optimize_room(const HfModel *model, guint64 *extra_copies, GError **error);

/* Sentences on whether it is proven, and how it was found. */
char *hf_optimum_describe(const HfOptimum *optimum);
