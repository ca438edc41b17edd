#include "engine/schedule/samples.h"

#include "model/edit.h"
#include "model/risks.h"
#include "model/schedule/replicas.h"

static void add_workflow(HfModel *model, GRand *random, Shape shape)
{
  for (guint t = 0; t < shape.tasks; t++) {
    HfTask *task = (HfTask *)hf_model_add_named(model, HF_TAG_TASK, "T");
    task->work = g_rand_int_range(random, 1, 20) / 10.0;
    HfKey to = task->base.key;
    for (guint from = t > 4 ? t - 4 : 0; from < t; from++) {
      if (g_rand_double(random) > (shape.shuffled ? 0.15 : 0.4))
        continue;
      HfDependency *dependency = hf_model_add_dependency(model, HF_NO_KEY);
      dependency->from = hf_model_at(model, HF_TAG_TASK, from)->key;
      dependency->to = to;
      dependency->transfer_time = g_rand_boolean(random) ? 0.3 : 0;
      if (hf_model_count(model, HF_TAG_DEPENDENCY) <= shape.lossy)
        dependency->transfer_failure = MIN(shape.rate, 0.5);
    }
  }
}

static void add_replica(HfModel *model, GRand *random, Shape shape, guint task)
{
  g_autoptr(HfModel) before = hf_model_copy(model);
  g_autoptr(HfTimeline) timeline = hf_timeline_new(before);
  HfBooking booking = {task, g_rand_int_range(random, 0, (int)shape.processors), HF_NO_INDEX};
  while (!hf_booking_is_open(timeline, booking))
    booking.processor = booking.processor + 1 < shape.processors ? booking.processor + 1 : 0;
  double from = shape.shuffled ? g_rand_double_range(random, 0, shape.tasks) : 0;
  if (!shape.shuffled)
    HF_EACH_ARC(arc, timeline->rows, booking.processor)
      from = timeline->slots[arc->vertex].end;
  double start = hf_booking_earliest(timeline, booking, from,
                                     shape.general ? HF_WAIT_FOR_FIRST : HF_WAIT_FOR_ALL);
  if (shape.general && shape.tasks < 10 && g_rand_double(random) < 0.08)
    start = hf_timeline_next_gap(timeline, booking.processor, from,
                                 hf_booking_duration(timeline, booking), HF_NO_INDEX);
  hf_booking_place(timeline, booking, start, model);
}

HfModel *sample_schedule(guint32 seed, Shape shape)
{
  g_autoptr(GRand) random = g_rand_new_with_seed(seed);
  g_autoptr(HfModel) model = hf_model_new(HF_KIND_SCHEDULE);
  for (guint p = 0; p < shape.processors; p++) {
    HfNode *processor = hf_model_edit_node(model, hf_schedule_add_processor(model));
    processor->speed = g_rand_int_range(random, 2, 5) / 3.0;
    processor->failure_rate = shape.rate * g_rand_double_range(random, 0.1, 1);
  }
  add_workflow(model, random, shape);
  for (guint task = 0; task < shape.tasks; task++) {
    gboolean fewer = shape.tasks < 10 && shape.most_replicas > 1 && g_rand_double(random) < 0.3;
    for (guint r = fewer; r < shape.most_replicas; r++)
      add_replica(model, random, shape, task);
  }
  return hf_schedule_with_failures(model, shape.failures);
}

HfModel *sample_small(guint32 seed)
{
  gboolean lossy = seed >> 2 & 1, triple = !lossy && seed % 3 == 0;
  HfModel *model = sample_schedule(
      seed, (Shape){.tasks = lossy || triple ? 4 : 6,
                    .processors = 3 + seed % 5 / 2,
                    .most_replicas = triple ? 3 : 2,
                    .failures = seed & 1 ? HF_FAILURES_FAIL_STOP : HF_FAILURES_TRANSIENT,
                    .general = seed >> 1 & 1,
                    .lossy = lossy ? 2 : 0,
                    .shuffled = seed >> 3 & 1,
                    .rate = seed % 7 == 0 ? 1e-9 : 0.15});
  guint n_replicas = hf_model_count(model, HF_TAG_REPLICA);
  if (seed % 11 < 3)
    hf_model_edit_replica(model, hf_model_at(model, HF_TAG_REPLICA, seed % n_replicas)->key)
        ->failure_probability = seed % 11 / 2.0;
  return model;
}

