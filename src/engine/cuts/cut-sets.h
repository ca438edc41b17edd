/* Cut sets, or their duals, the path sets, as a sum of factored products.
 *
 * A *family* such as (a or b) and (c or (d and e)) stands for all the sets that it multiplies out
 * to, so 2^24 cuts of a fat tree take 48 leaves. No event occurs twice in a family. */
#pragma once

#include "engine/random.h"

/* An event, and the cumulative hazard within which it strikes; in a path set, does not strike. */
typedef struct {
  guint event;
  double hazard;
} HfCondition;

int hf_condition_compare(gconstpointer a, gconstpointer b);

static inline GArray *hf_conditions_new(void)
{
  return g_array_new(FALSE, FALSE, sizeof(HfCondition));
}

static inline HfCondition *hf_condition_at(const GArray *conditions, guint index)
{
  return &g_array_index(conditions, HfCondition, index);
}

typedef enum { HF_TERM_LEAF, HF_TERM_ALL, HF_TERM_ANY } HfTermType;

/* Terms are stored in preorder: those inside one follow it, up to `end`. */
typedef struct {
  HfTermType type;
  guint parent, end;
  HfCondition condition; /* of a leaf */
  guint64 events;        /* a bit for each one inside it, modulo 64 */
  guint next_pivot;      /* of the same event */
  double mass;           /* the sum of its sets' probabilities */
  double idle_count;     /* the number of them that hold when nothing strikes */
} HfTerm;

typedef enum { HF_SETS_CUTS, HF_SETS_PATHS } HfSetsType;

typedef struct {
  HfSetsType type;
  /* The events from this one on are never drawn. They count by their probability instead. */
  guint n_drawn;
  GArray *terms;    /* HfTerm */
  GArray *families; /* guint: the first term of each */
  guint most_leaves;
  double mass;
  /* A guess at the mass of the sets that were not found, over `mass`; INFINITY if there is none. */
  double doubt;
  GArray *cumulative; /* double: the mass before each family */
  double idle_count;
  guint *first_pivot; /* of each drawn event */
} HfCutSets;

HfCutSets *hf_cut_sets_new(HfSetsType type, guint n_drawn);
void hf_cut_sets_free(HfCutSets *sets);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfCutSets, hf_cut_sets_free)

static inline HfTerm *hf_cut_sets_term(const HfCutSets *sets, guint index)
{
  return &g_array_index(sets->terms, HfTerm, index);
}

/* A family is written from the outside in. It begins as a HF_TERM_ALL with the parent G_MAXUINT,
 * and each ALL or ANY is closed once the terms inside it are. */
guint hf_cut_sets_open(HfCutSets *sets, guint parent, HfTermType type);
void hf_cut_sets_add_leaf(HfCutSets *sets, guint parent, HfCondition condition);
void hf_cut_sets_close(HfCutSets *sets, guint index);
/* Keeps the family that was written last, unless its mass underflows. */
void hf_cut_sets_keep(HfCutSets *sets, guint family);

/* Each of these writes one set of a family, without its undrawn events, and returns its length.
 * The first is the one that the family was grown from, and is certainly a cut. */
guint hf_cut_sets_seed(const HfCutSets *sets, guint family, HfCondition *members);
/* Of any family, in proportion to its probability. Its events are rising. */
guint hf_cut_sets_draw(const HfCutSets *sets, HfRandom *random, HfCondition *members);
/* How many sets hold, given all strikes in rising order. For cuts, the time follows the number of
 * leaves on the struck events. */
double hf_cut_sets_count(const HfCutSets *sets, const HfCondition *strikes, guint n_strikes);
