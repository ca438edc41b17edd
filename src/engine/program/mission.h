/* The answer for one mission time, by any method. */
#pragma once

#include "engine/program/solver.h"

/* The solvers of a model, made when first needed and good for any mission time. */
typedef struct HfSolvers HfSolvers;

HfSolvers *hf_solvers_new(const HfModel *model);
void hf_solvers_free(HfSolvers *solvers);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfSolvers, hf_solvers_free)
/* For the program at an index, or HF_ALL_PROGRAMS. */
const HfSolver *hf_solvers_get(HfSolvers *solvers, guint program, const HfBudget *budget);

typedef struct {
  const HfModel *model;
  HfSolvers *solvers;
  const HfOptions *options; /* its time limit is replaced by the budget's */
  double time;
  gboolean each_program; /* is wanted too, and not only all together */
} HfMission;

/* Has importance only if it came from a simulation. */
HfResult *hf_mission_analyze(const HfMission *mission, const HfBudget *budget, GError **error);
/* For the time that the budget has left; `trial` is as for hf_program_simulate(). */
HfResult *hf_mission_simulate(const HfMission *mission, HfKey trial, const HfBudget *budget);

/* A result with the reliability and the unreliability. */
HfResult *hf_result_from_range(HfMethod method, HfChanceRange range);
