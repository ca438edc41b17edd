/* HEFT with insertion (Topcuoglu, Hariri and Wu 2002), with replicas and a price on failure. Each
 * task in turn goes into the first idle intervals that hold it, on the processors with the least
 *
 *   end + price x (growth of H),   H = sum over tasks of the product of their replicas' hazards.
 *
 * H is the rare-event sum over cut sets. Under fail-stop failures the tasks on the same processors
 * are one cut set, and only the largest product counts. With one replica, H is -ln(reliability).
 * Risks add their own cut sets. Before any cost, a replica avoids the risks of its siblings.
 *
 * A replica may start before all replicas of a predecessor have delivered. It then relies on one:
 *
 *   support(replica) = its processor and its risks + the supports of those it relies on.
 *
 * The supports of a task's replicas are kept disjoint, as in CAFT (Benoit, Hakem and Robert), so by
 * induction N replicas of each task survive the loss of any N - 1 processors or risks.
 *
 * For each task O(processors x (replicas + idle intervals) + inputs x replicas x hosts), where
 * hosts are the processors that hold a replica of a predecessor. */
#include "engine/schedule/builder/list.h"

#include "engine/schedule/builder/estimate.h"
#include "engine/schedule/builder/idle.h"

#define SLACK_WEIGHT 0.125 /* of a delay that the deadline allows */

typedef struct {
  double speed;
  HfLife life;
  HfIdleTime idle;
  guint hosts_input_of; /* a task */
  guint excess;         /* the siblings that it shares a risk with, beyond the fewest */
  gboolean is_taken;    /* of the group with this number */
} ProcessorState;

typedef struct {
  const HfListProblem *problem;
  HfListPlan *plan;
  ProcessorState *processors;
  HfReplicaOffer *offers, *placed;
  HfCountedCuts counted;
  double domain_hazards[HF_LIST_DOMAINS];
} Lister;

#define EACH_REPLICA(replica, lister, task)                                                        \
  for (HfReplicaOffer *replica = (lister)->placed + (lister)->problem->first[task];                \
       replica < (lister)->placed + (lister)->problem->first[(task) + 1]; replica++)

static guint group_of(const Lister *lister, guint processor)
{
  const HfListPlan *plan = lister->plan;
  return plan->rule == HF_SOURCE_IN_GROUP ? plan->processors[processor].group : processor;
}

static guint64 bit_of(const Lister *lister, guint processor)
{
  return (guint64)1 << group_of(lister, processor) % HF_LIST_DOMAINS;
}

static gboolean has_risks(const Lister *lister)
{
  return lister->problem->hazards->index->n_risks > 0;
}

static guint64 own_support(const Lister *lister, guint processor)
{
  return bit_of(lister, processor) | lister->problem->hazards->domains[processor];
}

static double arrival(const Lister *lister, const HfReplicaOffer *source, const HfArc *input,
                      guint p)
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
static double transfer_hazard(const Lister *lister, guint task, const HfReplicaOffer *offer)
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

static HfReplicaOffer make_offer(Lister *lister, guint task, guint p, double ready)
{
  const ProcessorState *processor = &lister->processors[p];
  const double duration = lister->problem->work[task] / processor->speed;
  HfReplicaOffer offer = {.processor = p};
  offer.start = hf_idle_time_find(&processor->idle, ready, duration, &lister->plan->steps);
  offer.end = offer.start + duration;
  offer.hazard = lister->problem->fail_stop
                     ? hf_list_hazard(&processor->life, 0, offer.end)
                     : hf_list_hazard(&processor->life, offer.start, duration);
  offer.loss = lister->problem->has_losses ? transfer_hazard(lister, task, &offer) : 0;
  offer.support = own_support(lister, p);
  offer.code = hf_random_mix(p + 1);
  return offer;
}

/* Replicas of one task, taken together. */
typedef struct {
  double hazard, with_losses, last_cost;
  guint64 code;
} ReplicaSet;

static ReplicaSet with_offer(ReplicaSet set, const HfReplicaOffer *offer)
{
  return (ReplicaSet){set.hazard * offer->hazard, set.with_losses * (offer->hazard + offer->loss),
                      MAX(set.last_cost, offer->cost), set.code + offer->code};
}

static ReplicaSet set_without(const Lister *lister, guint task, const HfReplicaOffer *left_out)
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
    counted = MAX(counted, hf_counted_cuts_find(&lister->counted, set.code)->hazard);
  return set.with_losses - MIN(counted, set.hazard);
}

