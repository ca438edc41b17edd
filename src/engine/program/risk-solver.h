/* A solver for any instance. The risks that do not fold are either carried in the frontier table,
 * or the network is solved for each of their unions. All is as in solver.h. */
#pragma once

#include "engine/program/solver.h"

typedef struct HfRiskSolver HfRiskSolver;

typedef enum { HF_RISKS_CHEAPEST, HF_RISKS_CARRIED, HF_RISKS_CONDITIONED } HfRiskMethod;

/* Takes the instance. */
HfRiskSolver *hf_risk_solver_new(HfInstance *instance, HfRiskMethod method, const HfBudget *budget);
void hf_risk_solver_free(HfRiskSolver *solver);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfRiskSolver, hf_risk_solver_free)

double hf_risk_solver_cost(const HfRiskSolver *solver);
HfEnding hf_risk_solver_exact(const HfRiskSolver *solver, const HfChance *chances,
                              const HfBudget *budget, HfChance *chance, double *birnbaum,
                              double *gains);

typedef struct HfRiskBounds HfRiskBounds;

HfRiskBounds *hf_risk_bounds_new(const HfRiskSolver *solver, const HfChance *chances);
void hf_risk_bounds_free(HfRiskBounds *bounds);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfRiskBounds, hf_risk_bounds_free)

HfEnding hf_risk_bounds_tighten(HfRiskBounds *bounds, gsize keep, const HfBudget *budget);
HfChanceRange hf_risk_bounds_range(const HfRiskBounds *bounds);
