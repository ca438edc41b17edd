#include "engine/schedule/unstruck.h"

#define LEAST_SIZE 1024

struct HfUnstruck {
  const HfCircuit *whole;
  GPtrArray *circuits, *passes;
  gsize size;
};

HfUnstruck *hf_unstruck_new(const HfCircuit *circuit, const gboolean *mandatory, gsize memory)
{
  g_autoptr(HfCircuit) rest = hf_circuit_without_risks(circuit);
  HfUnstruck *unstruck = g_new(HfUnstruck, 1);
  *unstruck = (HfUnstruck){circuit, hf_circuit_split(rest, mandatory),
                           g_ptr_array_new_with_free_func((GDestroyNotify)hf_dense_pass_free), 0};
  for (guint i = 0; i < unstruck->circuits->len; i++) {
    HfDensePass *dense = hf_dense_pass_new(unstruck->circuits->pdata[i], memory);
    if (!dense)
      break;
    g_ptr_array_add(unstruck->passes, dense);
    unstruck->size = MAX(unstruck->size, hf_dense_pass_size(dense));
  }
  if (unstruck->passes->len < unstruck->circuits->len || unstruck->size < LEAST_SIZE)
    g_clear_pointer(&unstruck, hf_unstruck_free);
  return unstruck;
}

void hf_unstruck_free(HfUnstruck *unstruck)
{
  g_ptr_array_unref(unstruck->passes);
  g_ptr_array_unref(unstruck->circuits);
  g_free(unstruck);
}

gsize hf_unstruck_size(const HfUnstruck *unstruck)
{
  return unstruck->size;
}

HfMass hf_unstruck_run(const HfUnstruck *unstruck, const double *faults, const HfBudget *budget)
{
  g_autofree HfChance *of_whole = hf_circuit_chances(unstruck->whole, faults);
  HfMass mass = {.success = 1};
  for (guint e = unstruck->whole->n_events; e-- > 0 && hf_circuit_is_risk(unstruck->whole, e);)
    mass.success *= of_whole[e].up;
  for (guint i = 0; i < unstruck->circuits->len; i++) {
    g_autofree HfChance *chances = hf_circuit_chances(unstruck->circuits->pdata[i], faults);
    const HfMass own = hf_dense_pass_run(unstruck->passes->pdata[i], chances, budget->pool, budget);
    mass = (HfMass){mass.failure + mass.success * own.failure, mass.success * own.success,
                    mass.unknown + mass.success * own.unknown};
  }
  return mass;
}