static HfRiskHazard weigh_risks(Lister *lister, guint task, gboolean counts)
{
  return hf_weigh_risks(lister->plan, &lister->counted, counts,
                        lister->placed + lister->problem->first[task],
                        hf_list_count(lister->problem, task));
}

/* With how many of the task's replicas before `end`, other than `replica`, `p` shares a risk. */
static guint count_shared(const Lister *lister, guint task, const HfReplicaOffer *replica,
                          const HfReplicaOffer *end, guint p)
{
  guint count = 0;
  EACH_REPLICA(sibling, lister, task)
    count += sibling < end && sibling != replica &&
             hf_list_share_risk(lister->problem->hazards, sibling->processor, p);
  return count;
}

/* Marks the processors of free groups that share risks with the fewest siblings. Those that are not
 * placed yet count where there is no room for them outside the processor's risks. */
static void mark_candidates(Lister *lister, guint task, const HfReplicaOffer *replica,
                            const HfReplicaOffer *end)
{
  const HfListProblem *problem = lister->problem;
  const guint n_siblings = hf_list_count(problem, task) - 1;
  guint least = G_MAXUINT;
  for (guint p = 0; p < problem->n_processors; p++) {
    const guint forced = n_siblings - MIN(n_siblings, problem->hazards->n_strangers[p]);
    const guint shared = count_shared(lister, task, replica, end, p);
    lister->processors[p].excess = MAX(shared, forced);
    if (!lister->processors[group_of(lister, p)].is_taken)
      least = MIN(least, lister->processors[p].excess);
  }
  for (guint p = 0; p < problem->n_processors; p++)
    lister->processors[p].excess -= least;
  lister->plan->steps += problem->n_processors / 3.0;
}

/* Puts the best offer of a free group in the place of `replica`, at this price. With a price, all
 * its siblings have a place already. */
