#include "engine/program/frontier.h"

#include <math.h>

#include "engine/program/table.h"

#define LEAST_GROWTH 2.5   /* of a large table, for each node more on the frontier */
#define MOST_RISK_WIDTH 16 /* beyond it, most unions of risks are equal */
#define LARGE_TABLE 100000
#define MAX_TAPE_BYTES ((gsize)256 << 20)

static double step_cost(const HfPassage *passage, guint step)
{
  return ldexp(pow(LEAST_GROWTH, passage->steps[step].width),
               (int)MIN(passage->steps[step].risk_width, MOST_RISK_WIDTH));
}

/* Follows a forward pass, to report its progress and to see when it cannot finish. */
typedef struct {
  double began, visited;
  double cost_done, cost_total;
} Pace;

static Pace pace_new(const HfPassage *passage, const HfBudget *budget)
{
  Pace pace = {.began = hf_budget_now(budget)};
  for (guint step = 0; step < passage->n_steps; step++)
    pace.cost_total += step_cost(passage, step);
  return pace;
}

/* To be called after each step. A large table is taken to keep at least its size for as long as the
 * frontier keeps its width, and the pass is given up when even half of that is too much. */
static HfEnding pace_update(Pace *pace, const HfPassage *passage, const HfStateTable *table,
                            const HfBudget *budget)
{
  guint done = hf_state_table_step(table);
  double count = (double)hf_state_table_count(table);
  pace->visited += count;
  pace->cost_done += step_cost(passage, done - 1);
  hf_budget_progress(budget, pace->cost_done / pace->cost_total);
  if (count < LARGE_TABLE || isinf(budget->deadline))
    return HF_ENDED_DONE;
  double ahead = 0, now = hf_budget_now(budget);
  for (guint step = done; step < passage->n_steps; step++)
    ahead += count * MIN(1, step_cost(passage, step) / step_cost(passage, done - 1));
  return now + 0.5 * ahead * (now - pace->began) / pace->visited > budget->deadline
             ? HF_ENDED_OUT_OF_TIME
             : HF_ENDED_DONE;
}

static gboolean has_ended(const HfPassage *passage, const HfStateTable *table)
{
  return hf_state_table_step(table) == passage->n_steps || hf_state_table_count(table) == 0;
}

HfEnding hf_frontier_solve(const HfPassage *passage, const HfChance *chances, gsize keep,
                           const HfBudget *budget, HfChanceRange *range)
{
  g_autoptr(HfStateTable) table = hf_state_table_new(passage, chances, NULL);
  Pace pace = pace_new(passage, budget);
  while (!has_ended(passage, table)) {
    HfEnding ending = hf_state_table_advance(table, keep, budget, NULL);
    if (ending == HF_ENDED_DONE && keep == HF_KEEP_ALL)
      ending = pace_update(&pace, passage, table, budget);
    if (ending != HF_ENDED_DONE)
      return ending;
  }
  HfDecided settled = hf_state_table_settled(table);
  *range = (HfChanceRange){{settled.works, settled.fails + settled.dropped},
                           {settled.works + settled.dropped, settled.fails}};
  return HF_ENDED_DONE;
}

typedef struct {
  const HfPassage *passage;
  const HfChance *chances;
  const gboolean *probed;
  GArray *tapes;    /* HfTape, of the steps from `first_step` on */
  guint first_step; /* of the stretch in hand */
  double *failing;  /* for each state after the last tape, its chance to fail */
  double *birnbaum, *gains;
  double visited; /* states, in the forward pass */
} Backward;

static double follow(const HfTape *tape, const double *failing, guint32 lead)
{
  if (lead >= HF_LEADS_TO_WORKS)
    return lead == HF_LEADS_TO_FAILS;
  return failing[tape->next_first[lead >> HF_PLACE_BITS] + (lead & ((1U << HF_PLACE_BITS) - 1))];
}

/* The chance to fail, and how much greater it is with the link down than up. */
static double follow_link(const HfTape *tape, const double *failing, const guint32 *leads,
                          double link_down, double *added)
{
  double up = follow(tape, failing, leads[0]);
  *added = leads[1] == HF_LEADS_NOWHERE ? 0 : follow(tape, failing, leads[1]) - up;
  return up + link_down * *added;
}

