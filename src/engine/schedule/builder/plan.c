#include "engine/schedule/builder/plan.h"

static int compare_falling(gconstpointer a, gconstpointer b, gpointer keys)
{
  const double x = ((const double *)keys)[*(const guint *)a];
  const double y = ((const double *)keys)[*(const guint *)b];
  return (x < y) - (x > y);
}

static double draw(HfRandom *random, double low, double high)
{
  return low + (high - low) * hf_random_uniform(random);
}

/* rank(task) = its mean duration + the largest (transfer + rank) of its successors. With `random`,
 * each duration is off by a factor up to e^noise. The sort is stable, so a task without work still
 * comes before its successors. Returns the ranks without the tasks' own durations. */
static double *order_by_upward_rank(const HfListProblem *problem, double noise, HfRandom *random,
                                    guint *order)
{
  g_autofree double *ranks = g_new(double, problem->n_tasks);
  double *remaining = g_new0(double, problem->n_tasks);
  double slowness = 0;
  for (guint p = 0; p < problem->n_processors; p++)
    slowness += 1 / hf_model_node_at(problem->model, p)->speed / problem->n_processors;
  for (guint i = problem->n_tasks; i-- > 0;) {
    const guint task = order[i] = problem->topological[i];
    const double factor = random ? exp(draw(random, -noise, noise)) : 1;
    ranks[task] = remaining[task] + problem->work[task] * slowness * factor;
    HF_EACH_ARC(input, problem->predecessors, task)
      remaining[input->vertex] =
          MAX(remaining[input->vertex], ranks[task] + problem->transfer_time[input->edge]);
  }
  g_qsort_with_data(order, (int)problem->n_tasks, sizeof *order, compare_falling, ranks);
  return remaining;
}

HfListProblem *hf_list_problem_new(const HfModel *empty, const HfGraph *placed)
{
  const guint n_dependencies = hf_model_count(empty, HF_TAG_DEPENDENCY);
  const double total_work = hf_workflow_total_work(empty);
  HfListProblem *problem = g_new(HfListProblem, 1);
  *problem = (HfListProblem){
      .model = empty,
      .first = placed->first,
      .fixed = placed->arcs,
      .n_tasks = placed->n_vertices,
      .n_processors = hf_model_count(empty, HF_TAG_NODE),
      .fail_stop = hf_schedule_failures(empty) == HF_FAILURES_FAIL_STOP,
      .hazards = hf_list_hazards_new(empty),
      .predecessors = hf_graph_predecessors(empty),
      .topological = hf_workflow_order(empty),
      .work = g_new(double, placed->n_vertices),
      .transfer_time = g_new(double, n_dependencies),
      .transfer_failure = g_new(double, n_dependencies),
  };
  for (guint p = 0; p < problem->n_processors; p++)
    problem->serial_time =
        MAX(problem->serial_time, total_work / hf_model_node_at(empty, p)->speed);
  for (guint task = 0; task < problem->n_tasks; task++) {
    problem->work[task] = hf_model_task_at(empty, task)->work;
    problem->has_instants |= problem->work[task] == 0;
  }
  for (guint d = 0; d < n_dependencies; d++) {
    problem->transfer_time[d] = hf_model_dependency_at(empty, d)->transfer_time;
    problem->transfer_failure[d] = hf_model_dependency_at(empty, d)->transfer_failure;
    problem->serial_time += problem->transfer_time[d];
    problem->has_losses |= problem->transfer_failure[d] > 0;
  }
  g_autofree guint *order = g_new(guint, problem->n_tasks);
  problem->remaining = order_by_upward_rank(problem, 0, NULL, order);
  return problem;
}

void hf_list_problem_free(HfListProblem *problem)
{
  hf_list_hazards_free(problem->hazards);
  hf_graph_free(problem->predecessors);
  g_free(problem->topological);
  g_free(problem->work);
  g_free(problem->remaining);
  g_free(problem->transfer_time);
  g_free(problem->transfer_failure);
  g_free(problem);
}

typedef enum { BY_SPEED, BY_FAILURES_PER_WORK } ProcessorKey;

