/* HEFT with insertion (Topcuoglu, Hariri and Wu 2002), with replicas and a price on failure. Each
 * task in turn goes into the first idle intervals that hold it, on the processors with the least
 *
 *   end + price x (growth of H),   H = sum over tasks of the product of their replicas' hazards.
 *
 * H is the rare-event sum over cut sets. Under fail-stop failures the tasks on the same processors
 * are one cut set, and only the largest product counts. With one replica, H is -ln(reliability).
 *
 * A replica may start before all replicas of a predecessor have delivered. It then relies on one:
 *
 *   support(replica) = its processor + the supports of those it relies on.
 *
 * The supports of a task's replicas are kept disjoint, as in CAFT (Benoit, Hakem and Robert), so by
 * induction N replicas of each task survive the loss of any N - 1 processors.
 *
 * For each task O(processors x (replicas + idle intervals) + inputs x replicas x hosts), where
 * hosts are the processors that hold a replica of a predecessor. */
#include "engine/schedule/builder/list.h"

#include "engine/schedule/builder/idle.h"

#define N_DOMAINS 64       /* the bits of a support; more processors share them, which is safe */
#define SLACK_WEIGHT 0.125 /* of a delay that the deadline allows */

typedef struct {
  guint processor;
  double start, end;
  double cost;           /* its end, as the plan weighs it */
  double hazard;         /* of its processor, and of the replicas that it relies on */
  double loss;           /* the hazard that lossy transfers add */
  guint64 support, code; /* equal codes of replicas mean the same causes of failure */
} ReplicaOffer;

typedef struct {
  double speed, rate;
  HfIdleTime idle;
  guint hosts_input_of; /* a task */
  gboolean is_taken;    /* of the group with this number */
} ProcessorState;

typedef struct {
  guint64 code;
  double hazard;
} ReplicaCut;

typedef struct {
  const HfListProblem *problem;
  HfListPlan *plan;
  ProcessorState *processors;
  ReplicaOffer *offers, *placed;
  ReplicaCut *cuts; /* a hash table */
  guint n_cuts;
  double domain_hazards[N_DOMAINS];
} Lister;

#define EACH_REPLICA(replica, lister, task)                                                        \
  for (ReplicaOffer *replica = (lister)->placed + (lister)->problem->first[task];                  \
       replica < (lister)->placed + (lister)->problem->first[(task) + 1]; replica++)

static guint group_of(const Lister *lister, guint processor)
{
  const HfListPlan *plan = lister->plan;
  return plan->rule == HF_SOURCE_IN_GROUP ? plan->processors[processor].group : processor;
}

static guint64 bit_of(const Lister *lister, guint processor)
{
  return (guint64)1 << group_of(lister, processor) % N_DOMAINS;
}

static double arrival(const Lister *lister, const ReplicaOffer *source, const HfArc *input, guint p)
{
  return source->end + (source->processor == p ? 0 : lister->problem->transfer_time[input->edge]);
}

/* When the task has, of each predecessor, all outputs or one whose support is within `allowed`. */
static double ready_time(Lister *lister, guint task, guint processor, guint64 allowed)
{
  double ready = 0;
  HF_EACH_ARC(input, lister->problem->predecessors, task) {
    const gboolean may_rely =
        hf_list_count(lister->problem, task) >= hf_list_count(lister->problem, input->vertex);
    double one = INFINITY, all = 0;
    EACH_REPLICA(source, lister, input->vertex) {
      const double time = arrival(lister, source, input, processor);
      all = MAX(all, time);
      if (may_rely && !(source->support & ~allowed))
        one = MIN(one, time);
    }
    ready = MAX(ready, MIN(one, all));
    lister->plan->steps += hf_list_count(lister->problem, input->vertex) / 4.0;
  }
  return ready;
}

/* Each source that is in time fails, or else its transfer does. */
static double transfer_hazard(const Lister *lister, guint task, const ReplicaOffer *offer)
{
  double hazard = 0;
  HF_EACH_ARC(input, lister->problem->predecessors, task) {
    double with = 1, without = 1;
    EACH_REPLICA(source, lister, input->vertex)
      if (arrival(lister, source, input, offer->processor) <= offer->start) {
        const gboolean is_local = source->processor == offer->processor;
        with *= source->hazard + (is_local ? 0 : lister->problem->transfer_failure[input->edge]);
        without *= source->hazard;
      }
    hazard += with - without;
    lister->plan->steps += hf_list_count(lister->problem, input->vertex) / 4.0;
  }
  return hazard;
}

static ReplicaOffer make_offer(Lister *lister, guint task, guint p, double ready)
{
  const ProcessorState *processor = &lister->processors[p];
  const double duration = lister->problem->work[task] / processor->speed;
  ReplicaOffer offer = {.processor = p};
  offer.start = hf_idle_time_find(&processor->idle, ready, duration, &lister->plan->steps);
  offer.end = offer.start + duration;
  offer.hazard = processor->rate * (lister->problem->fail_stop ? offer.end : duration);
  offer.loss = lister->problem->has_losses ? transfer_hazard(lister, task, &offer) : 0;
  offer.support = bit_of(lister, p);
  offer.code = hf_random_mix(p + 1);
  return offer;
}

