/* Exact answers and bounds: the independent parts of the logic, each by the pass that suits it. */
#pragma once

#include "engine/budget.h"
#include "engine/schedule/logic.h"

typedef struct HfLogicSolver HfLogicSolver;

/* Makes a first, cheap attempt at every part. */
HfLogicSolver *hf_logic_solver_new(const HfLogic *logic, const HfBudget *budget);
void hf_logic_solver_free(HfLogicSolver *solver);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfLogicSolver, hf_logic_solver_free)

typedef enum {
  HF_AIM_BOUNDS,
  HF_AIM_EXACT, /* a pass ends as soon as it cannot be exact */
} HfAim;

/* Tries again with larger tables. FALSE if time or memory allows no further attempt. */
gboolean hf_logic_solver_improve(HfLogicSolver *solver, HfAim aim, const HfBudget *budget);
gboolean hf_logic_solver_is_exact(const HfLogicSolver *solver);
/* The reliability and unreliability so far, as HF_METHOD_EXACT or HF_METHOD_BOUNDS. */
HfResult *hf_logic_solver_result(const HfLogicSolver *solver, HfMethod method);

/* Once it is exact: a GArray of HfImportance for each processor, task and risk, from solving again
 * the parts that each one touches. NULL if that cannot be done within the budget. */
GArray *hf_logic_solver_importance(HfLogicSolver *solver, const HfBudget *budget);