static void step_back(Backward *backward, const HfTape *tape, const HfStep *step)
{
  HfChance node = step->node != HF_NO_INDEX ? backward->chances[step->node] : HF_CHANCE_CERTAIN;
  double link_down = step->link != HF_NO_INDEX ? backward->chances[step->link].down : 0;
  g_autofree double *next = backward->failing;
  backward->failing = g_new(double, tape->n_states);
  double of_node = 0, of_link = 0, gain = 0;
  for (gsize i = 0; i < tape->n_states; i++) {
    const guint32 *leads = &tape->leads[i * tape->n_outcomes];
    double weight = tape->weights[i], added;
    double alive = follow_link(tape, next, leads, link_down, &added);
    gboolean may_die =
        tape->n_outcomes > HF_OUTCOME_NODE_DOWN && leads[HF_OUTCOME_NODE_DOWN] != HF_LEADS_NOWHERE;
    double dead = may_die ? follow(tape, next, leads[HF_OUTCOME_NODE_DOWN]) : alive;
    backward->failing[i] = node.up * alive + node.down * dead;
    of_link += weight * added;
    of_node += weight * (dead - alive);
    if (tape->n_outcomes > HF_OUTCOME_TRIAL_UP && leads[HF_OUTCOME_TRIAL_UP] != HF_LEADS_NOWHERE)
      gain += weight *
              (alive - follow_link(tape, next, leads + HF_OUTCOME_TRIAL_UP, link_down, &added));
  }
  if (step->link != HF_NO_INDEX)
    backward->birnbaum[step->link] = node.up * of_link;
  if (step->node != HF_NO_INDEX)
    backward->birnbaum[step->node] = of_node;
  if (step->node != HF_NO_INDEX && backward->gains)
    backward->gains[step->node] = node.up * gain;
}

static void rewind_tapes(Backward *backward)
{
  for (guint i = backward->tapes->len; i-- > 0;) {
    step_back(backward, &g_array_index(backward->tapes, HfTape, i),
              &backward->passage->steps[backward->first_step + i]);
    g_array_set_size(backward->tapes, i);
  }
}

static HfEnding record_step(Backward *backward, HfStateTable *table, const HfBudget *budget,
                            gsize *bytes)
{
  HfTape tape;
  HfEnding ending = hf_state_table_advance(table, HF_KEEP_ALL, budget, &tape);
  g_array_append_val(backward->tapes, tape);
  *bytes += tape.n_states * (sizeof(double) + tape.n_outcomes * sizeof(guint32));
  return ending;
}

/* Leaves the tapes of the last stretch, and the first layer of each earlier one in `checkpoints`.
 * Tapes, checkpoints and the table each get a third of the memory. */
static HfEnding record_forward(Backward *backward, GPtrArray *checkpoints, const HfBudget *budget,
                               HfChance *chance)
{
  g_autoptr(HfStateTable) table =
      hf_state_table_new(backward->passage, backward->chances, backward->probed);
  g_ptr_array_add(checkpoints, hf_state_table_copy(table));
  Pace pace = pace_new(backward->passage, budget);
  gsize taped = 0, saved = 0;
  while (!has_ended(backward->passage, table)) {
    if (taped > MIN(budget->memory, MAX(MAX_TAPE_BYTES, saved))) {
      saved += hf_state_table_bytes(table);
      if (saved > budget->memory)
        return HF_ENDED_OUT_OF_MEMORY;
      g_ptr_array_add(checkpoints, hf_state_table_copy(table));
      g_array_set_size(backward->tapes, 0);
      backward->first_step = hf_state_table_step(table);
      taped = 0;
    }
    HfEnding ending = record_step(backward, table, budget, &taped);
    if (ending == HF_ENDED_DONE)
      ending = pace_update(&pace, backward->passage, table, budget);
    if (ending != HF_ENDED_DONE)
      return ending;
  }
  g_ptr_array_remove_index(checkpoints, checkpoints->len - 1);
  HfDecided settled = hf_state_table_settled(table);
  *chance = (HfChance){settled.works, settled.fails};
  backward->visited = pace.visited;
  return HF_ENDED_DONE;
}

HfEnding hf_frontier_differentiate(const HfPassage *passage, const HfChance *chances,
                                   const gboolean *probed, const HfBudget *budget, HfChance *chance,
                                   double *birnbaum, double *gains, double *visited)
{
  g_autoptr(GArray) tapes = g_array_new(FALSE, FALSE, sizeof(HfTape));
  g_array_set_clear_func(tapes, (GDestroyNotify)hf_tape_clear);
  g_autoptr(GPtrArray) checkpoints =
      g_ptr_array_new_with_free_func((GDestroyNotify)hf_state_table_free);
  Backward backward = {.passage = passage, .chances = chances, .probed = probed, .tapes = tapes};
  backward.birnbaum = birnbaum;
  backward.gains = gains;
  HfBudget third = hf_budget_slice(budget, 0, 0.5);
  third.memory /= 3;

  HfEnding ending = record_forward(&backward, checkpoints, &third, chance);
  for (guint total = checkpoints->len; ending == HF_ENDED_DONE;) {
    rewind_tapes(&backward);
    if (checkpoints->len == 0)
      break;
    hf_budget_progress(budget, 1 - 0.5 * checkpoints->len / total);
    g_autoptr(HfStateTable) table = g_ptr_array_steal_index(checkpoints, checkpoints->len - 1);
    guint end = backward.first_step;
    backward.first_step = hf_state_table_step(table);
    gsize taped = 0;
    while (ending == HF_ENDED_DONE && hf_state_table_step(table) < end)
      ending = record_step(&backward, table, &third, &taped);
  }
  g_free(backward.failing);
  *visited = backward.visited;
  return ending;
}