static ReplicaCut *find_cut(const Lister *lister, guint64 code)
{
  guint i = code & (lister->n_cuts - 1);
  while (lister->cuts[i].code && lister->cuts[i].code != code)
    i = (i + 1) & (lister->n_cuts - 1);
  return &lister->cuts[i];
}

/* Replicas of one task, taken together. */
typedef struct {
  double hazard, with_losses, last_cost;
  guint64 code;
} ReplicaSet;

static ReplicaSet with_offer(ReplicaSet set, const ReplicaOffer *offer)
{
  return (ReplicaSet){set.hazard * offer->hazard, set.with_losses * (offer->hazard + offer->loss),
                      MAX(set.last_cost, offer->cost), set.code + offer->code};
}

static ReplicaSet set_without(const Lister *lister, guint task, const ReplicaOffer *left_out)
{
  ReplicaSet set = {.hazard = 1, .with_losses = 1};
  EACH_REPLICA(replica, lister, task)
    if (replica != left_out)
      set = with_offer(set, replica);
  return set;
}

/* The growth of H, of which `counted` is known to be in it. */
static double added_hazard(const Lister *lister, ReplicaSet set, double counted)
{
  if (lister->problem->fail_stop)
    counted = MAX(counted, find_cut(lister, set.code)->hazard);
  return set.with_losses - MIN(counted, set.hazard);
}

/* Puts the best offer of a free group in the place of `replica`, at this price. */
static void take_best(Lister *lister, guint task, ReplicaOffer *replica, double price)
{
  const ReplicaSet others = price > 0 ? set_without(lister, task, replica) : (ReplicaSet){0};
  const ReplicaOffer *best = NULL;
  double least = INFINITY;
  for (guint p = 0; p < lister->problem->n_processors; p++) {
    const ReplicaOffer *offer = &lister->offers[p];
    double cost = offer->cost;
    if (price > 0)
      cost = (cost / hf_list_count(lister->problem, task) + MAX(cost, others.last_cost)) / 2;
    if ((best && cost >= least) || lister->processors[group_of(lister, p)].is_taken)
      continue;
    if (price > 0) {
      const ReplicaSet set = with_offer(others, offer);
      cost += price * added_hazard(lister, set, 0);
      if (set.hazard > lister->plan->cap)
        cost += lister->problem->serial_time * (1 - lister->plan->cap / set.hazard);
    }
    if (!best || cost < least) {
      best = offer;
      least = cost;
    }
  }
  g_assert(best);
  *replica = *best;
  lister->processors[group_of(lister, best->processor)].is_taken = TRUE;
  lister->plan->steps += lister->problem->n_processors / 3.0;
}

static void choose_processors(Lister *lister, guint task, double due)
{
  const HfListPlan *plan = lister->plan;
  HF_EACH_ARC(input, lister->problem->predecessors, task)
    EACH_REPLICA(source, lister, input->vertex)
      lister->processors[source->processor].hosts_input_of = task;
  /* Processors without an input have the same ready time, for each rule or group. */
  double remote_ready[N_DOMAINS];
  guint64 is_known = 0;
  for (guint p = 0; p < lister->problem->n_processors; p++) {
    const gboolean by_group = plan->rule == HF_SOURCE_IN_GROUP;
    const guint domain = by_group ? group_of(lister, p) % N_DOMAINS : 0;
    const guint64 allowed = by_group                        ? bit_of(lister, p)
                            : plan->rule == HF_SOURCE_FIRST ? G_MAXUINT64
                                                            : 0;
    if (!(is_known >> domain & 1))
      remote_ready[domain] = ready_time(lister, task, HF_NO_INDEX, allowed);
    is_known |= (guint64)1 << domain;
    ReplicaOffer *offer = &lister->offers[p];
    *offer = make_offer(lister, task, p,
                        lister->processors[p].hosts_input_of == task
                            ? ready_time(lister, task, p, allowed)
                            : remote_ready[domain]);
    offer->cost = offer->end < due ? due - SLACK_WEIGHT * (due - offer->end) : offer->end;
    if (offer->end > plan->processors[p].cutoff)
      offer->cost += lister->problem->serial_time;
    lister->processors[p].is_taken = FALSE;
  }
  EACH_REPLICA(replica, lister, task)
    take_best(lister, task, replica, 0);
  for (guint r = lister->problem->first[task + 1];
       plan->price > 0 && r-- > lister->problem->first[task];) {
    lister->processors[group_of(lister, lister->placed[r].processor)].is_taken = FALSE;
    take_best(lister, task, &lister->placed[r], plan->price);
  }
}

/* What the replica adds to the cumulative hazard of its processor. */
static double own_hazard(const Lister *lister, const ReplicaOffer *replica)
{
  const ProcessorState *processor = &lister->processors[replica->processor];
  const double since =
      lister->problem->fail_stop ? hf_idle_time_last_end(&processor->idle) : replica->start;
  return processor->rate * MAX(0, replica->end - since);
}

