/* The search for the best placement of one budget: what its methods share, and the methods. */
#pragma once

#include "engine/optimize/breeder.h"
#include "engine/optimize/fitness.h"
#include "engine/optimize/outlook.h"
#include "engine/parallel.h"

/* What one thread works with. */
typedef struct {
  HfFitness *fitness;
  HfOutlook *outlook;
  HfBreeder *breeder;
  HfSite *sites, *walker;
} HfSearchTools;

typedef struct HfSearchListener HfSearchListener;

/* Called on the thread that runs the search. */
struct HfSearchListener {
  /* With the scores of a generation. May be NULL. */
  void (*generation)(HfSearchListener *listener, const double *scores, guint n_scores, double best);
  /* Now and then; `covered` is the share of all placements that is ruled out, or 0. */
  void (*pulse)(HfSearchListener *listener, double covered);
};

typedef struct {
  const HfPlacementProblem *problem;
  guint n_sites;
  guint64 seed;
  HfThreadPool *pool;
  const HfJob *job;
  HfSearchListener *listener;
  double end; /* on the clock of hf_now() */

  HfScenarios *scenarios; /* NULL when scores are exact */
  HfSearchTools *tools;   /* for each thread of the pool */
  HfSite *best;           /* always a valid placement */
  double best_score;      /* -INFINITY until one is scored */
  guint64 streams;        /* of random numbers, used so far */
} HfPlacementSearch;

/* Fills in the second group of members. With `exactly`, it never simulates. */
void hf_placement_search_begin(HfPlacementSearch *self, gboolean exactly);
void hf_placement_search_clear(HfPlacementSearch *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(HfPlacementSearch, hf_placement_search_clear)

static inline void hf_placement_search_copy(const HfPlacementSearch *search, HfSite *to,
                                            const HfSite *from)
{
  memcpy(to, from, search->n_sites * sizeof(HfSite));
}

/* Whether it is cancelled or out of time. */
gboolean hf_placement_search_over(const HfPlacementSearch *self);
/* Keeps the placement if it beats the best. */
void hf_placement_search_offer(HfPlacementSearch *self, const HfSite *sites, double score);
guint64 hf_placement_search_count(const HfPlacementSearch *self);

/* `hints` are GArrays of HfSite to start from besides, where the settings have local search. */
void hf_search_genetic(HfPlacementSearch *search, const HfGeneticSettings *settings,
                       const GPtrArray *hints);

/* The enumeration goes one call deeper for each copy. */
#define HF_MOST_ENUMERATED_COPIES 2000

/* Returns whether it got through, which proves the best. Scores must be exact. */
gboolean hf_search_exhaustive(HfPlacementSearch *search);
/* Roughly the decimal logarithm of the number of placements, capacities aside. */
double hf_search_magnitude(const HfPlacementProblem *problem, guint n_sites);
