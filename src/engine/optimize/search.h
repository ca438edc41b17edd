/* The search for the best candidate within one budget. What a candidate is, only the operations of
 * the model's kind know. A kind embeds each struct as the first member of one of its own. */
#pragma once

#include "engine/optimize/optimize.h"
#include "engine/parallel.h"
#include "engine/random.h"

/* Plain memory. A score is the logarithm of the objective, so that 1 - 1e-17 keeps its digits. */
typedef struct {
  double score;
} HfCandidate;

typedef struct {
  const struct HfSearchOps *ops;
  guint64 most_budget;
  GPtrArray *hints; /* candidates to start from, the best first; they need not be feasible */
} HfSearchProblem;

typedef struct HfSearchListener HfSearchListener;

/* Called on the thread that runs the search. */
struct HfSearchListener {
  /* With the scores of a generation. May be NULL. */
  void (*generation)(HfSearchListener *listener, const double *scores, guint n_scores, double best);
  /* Now and then; `covered` is the share of all candidates that is ruled out, or 0. */
  void (*progress)(HfSearchListener *listener, double covered);
};

typedef struct {
  const HfSearchProblem *problem;
  guint budget;
  guint64 seed, streams; /* of random numbers, used so far */
  HfBudget limits;
  HfSearchListener *listener;

  /* From begin(). */
  gsize bytes;      /* of a candidate */
  guint n_genes;    /* the choices in one */
  double magnitude; /* log10 of the number of candidates; INFINITY without prove() */
  HfScoring scoring;
  HfCandidate *best; /* always feasible; its score is -INFINITY until one is scored */
} HfSearchState;

/* What an operation on one thread works with. */
typedef struct {
  const HfSearchState *search;
  guint thread;
  HfRandom random;
} HfSearchContext;

typedef struct {
  guint64 trials;
  double end;  /* on the job's clock */
  double heat; /* as a share of the usual temperature */
} HfEffort;

typedef struct HfSearchOps {
  HfSearchProblem *(*problem_new)(const HfModel *, const HfOptimizeOptions *, GError **error);
  void (*problem_free)(HfSearchProblem *problem);
  /* Completes a copy of `setup`. With `exactly`, scores are exact whatever they cost. */
  HfSearchState *(*begin)(const HfSearchState *setup, gboolean exactly);
  /* Frees it, but for `best`, and returns how many candidates it scored. */
  guint64 (*end)(HfSearchState *search);

  /* Each of these three leaves a feasible candidate. Rules have any number, and the first are the
   * most dependable. Without a `hint`, the candidate is random. */
  void (*construct)(HfSearchContext *context, guint rule, HfCandidate *made);
  void (*repair)(HfSearchContext *context, const HfCandidate *hint, HfCandidate *made);
  void (*cross)(HfSearchContext *context, const HfCandidate *first, const HfCandidate *second,
                gboolean mutate, HfCandidate *made);
  /* Local search, which also sets the score; then a dearer one, for candidates that are new. */
  void (*improve)(HfSearchContext *context, HfCandidate *candidate, HfEffort effort);
  void (*refine)(HfSearchContext *context, HfCandidate *candidate, HfEffort effort);
  /* The exhaustive search. Returns whether it got through, which proves the best. */
  gboolean (*prove)(HfSearchState *search);
  /* Takes out what gains nothing, and returns how much of the budget that was. What is left serves
   * only as a hint and for decode(). */
  guint (*trim)(const HfSearchState *search, HfCandidate *candidate);

  /* A candidate as HfDecisions, and those as an edit and the options that analyze it. */
  GArray *(*decode)(const HfSearchProblem *problem, const HfCandidate *candidate);
  void (*apply)(const GArray *decisions, HfModel *model, HfOptions *options);
} HfSearchOps;

/* Scores that differ by less than rounding are a tie. */
static inline gboolean hf_score_beats(double score, double other)
{
  return score > other * (other < 0 ? 1 - 1e-12 : 1 + 1e-12);
}

static inline gboolean hf_search_over(const HfSearchState *search)
{
  return hf_budget_check(&search->limits) != HF_ENDED_DONE;
}

static inline HfSearchContext hf_search_context(const HfSearchState *search, guint piece,
                                                guint thread)
{
  return (HfSearchContext){search, thread, hf_random_stream(search->seed, search->streams + piece)};
}

/* Ends a generation: tells the listener, and returns whether its `elite` is the new best. */
gboolean hf_search_report(HfSearchState *search, const HfCandidate *elite, const double *scores,
                          guint n_scores);

#define HF_MOST_HINTS 8
/* A random candidate of more genes than this is too far from a good one to climb there. */
#define HF_MOST_RANDOM_GENES 100

void hf_search_genetic(HfSearchState *search, const HfGeneticSettings *settings);
/* Of the settings it takes `generations` and `patience`, for its rounds. */
void hf_search_multistart(HfSearchState *search, const HfGeneticSettings *settings);