/* Moves the replica forward as far as sources outside its siblings' supports allow. Returns the
 * largest product of hazards among the predecessors that it then relies on. */
static double start_early(Lister *lister, guint task, ReplicaOffer *replica)
{
  const guint p = replica->processor;
  guint64 allowed = G_MAXUINT64;
  EACH_REPLICA(sibling, lister, task)
    allowed &= sibling == replica ? allowed : ~sibling->support;
  *replica = make_offer(lister, task, p, ready_time(lister, task, p, allowed));
  double inherited = 0, counted = 0;
  HF_EACH_ARC(input, lister->problem->predecessors, task) {
    const ReplicaOffer *relied = NULL;
    gboolean has_all = TRUE;
    EACH_REPLICA(source, lister, input->vertex)
      if (arrival(lister, source, input, p) > replica->start)
        has_all = FALSE;
      else if (!(source->support & ~allowed) && (!relied || source->hazard < relied->hazard))
        relied = source;
    if (has_all || !relied)
      continue;
    replica->support |= relied->support;
    inherited += relied->hazard;
    counted = MAX(counted, set_without(lister, input->vertex, NULL).hazard);
  }
  /* Paths that meet again count a failure twice: there is no more than the support has in all. */
  double most = 0;
  for (guint64 rest = inherited > 0 ? replica->support : 0; rest; rest &= rest - 1)
    most += lister->domain_hazards[__builtin_ctzll(rest)];
  const gboolean is_local =
      replica->support == bit_of(lister, p) && lister->plan->rule != HF_SOURCE_IN_GROUP;
  if (inherited > 0 && !(is_local && lister->problem->fail_stop)) {
    most += own_hazard(lister, replica);
    replica->hazard = MIN(replica->hazard + inherited, most);
    replica->code = hf_random_mix(~replica->support);
  }
  return counted;
}

static void place(Lister *lister, guint task, double due)
{
  HfListPlan *plan = lister->plan;
  if (!plan->keeps_placement)
    choose_processors(lister, task, due);
  EACH_REPLICA(replica, lister, task) {
    const guint p = plan->keeps_placement ? plan->replicas[replica - lister->placed].processor
                                          : replica->processor;
    *replica = make_offer(lister, task, p, ready_time(lister, task, p, 0));
  }
  double counted = plan->starts_early[task] ? INFINITY : 0;
  /* Those that were chosen last tend to end last, so they have the first choice of sources. */
  for (guint r = lister->problem->first[task + 1];
       plan->starts_early[task] && r-- > lister->problem->first[task];) {
    ReplicaOffer *replica = &lister->placed[r];
    const double shared = replica->end > due ? start_early(lister, task, replica) : 0;
    counted = MIN(counted, shared);
  }
  const ReplicaSet set = set_without(lister, task, NULL);
  plan->hazard += added_hazard(lister, set, counted);
  ReplicaCut *cut = find_cut(lister, set.code);
  *cut = (ReplicaCut){set.code, MAX(cut->hazard, set.hazard)};
  EACH_REPLICA(replica, lister, task) {
    lister->domain_hazards[group_of(lister, replica->processor) % N_DOMAINS] +=
        own_hazard(lister, replica);
    hf_idle_time_occupy(&lister->processors[replica->processor].idle, replica->start, replica->end);
    plan->replicas[replica - lister->placed] = (HfListReplica){replica->processor, replica->start};
    plan->makespan = MAX(plan->makespan, replica->end);
    plan->steps += 3;
  }
}

void hf_list_schedule(HfListPlan *plan, const HfJob *job)
{
  const HfListProblem *problem = plan->problem;
  const guint n_cuts = 2U << g_bit_storage(problem->n_tasks);
  g_autofree ProcessorState *processors = g_new(ProcessorState, problem->n_processors);
  g_autofree ReplicaOffer *offers = g_new(ReplicaOffer, problem->n_processors);
  g_autofree ReplicaOffer *placed = g_new(ReplicaOffer, problem->first[problem->n_tasks]);
  g_autofree ReplicaCut *cuts = g_new0(ReplicaCut, n_cuts);
  Lister lister = {problem, plan, processors, offers, placed, cuts, n_cuts, {0}};
  for (guint p = 0; p < problem->n_processors; p++) {
    const HfNode *node = hf_model_node_at(problem->model, p);
    processors[p] = (ProcessorState){node->speed, node->failure_rate,
                                     hf_idle_time_init(problem->has_instants), HF_NO_INDEX, FALSE};
  }
  plan->makespan = plan->hazard = 0;
  plan->steps = 4.0 * problem->n_processors;
  for (guint i = 0; i < problem->n_tasks && (i % 64 || !hf_job_cancelled(job)); i++)
    place(&lister, plan->order[i], plan->deadline - problem->remaining[plan->order[i]]);
  for (guint p = 0; p < problem->n_processors; p++)
    hf_idle_time_clear(&processors[p].idle);
}