void sample_add_risks(HfModel *model, guint32 seed, guint n_risks, double rate)
{
  g_autoptr(GRand) random = g_rand_new_with_seed(seed);
  const guint n = hf_model_count(model, HF_TAG_NODE);
  for (guint p = 0; p < n; p++) {
    HfNode *processor = hf_model_edit_node(model, hf_model_at(model, HF_TAG_NODE, p)->key);
    processor->shape = g_rand_int_range(random, 1, 5) / 2.0;
    processor->age = g_rand_int_range(random, 0, 3);
    if (g_rand_double(random) < 0.1)
      processor->failure_rate = 0;
  }
  for (guint r = 0; r < n_risks; r++) {
    HfKey members[3];
    for (guint i = 0; i < G_N_ELEMENTS(members); i++)
      members[i] = hf_model_at(model, HF_TAG_NODE, g_rand_int_range(random, 0, (int)n))->key;
    HfRisk *risk = hf_model_edit_risk(model, hf_risk_add(model, members, 2 + r % 2));
    risk->failure_rate = rate * g_rand_double(random);
    risk->shape = g_rand_int_range(random, 1, 4) / 2.0;
    risk->age = g_rand_int_range(random, 0, 2);
  }
}

HfModel *sample_small_with_risks(guint32 seed)
{
  const gboolean lossy = seed >> 2 & 1, triple = !lossy && seed % 3 == 0;
  const double rate = seed % 7 == 0 ? 1e-7 : 0.1;
  HfModel *model =
      sample_schedule(seed, (Shape){lossy || triple ? 3 : 4, 4 + seed % 5 / 2, triple ? 3 : 2,
                                    seed & 1, seed >> 1 & 1, lossy, seed >> 3 & 1, rate});
  sample_add_risks(model, seed, (seed >> 4) % 4, rate);
  /* A processor that is taken down. */
  for (guint r = 0; r < hf_model_count(model, HF_TAG_REPLICA) && seed % 11 == 0; r++)
    if (hf_model_replica_at(model, r)->node == hf_model_first(model, HF_TAG_NODE))
      hf_model_edit_replica(model, hf_model_at(model, HF_TAG_REPLICA, r)->key)
          ->failure_probability = 1;
  return model;
}

#define MOST 24

/* Samples list their replicas task by task, each task after its predecessors. */
typedef struct {
  const HfModel *model;
  guint n;
  const HfReplica *replicas[MOST];
  double ends[MOST], chances[2 * MOST];
  guint n_chances;
  guint32 kills[MOST];      /* the failures that take this replica's processor from it */
  int delivery[MOST][MOST]; /* target, source: its chance, SAFE or ABSENT */
  guint32 needs[MOST];      /* a bit for each task */
  guint tasks[MOST];
  guint32 struck; /* the replicas that risks have taken */
} Brute;

enum { SAFE = -1, ABSENT = -2 };

/* Weibull's law as it is written. The samples' times are not far below their ages. */
static double chance_to_fail(double rate, double shape, double age, double from, double to)
{
  return -expm1(pow(rate * (age + from), shape) - pow(rate * (age + to), shape));
}

static void weigh_replica(Brute *brute, guint r)
{
  const HfReplica *replica = brute->replicas[r];
  gboolean fail_stop = hf_model_schedule_at(brute->model, 0)->failures == HF_FAILURES_FAIL_STOP;
  double since = fail_stop ? 0 : replica->start;
  brute->kills[r] = 1U << r;
  for (guint other = 0; fail_stop && other < brute->n; other++)
    if (brute->replicas[other]->node == replica->node &&
        brute->replicas[other]->start < replica->start) {
      since = MAX(since, brute->ends[other]);
      brute->kills[r] |= 1U << other;
    }
  const HfNode *node = hf_model_get_node(brute->model, replica->node);
  brute->chances[r] =
      isnan(replica->failure_probability)
          ? chance_to_fail(node->failure_rate, node->shape, node->age, since, brute->ends[r])
          : replica->failure_probability;
}

static void connect_replica(Brute *brute, guint r)
{
  const HfReplica *target = brute->replicas[r];
  for (guint s = 0; s < brute->n; s++)
    brute->delivery[r][s] = ABSENT;
  for (guint d = 0; d < hf_model_count(brute->model, HF_TAG_DEPENDENCY); d++) {
    const HfDependency *dependency = hf_model_dependency_at(brute->model, d);
    if (dependency->to != target->task)
      continue;
    brute->needs[r] |= 1U << hf_model_index(brute->model, dependency->from);
    for (guint s = 0; s < brute->n; s++) {
      gboolean apart = brute->replicas[s]->node != target->node;
      double arrival = brute->ends[s] + (apart ? dependency->transfer_time : 0);
      if (brute->replicas[s]->task != dependency->from || arrival > target->start * (1 + 1e-9))
        continue;
      brute->delivery[r][s] = SAFE;
      if (apart && dependency->transfer_failure > 0) {
        brute->delivery[r][s] = (int)brute->n_chances;
        brute->chances[brute->n_chances++] = dependency->transfer_failure;
      }
    }
  }
}

