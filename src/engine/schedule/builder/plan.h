/* What the list scheduler is given: a problem, and a plan that a search may vary. */
#pragma once

#include "engine/random.h"
#include "engine/schedule/builder/hazards.h"
#include "model/schedule/timeline.h"

typedef struct {
  const HfModel *model; /* a schedule without replicas */
  const guint *first; /* task t gets the replicas from first[t] up to, but without, first[t + 1] */
  const HfArc *fixed; /* their processors, or NULL if these are to be chosen */
  guint n_tasks, n_processors;
  gboolean fail_stop, has_instants, has_losses;
  double serial_time; /* no replica ends later */
  HfListHazards *hazards;
  HfGraph *predecessors;
  guint *topological;
  double *work, *remaining; /* of each task; the second is its upward rank without its own time */
  double *transfer_time, *transfer_failure; /* of each dependency */
} HfListProblem;

/* `empty` and `placed` must outlive it. */
HfListProblem *hf_list_problem_new(const HfModel *empty, const HfGraph *placed);
void hf_list_problem_free(HfListProblem *problem);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfListProblem, hf_list_problem_free)

static inline guint hf_list_count(const HfListProblem *problem, guint task)
{
  return problem->first[task + 1] - problem->first[task];
}

/* By which replica of each predecessor a processor is judged. */
typedef enum {
  HF_SOURCE_LAST,
  HF_SOURCE_FIRST,
  HF_SOURCE_IN_GROUP, /* the one in its group; a task's replicas go to different groups */
  HF_N_SOURCE_RULES,
} HfSourceRule;

typedef struct {
  guint group;
  double cutoff; /* replicas that would end later go elsewhere if they can */
} HfListProcessor;

typedef struct {
  guint processor;
  double start;
} HfListReplica;

typedef struct {
  const HfListProblem *problem;
  gboolean general;
  guint *order;           /* of the tasks, each after its predecessors */
  gboolean *starts_early; /* whether a task's replicas may start before all inputs are there */
  HfListProcessor *processors;
  HfSourceRule rule;
  double price;    /* the delay that one unit of `hazard` is worth */
  double cap;      /* with a price: the most hazard that one task should have */
  double deadline; /* delay counts for little while the critical path still ends by then */
  gboolean keeps_placement;

  /* What a pass gives. */
  HfListReplica *replicas; /* task by task */
  double makespan;
  double hazard;   /* an estimate of -ln(reliability) */
  guint n_sharing; /* pairs of replicas of one task in a risk that separates */
  double steps;    /* the effort of the pass */
} HfListPlan;

/* Plain HEFT, with as many groups of about equal speed as a task has replicas. A group takes all
 * members of a risk where it can. */
HfListPlan *hf_list_plan_new(const HfListProblem *problem, gboolean general, HfSourceRule rule);
HfListPlan *hf_list_plan_copy(const HfListPlan *plan);
void hf_list_plan_free(HfListPlan *plan);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfListPlan, hf_list_plan_free)

/* Leaves out the `count` processors with the most failures for their work. */
void hf_list_plan_leave_out(HfListPlan *plan, guint count);
/* Small random changes to a plan that has had a pass. The second one fixes its placement. */
void hf_list_plan_vary_settings(HfListPlan *plan, HfRandom *random);
void hf_list_plan_vary_tasks(HfListPlan *plan, HfRandom *random);
