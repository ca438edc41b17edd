/* The likeliest minimal cut sets of a static structure, with a proof that none is missing. */
#pragma once

#include "engine/cuts/static.h"

typedef struct {
  double cost;
  guint order;
  guint events[]; /* rising */
} HfMinimalCut;

typedef struct {
  guint count;       /* at least 1 */
  guint max_order;   /* or 0 for any */
  const guint *down; /* events that have struck already */
  guint n_down;
  double most_steps; /* as in HfStructure; 0 for any number */
} HfCutRequest;

/* A GPtrArray of at most `count` HfMinimalCut, the likeliest first. No other cut is likelier than
 * the first `n_proven`, which are all of them unless the budget ends the search. */
GPtrArray *hf_find_likeliest_cuts(HfStaticStructure *structure, const HfCutRequest *request,
                                  const HfBudget *budget, guint *n_proven, HfEnding *ending);