/* In falling order. */
static guint *sort_processors(const HfListProblem *problem, ProcessorKey key)
{
  guint *order = g_new(guint, problem->n_processors);
  g_autofree double *keys = g_new(double, problem->n_processors);
  for (guint p = 0; p < problem->n_processors; p++) {
    const HfNode *node = hf_model_node_at(problem->model, p);
    order[p] = p;
    keys[p] = key == BY_SPEED ? node->speed : problem->hazards->mean_rates[p] / node->speed;
  }
  g_qsort_with_data(order, (int)problem->n_processors, sizeof *order, compare_falling, keys);
  return order;
}

/* The slowest group, or that of a faster processor in the same risk while no group must stay empty
 * for it. The first `n_grouped` of `by_speed` have a group. */
static guint choose_group(const HfListPlan *plan, const guint *by_speed, guint n_grouped,
                          const double *speeds, guint n_groups)
{
  const HfListProblem *problem = plan->problem;
  guint slowest = 0, n_empty = 0;
  for (guint group = 0; group < n_groups; group++) {
    slowest = speeds[group] < speeds[slowest] ? group : slowest;
    n_empty += speeds[group] == 0;
  }
  if (problem->hazards->any_separates && n_empty < problem->n_processors - n_grouped)
    for (guint i = 0; i < n_grouped; i++)
      if (hf_list_share_risk(problem->hazards, by_speed[i], by_speed[n_grouped]))
        return plan->processors[by_speed[i]].group;
  return slowest;
}

HfListPlan *hf_list_plan_new(const HfListProblem *problem, gboolean general, HfSourceRule rule)
{
  HfListPlan *plan = g_new(HfListPlan, 1);
  *plan = (HfListPlan){
      .problem = problem,
      .general = general,
      .order = g_new(guint, problem->n_tasks),
      .starts_early = g_new(gboolean, problem->n_tasks),
      .processors = g_new(HfListProcessor, problem->n_processors),
      .rule = rule,
      .cap = INFINITY,
      .keeps_placement = problem->fixed != NULL,
      .replicas = g_new0(HfListReplica, problem->first[problem->n_tasks]),
  };
  g_free(order_by_upward_rank(problem, 0, NULL, plan->order));
  guint n_groups = 1;
  for (guint task = 0; task < problem->n_tasks; task++) {
    plan->starts_early[task] = general;
    n_groups = MAX(n_groups, hf_list_count(problem, task));
  }
  for (guint r = 0; problem->fixed && r < problem->first[problem->n_tasks]; r++)
    plan->replicas[r].processor = problem->fixed[r].vertex;
  g_autofree guint *by_speed = sort_processors(problem, BY_SPEED);
  g_autofree double *speeds = g_new0(double, n_groups);
  for (guint i = 0; i < problem->n_processors; i++) {
    const guint group = choose_group(plan, by_speed, i, speeds, n_groups);
    speeds[group] += hf_model_node_at(problem->model, by_speed[i])->speed;
    plan->processors[by_speed[i]] = (HfListProcessor){group, INFINITY};
  }
  return plan;
}

HfListPlan *hf_list_plan_copy(const HfListPlan *plan)
{
  const HfListProblem *problem = plan->problem;
  HfListPlan *copy = g_memdup2(plan, sizeof *plan);
  copy->order = g_memdup2(plan->order, problem->n_tasks * sizeof *plan->order);
  copy->starts_early = g_memdup2(plan->starts_early, problem->n_tasks * sizeof(gboolean));
  copy->processors = g_memdup2(plan->processors, problem->n_processors * sizeof *plan->processors);
  copy->replicas =
      g_memdup2(plan->replicas, problem->first[problem->n_tasks] * sizeof *plan->replicas);
  return copy;
}

void hf_list_plan_free(HfListPlan *plan)
{
  g_free(plan->order);
  g_free(plan->starts_early);
  g_free(plan->processors);
  g_free(plan->replicas);
  g_free(plan);
}

void hf_list_plan_leave_out(HfListPlan *plan, guint count)
{
  g_autofree guint *worst = sort_processors(plan->problem, BY_FAILURES_PER_WORK);
  for (guint i = 0; i < plan->problem->n_processors; i++)
    plan->processors[worst[i]].cutoff = i < count ? -1 : INFINITY;
}