static Brute *brute_new(const HfModel *model)
{
  Brute *brute = g_new0(Brute, 1);
  brute->model = model;
  brute->n = brute->n_chances = hf_model_count(model, HF_TAG_REPLICA);
  g_assert_cmpuint(brute->n, <=, MOST);
  for (guint r = 0; r < brute->n; r++) {
    const HfReplica *replica = brute->replicas[r] = hf_model_replica_at(model, r);
    brute->tasks[r] = hf_model_index(model, replica->task);
    brute->ends[r] = replica->start + hf_model_get_task(model, replica->task)->work /
                                          hf_model_get_node(model, replica->node)->speed;
  }
  for (guint r = 0; r < brute->n; r++) {
    weigh_replica(brute, r);
    connect_replica(brute, r);
  }
  g_assert_cmpuint(brute->n_chances, <=, MOST);
  return brute;
}

static gboolean succeeds(const Brute *brute, guint32 failed)
{
  guint32 good = 0, done = 0;
  for (guint r = 0; r < brute->n; r++) {
    if (failed & brute->kills[r] || brute->struck >> r & 1)
      continue;
    guint32 fed = 0;
    for (guint s = 0; s < r; s++) {
      int way = brute->delivery[r][s];
      if (good >> s & 1 && (way == SAFE || (way >= 0 && !(failed >> way & 1))))
        fed |= 1U << brute->tasks[s];
    }
    if (fed == brute->needs[r]) {
      good |= 1U << r;
      done |= 1U << brute->tasks[r];
    }
  }
  return done == (1U << hf_model_count(brute->model, HF_TAG_TASK)) - 1;
}

/* More failures never help, so a set that fails already stands for all that contain it. */
static double failure_from(const Brute *brute, guint next, guint32 failed)
{
  double failure = 0, weight = 1;
  if (!succeeds(brute, failed))
    return 1;
  for (; next < brute->n_chances; next++) {
    failure += weight * brute->chances[next] * failure_from(brute, next + 1, failed | 1U << next);
    weight *= 1 - brute->chances[next];
  }
  return failure;
}

/* Each risk from this one on strikes just before the end of some replica, or never. */
static double failure_with_risks(Brute *brute, guint next)
{
  if (next == hf_model_count(brute->model, HF_TAG_RISK))
    return failure_from(brute, 0, 0);
  const HfRisk *risk = hf_model_risk_at(brute->model, next);
  const guint32 before = brute->struck;
  double failure = 0, weight = 1, since = 0;
  while (isfinite(since)) {
    double until = INFINITY;
    brute->struck = before;
    for (guint r = 0; r < brute->n; r++)
      if (hf_key_list_contains(risk->members, brute->replicas[r]->node) && brute->ends[r] > since) {
        brute->struck |= 1U << r;
        until = MIN(until, brute->ends[r]);
      }
    const double chance =
        isinf(until) ? 1 : chance_to_fail(risk->failure_rate, risk->shape, risk->age, since, until);
    failure += chance > 0 ? weight * chance * failure_with_risks(brute, next + 1) : 0;
    weight *= 1 - chance;
    since = until;
  }
  return failure;
}

double brute_force(const HfModel *model)
{
  g_autofree Brute *brute = brute_new(model);
  return failure_with_risks(brute, 0);
}

HfModel *sample_without_failures_of(const HfModel *model, HfKey key)
{
  HfModel *copy = hf_model_copy(model);
  if (hf_key_tag(key) == HF_TAG_RISK)
    hf_model_edit_risk(copy, key)->failure_rate = 0;
  for (guint r = 0; r < hf_model_count(model, HF_TAG_REPLICA); r++) {
    const HfReplica *replica = hf_model_replica_at(model, r);
    if (replica->task == key || replica->node == key)
      hf_model_edit_replica(copy, replica->base.key)->failure_probability = 0;
  }
  return copy;
}

HfResult *analyze_with(const HfModel *model, HfOptions options, HfMethod method)
{
  g_autoptr(GError) error = NULL;
  options.method = method;
  HfResult *result = hf_analyze(model, &options, NULL, &error);
  g_assert_no_error(error);
  return result;
}

double exact_unreliability(const HfModel *model)
{
  g_autoptr(HfResult) result = analyze_with(model, hf_options_default(), HF_METHOD_EXACT);
  return unreliability_of(result).value;
}
