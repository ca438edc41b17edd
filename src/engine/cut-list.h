/* The list of a model's likeliest minimal cut sets, for people. */
#pragma once

#include "engine/engine.h"

#define HF_DEFAULT_CUT_SETS 100

/* Nodes, links and risks whose being down from the start makes the work fail, while no part of them
 * does. Work that fails in any case has one, without members. */
typedef struct {
  double probability; /* that they are all down */
  guint order;
  HfKey members[]; /* in the order of the basic events */
} HfListedCut;

typedef struct {
  GPtrArray *cuts;  /* HfListedCut, by falling probability */
  gboolean partial; /* the search was cut short, so likelier ones may be missing */
  gboolean all;     /* there is no other of the order that was asked for */
  guint n_proven;   /* so many of the first are certainly the likeliest */
  guint max_order;  /* or 0 for any */
  double total;     /* of the probabilities, or of those of the default list if that is more */
} HfCutList;

static inline gboolean hf_kind_has_cut_sets(HfKind kind)
{
  return hf_kind_engine(kind)->static_logic != NULL;
}

/* For a model without problems, of a kind that has them. It heeds the options' `cut_sets`,
 * `cut_order`, `strategy`, `down` and limits. A cancelled job gives a partial list. */
HfCutList *hf_cut_list_new(const HfModel *model, const HfOptions *options, HfJob *job);
void hf_cut_list_free(HfCutList *list);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfCutList, hf_cut_list_free)

/* A cut's probability over the result's unreliability, or over the list's total if that is more, as
 * it is where cut sets often occur together. */
double hf_cut_list_share(const HfCutList *list, const HfListedCut *cut, const HfResult *result);
/* A sentence or two on how complete the list is. */
char *hf_cut_list_describe(const HfCutList *list);