static gboolean depends_on(const HfListProblem *problem, guint task, guint other)
{
  HF_EACH_ARC(input, problem->predecessors, task)
    if (input->vertex == other)
      return TRUE;
  return FALSE;
}

/* Moves a task towards another place in the order, as far as its dependencies allow. */
static void shift_task(const HfListProblem *problem, guint *order, HfRandom *random)
{
  guint i = hf_random_below(random, problem->n_tasks);
  const guint task = order[i], goal = hf_random_below(random, problem->n_tasks);
  for (; i < goal && !depends_on(problem, order[i + 1], task); i++)
    order[i] = order[i + 1];
  for (; i > goal && !depends_on(problem, task, order[i - 1]); i--)
    order[i] = order[i - 1];
  order[i] = task;
}

void hf_list_plan_vary_settings(HfListPlan *plan, HfRandom *random)
{
  const HfListProblem *problem = plan->problem;
  HfListProcessor *one = &plan->processors[hf_random_below(random, problem->n_processors)];
  HfListProcessor *other = &plan->processors[hf_random_below(random, problem->n_processors)];
  const HfListProcessor before = *one;
  switch (hf_random_below(random, plan->general ? 9 : 8)) {
  case 0:
    g_free(order_by_upward_rank(problem, exp(draw(random, -4, 0)), random, plan->order));
    break;
  case 1:
    plan->price = plan->price > 0 && draw(random, 0, 1) < 0.7
                      ? plan->price * exp(draw(random, -1, 1))
                      : exp(draw(random, -8, 4)) * plan->makespan / (plan->hazard + G_MINDOUBLE);
    break;
  case 2:
    plan->deadline = plan->makespan * draw(random, 0, 1.3);
    break;
  case 3:
    one->cutoff = MIN(one->cutoff, plan->makespan) * draw(random, -0.3, 1.2);
    break;
  case 4:
    one->cutoff = draw(random, 0, 1) < 0.5 ? INFINITY : other->cutoff;
    other->cutoff = before.cutoff;
    break;
  case 8:
    one->group = other->group;
    other->group = before.group;
    plan->rule = hf_random_below(random, HF_N_SOURCE_RULES);
    break;
  default:
    for (guint i = 0; i < 3; i++)
      shift_task(problem, plan->order, random);
  }
}

/* Where the task is on both processors, its replicas only change places. */
static void exchange(HfListPlan *plan, guint task, guint p, guint q)
{
  for (guint r = plan->problem->first[task]; r < plan->problem->first[task + 1]; r++) {
    guint *processor = &plan->replicas[r].processor;
    *processor = *processor == p ? q : *processor == q ? p : *processor;
  }
}

void hf_list_plan_vary_tasks(HfListPlan *plan, HfRandom *random)
{
  const HfListProblem *problem = plan->problem;
  const guint *first = problem->first;
  const guint i = hf_random_below(random, problem->n_tasks), task = plan->order[i];
  const guint near =
      plan->order[(i + 1 + hf_random_below(random, 2 * problem->n_processors)) % problem->n_tasks];
  const guint count = hf_list_count(problem, task);
  const guint p = plan->replicas[first[task] + hf_random_below(random, count)].processor;
  const guint q = hf_random_below(random, problem->n_processors);
  const guint move = hf_random_below(random, problem->fixed ? 2 : 7);
  plan->keeps_placement = TRUE;
  if (move == 0 && plan->general) {
    plan->starts_early[task] = !plan->starts_early[task];
  } else if (move <= 1) {
    shift_task(problem, plan->order, random);
  } else if (move == 2) {
    exchange(plan, task, p, q);
  } else if (move == 3) {
    for (guint later = i; later < problem->n_tasks; later++)
      exchange(plan, plan->order[later], p, q);
  } else {
    /* It takes the processors of a task near it in the order, which may get its own in return. */
    for (guint r = 0; r < MIN(count, hf_list_count(problem, near)); r++) {
      const guint from = plan->replicas[first[task] + r].processor;
      const guint to = plan->replicas[first[near] + r].processor;
      exchange(plan, task, from, to);
      if (move > 4)
        exchange(plan, near, from, to);
    }
  }
}
