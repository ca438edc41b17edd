/* An instance made ready for exact answers and bounds: reduced, and with a method for each core.
 * Its risks are carried in the frontier table. */
#pragma once

#include "engine/budget.h"
#include "engine/program/instance.h"

/* The rough cost of a state of the frontier table, to choose between methods. */
#define HF_SECONDS_PER_STATE 2e-8

typedef struct HfSolver HfSolver;

typedef enum { HF_CORES_CHEAPEST, HF_CORES_FRONTIER, HF_CORES_SUBSETS } HfCoreMethod;

/* Takes the instance, none of whose risks makes it fail alone. */
HfSolver *hf_solver_new(HfInstance *instance, HfCoreMethod method, const HfBudget *budget);
void hf_solver_free(HfSolver *solver);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfSolver, hf_solver_free)

/* A rough guess at the seconds that an exact answer takes; INFINITY if no method applies. */
double hf_solver_cost(const HfSolver *solver);

/* `chances` and `birnbaum` are by event. That of an event which never strikes is NAN if it would
 * take long. `gains` is by node, and gets the unreliability that the copy on trial would remove
 * there. `birnbaum` may be NULL, and then `gains` must be. */
HfEnding hf_solver_exact(const HfSolver *solver, const HfChance *chances, const HfBudget *budget,
                         HfChance *chance, double *birnbaum, double *gains);

/* Bounds that can be tightened. The solver must outlive them. */
typedef struct HfBounds HfBounds;

HfBounds *hf_bounds_new(const HfSolver *solver, const HfChance *chances);
void hf_bounds_free(HfBounds *bounds);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfBounds, hf_bounds_free)

/* With about the work of a table of `keep` states. The range is certain however this ends. */
HfEnding hf_bounds_tighten(HfBounds *bounds, gsize keep, const HfBudget *budget);
HfChanceRange hf_bounds_range(const HfBounds *bounds);