static void take_best(Lister *lister, guint task, HfReplicaOffer *replica, double price)
{
  if (lister->problem->hazards->any_separates)
    mark_candidates(lister, task, replica,
                    price > 0 ? lister->placed + lister->problem->first[task + 1] : replica);
  const ReplicaSet others = price > 0 ? set_without(lister, task, replica) : (ReplicaSet){0};
  const HfReplicaOffer *best = NULL;
  double least = INFINITY;
  for (guint p = 0; p < lister->problem->n_processors; p++) {
    const HfReplicaOffer *offer = &lister->offers[p];
    double cost = offer->cost;
    if (price > 0)
      cost = (cost / hf_list_count(lister->problem, task) + MAX(cost, others.last_cost)) / 2;
    if ((best && cost >= least) || lister->processors[group_of(lister, p)].is_taken ||
        lister->processors[p].excess > 0)
      continue;
    if (price > 0) {
      ReplicaSet set = with_offer(others, offer);
      cost += price * added_hazard(lister, set, 0);
      if (has_risks(lister)) {
        *replica = *offer;
        const HfRiskHazard shared = weigh_risks(lister, task, FALSE);
        cost += price * shared.growth;
        set.hazard += shared.hazard;
      }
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
  double remote_ready[HF_LIST_DOMAINS];
  guint64 is_known = 0;
  for (guint p = 0; p < lister->problem->n_processors; p++) {
    const gboolean by_group = plan->rule == HF_SOURCE_IN_GROUP;
    const guint domain = by_group ? group_of(lister, p) % HF_LIST_DOMAINS : 0;
    const guint64 allowed = by_group ? bit_of(lister, p) | lister->problem->hazards->all_domains
                            : plan->rule == HF_SOURCE_FIRST ? G_MAXUINT64
                                                            : 0;
    if (!(is_known >> domain & 1))
      remote_ready[domain] = ready_time(lister, task, HF_NO_INDEX, allowed);
    is_known |= (guint64)1 << domain;
    HfReplicaOffer *offer = &lister->offers[p];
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
static double own_hazard(const Lister *lister, const HfReplicaOffer *replica)
{
  const ProcessorState *processor = &lister->processors[replica->processor];
  const double since =
      lister->problem->fail_stop ? hf_idle_time_last_end(&processor->idle) : replica->start;
  return hf_list_hazard(&processor->life, since, MAX(0, replica->end - since));
}

/* Of the risks that can fail `source` but do not hold the processor. */
static double foreign_hazard(const Lister *lister, const HfReplicaOffer *source, guint processor)
{
  const HfListHazards *hazards = lister->problem->hazards;
  double hazard = 0;
  HF_EACH_RISK(risk, hazards, source->processor)
    if (!hf_list_is_member(hazards, *risk, processor))
      hazard += hf_list_hazard(&hazards->risks[*risk], 0, source->end);
  return hazard;
}

/* Moves the replica forward as far as sources outside its siblings' supports allow. Returns the
 * largest product of hazards among the predecessors that it then relies on. */
static double start_early(Lister *lister, guint task, HfReplicaOffer *replica)
{
  const guint p = replica->processor;
  guint64 allowed = G_MAXUINT64;
  EACH_REPLICA(sibling, lister, task)
    allowed &= sibling == replica ? allowed : ~sibling->support;
  *replica = make_offer(lister, task, p, ready_time(lister, task, p, allowed));
  double inherited = 0, counted = 0;
  HF_EACH_ARC(input, lister->problem->predecessors, task) {
    const HfReplicaOffer *relied = NULL;
    gboolean has_all = TRUE;
    EACH_REPLICA(source, lister, input->vertex)
      if (arrival(lister, source, input, p) > replica->start)
        has_all = FALSE;
      else if (!(source->support & ~allowed) && (!relied || source->hazard < relied->hazard))
        relied = source;
    if (has_all || !relied)
      continue;
    replica->support |= relied->support;
    inherited += relied->hazard + foreign_hazard(lister, relied, p);
    counted = MAX(counted, set_without(lister, input->vertex, NULL).hazard);
  }
  /* Paths that meet again count a failure twice: there is no more than the support has in all. */
  double most = 0;
  for (guint64 rest = inherited > 0 ? replica->support : 0; rest; rest &= rest - 1)
    most += lister->domain_hazards[__builtin_ctzll(rest)];
  const gboolean is_local =
      replica->support == own_support(lister, p) && lister->plan->rule != HF_SOURCE_IN_GROUP;
  if (inherited > 0 && !(is_local && lister->problem->fail_stop)) {
    most += own_hazard(lister, replica);
    replica->hazard = MIN(replica->hazard + inherited, most);
    replica->code = hf_random_mix(~replica->support);
  }
  return counted;
}

static void count_risks(Lister *lister, guint task)
{
  const HfListHazards *hazards = lister->problem->hazards;
  lister->plan->hazard += weigh_risks(lister, task, TRUE).growth;
  EACH_REPLICA(replica, lister, task) {
    lister->plan->n_sharing += count_shared(lister, task, replica, replica, replica->processor);
    HF_EACH_RISK(risk, hazards, replica->processor) {
      double *known = &lister->domain_hazards[hf_list_risk_domain(*risk)];
      *known = fmax(*known, hf_list_hazard(&hazards->risks[*risk], 0, replica->end));
    }
  }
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
    HfReplicaOffer *replica = &lister->placed[r];
    const double shared = replica->end > due ? start_early(lister, task, replica) : 0;
    counted = MIN(counted, shared);
  }
  const ReplicaSet set = set_without(lister, task, NULL);
  plan->hazard += added_hazard(lister, set, counted);
  hf_counted_cuts_add(&lister->counted, set.code, set.hazard);
  if (has_risks(lister))
    count_risks(lister, task);
  EACH_REPLICA(replica, lister, task) {
    lister->domain_hazards[group_of(lister, replica->processor) % HF_LIST_DOMAINS] +=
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
  g_autofree ProcessorState *processors = g_new(ProcessorState, problem->n_processors);
  g_autofree HfReplicaOffer *offers = g_new(HfReplicaOffer, problem->n_processors);
  g_autofree HfReplicaOffer *placed = g_new(HfReplicaOffer, problem->first[problem->n_tasks]);
  Lister lister = {
      problem, plan, processors, offers, placed, hf_counted_cuts_init(problem->n_tasks), {0}};
  for (guint p = 0; p < problem->n_processors; p++) {
    const HfNode *node = hf_model_node_at(problem->model, p);
    processors[p] = (ProcessorState){node->speed,
                                     problem->hazards->processors[p],
                                     hf_idle_time_init(problem->has_instants),
                                     HF_NO_INDEX,
                                     0,
                                     FALSE};
  }
  plan->makespan = plan->hazard = 0;
  plan->n_sharing = 0;
  plan->steps = 4.0 * problem->n_processors;
  for (guint i = 0; i < problem->n_tasks && (i % 64 || !hf_job_cancelled(job)); i++)
    place(&lister, plan->order[i], plan->deadline - problem->remaining[plan->order[i]]);
  for (guint p = 0; p < problem->n_processors; p++)
    hf_idle_time_clear(&processors[p].idle);
  g_free(lister.counted.cuts);
}
