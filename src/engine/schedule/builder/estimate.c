#include "engine/schedule/builder/estimate.h"

#define MOST_CUTS 64
#define MOST_REPLICAS 64

HfCountedCuts hf_counted_cuts_init(guint expected)
{
  const guint size = 2U << g_bit_storage(expected);
  return (HfCountedCuts){g_new0(HfCountedCut, size), size, 0};
}

void hf_counted_cuts_add(HfCountedCuts *counted, guint64 code, double hazard)
{
  HfCountedCut *cut = hf_counted_cuts_find(counted, code);
  counted->n_used += cut->code == 0;
  *cut = (HfCountedCut){code, MAX(cut->hazard, hazard)};
  if (counted->n_used <= counted->size / 2)
    return;
  HfCountedCuts larger = hf_counted_cuts_init(counted->n_used);
  larger.n_used = counted->n_used;
  for (guint i = 0; i < counted->size; i++)
    if (counted->cuts[i].code)
      *hf_counted_cuts_find(&larger, counted->cuts[i].code) = counted->cuts[i];
  g_free(counted->cuts);
  *counted = larger;
}

typedef struct {
  HfListPlan *plan;
  HfCountedCuts *counted;
  gboolean counts;
  const HfReplicaOffer *replicas;
  HfRiskHazard sum;
} CutWalk;

/* Some failures together, or just one. */
typedef struct {
  double hazard;
  guint64 code;
  guint64 fails; /* a bit for each replica */
  gboolean has_risk, is_transient;
} Failures;

/* It must strike before the first end among those of the replicas `left` that it holds. */
static Failures strike_of(const CutWalk *walk, guint risk, guint64 left)
{
  const HfListHazards *hazards = walk->plan->problem->hazards;
  Failures strike = {.code = hf_random_mix((guint64)(risk + 1) << 32), .has_risk = TRUE};
  double end = INFINITY;
  for (; left != 0; left &= left - 1) {
    const HfReplicaOffer *replica = &walk->replicas[__builtin_ctzll(left)];
    if (hf_list_is_member(hazards, risk, replica->processor)) {
      strike.fails |= left & -left;
      end = MIN(end, replica->end);
    }
  }
  strike.hazard = hf_list_hazard(&hazards->risks[risk], 0, end);
  return strike;
}

static double hazard_per_replica(const Failures *failure)
{
  return pow(failure->hazard, 1.0 / __builtin_popcountll(failure->fails));
}

/* Keeps the `room` likeliest. */
static void offer_cause(Failures *causes, guint *n_causes, guint room, Failures cause)
{
  if (cause.hazard == 0)
    return;
  if (*n_causes < room) {
    causes[(*n_causes)++] = cause;
    return;
  }
  Failures *least = causes;
  for (guint i = 1; i < room; i++)
    if (hazard_per_replica(&causes[i]) < hazard_per_replica(least))
      least = &causes[i];
  if (hazard_per_replica(least) < hazard_per_replica(&cause))
    *least = cause;
}

static void count_cut(CutWalk *walk, Failures cut)
{
  const double before =
      cut.is_transient ? 0 : hf_counted_cuts_find(walk->counted, cut.code)->hazard;
  walk->sum.hazard += cut.hazard;
  walk->sum.growth += MAX(cut.hazard - before, 0);
  if (walk->counts && !cut.is_transient)
    hf_counted_cuts_add(walk->counted, cut.code, cut.hazard);
}

/* The first replica that is left fails by itself, or by one of its risks. */
static void extend_cut(CutWalk *walk, Failures cut, guint64 left, guint room)
{
  const HfListProblem *problem = walk->plan->problem;
  walk->plan->steps += 0.5;
  if (left == 0) {
    if (cut.has_risk)
      count_cut(walk, cut);
    return;
  }
  const HfReplicaOffer *first = &walk->replicas[__builtin_ctzll(left)];
  Failures causes[MOST_CUTS];
  guint n_causes = 0;
  offer_cause(causes, &n_causes, room,
              (Failures){first->hazard + first->loss, first->code, left & -left, FALSE,
                         !problem->fail_stop});
  HF_EACH_RISK(risk, problem->hazards, first->processor)
    offer_cause(causes, &n_causes, room, strike_of(walk, *risk, left));
  for (guint i = 0; i < n_causes; i++)
    extend_cut(walk,
               (Failures){cut.hazard * causes[i].hazard, cut.code + causes[i].code,
                          cut.fails | causes[i].fails, cut.has_risk || causes[i].has_risk,
                          cut.is_transient || causes[i].is_transient},
               left & ~causes[i].fails, room / n_causes);
}

HfRiskHazard hf_weigh_risks(HfListPlan *plan, HfCountedCuts *counted, gboolean counts,
                            const HfReplicaOffer *replicas, guint n_replicas)
{
  CutWalk walk = {plan, counted, counts, replicas, {0, 0}};
  extend_cut(&walk, (Failures){.hazard = 1},
             G_MAXUINT64 >> (MOST_REPLICAS - MIN(n_replicas, MOST_REPLICAS)), MOST_CUTS);
  return walk.sum;
}
