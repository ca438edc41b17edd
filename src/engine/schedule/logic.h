/* When a schedule succeeds, as a circuit that is as small as cheap reasoning makes it. */
#pragma once

#include "engine/job.h"
#include "engine/schedule/circuit.h"
#include "model/schedule/timeline.h"

/* A fault is one thing that may go wrong: first come the replicas, processor by processor in the
 * order of time, then the lossy transfers, then for each risk its strike between one end of a
 * replica on its members and the next. Fault r is also event r of the circuit. */
typedef struct {
  const HfTimeline *timeline;
  HfRiskIndex *risks;
  guint n_faults;
  guint *first_strike; /* the first fault of each risk, and the end */
  double *faults;      /* the probability of each, if those before it in its chain did not strike */
  gboolean *mandatory; /* whether the schedule fails if it strikes; the circuit assumes not */
  gboolean hopeless;   /* it fails even if no fault strikes */
  HfCircuit *circuit;
} HfLogic;

/* The logic stays true when probabilities are lowered. Cancelling only leaves it larger. */
HfLogic *hf_logic_new(const HfTimeline *timeline, const HfJob *job);
void hf_logic_free(HfLogic *logic);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfLogic, hf_logic_free)

/* The replica of a fault, or NULL for a transfer or a risk. */
static inline const HfSlot *hf_logic_slot(const HfLogic *logic, guint fault)
{
  const HfTimeline *timeline = logic->timeline;
  return fault < timeline->n_slots ? &timeline->slots[timeline->rows->arcs[fault].vertex] : NULL;
}

/* The elements are the basic events: the processors, the tasks, then the risks. One that never
 * fails is one whose faults all have the probability 0. */
HfGraph *hf_logic_faults_of_elements(const HfLogic *logic);

/* The chances that no mandatory fault strikes, and that the schedule is not hopeless. */
HfChance hf_logic_mandatory_chance(const HfLogic *logic);

/* Finds mandatory faults, and drops what holds whenever the required nodes do. */
void hf_logic_simplify(HfLogic *logic, const HfJob *job);
