#include "oracle.h"

#include "model/edit.h"
#include "model/graph.h"
#include "model/names.h"
#include "model/units.h"

const HfMeasureId task_measures[N_TASK_MEASURES] = {
    HF_MEASURE_RELIABILITY, HF_MEASURE_UNRELIABILITY, HF_MEASURE_PERFORMABILITY,
    HF_MEASURE_MEAN_TIME, HF_MEASURE_ON_TIME};

typedef struct {
  HfModel *model;
  HfNames *names;
  GRand *rand;
  Shape shape;
} Maker;

static guint below(const Maker *maker, guint n)
{
  return (guint)g_rand_int_range(maker->rand, 0, (gint32)n);
}

static gboolean quirk(const Maker *maker)
{
  return maker->shape.quirks && below(maker, 4) == 0;
}

static double random_rate(const Maker *maker, double share)
{
  return quirk(maker) ? 0 : maker->shape.rate * share * g_rand_double_range(maker->rand, 0.2, 2);
}

static HfElement *add(const Maker *maker, HfTag tag, const char *prefix)
{
  HfElement *element = hf_model_add(maker->model, tag, HF_NO_KEY);
  hf_names_assign_next(maker->names, element, prefix);
  return element;
}

static void add_link(const Maker *maker, guint from, guint to)
{
  HfLink *link = (HfLink *)add(maker, HF_TAG_LINK, "L");
  link->from = hf_model_at(maker->model, HF_TAG_NODE, from)->key;
  link->to = hf_model_at(maker->model, HF_TAG_NODE, to)->key;
  link->failure_rate = random_rate(maker, 0.3);
}

static void add_network(const Maker *maker)
{
  Shape shape = maker->shape;
  guint n = 1 + shape.switches + shape.servers;

  for (guint i = 0; i < n; i++) {
    HfNode *node = (HfNode *)add(maker, HF_TAG_NODE, "N");
    node->role = i == 0 ? HF_ROLE_CONTROL : i <= shape.switches ? HF_ROLE_SWITCH : HF_ROLE_SERVER;
    if (node->role == HF_ROLE_SERVER)
      node->speed = shape.quirks ? 1 + below(maker, 2) : g_rand_double_range(maker->rand, 1, 2);
    if (i > 0 || quirk(maker))
      node->failure_rate = random_rate(maker, node->role == HF_ROLE_SERVER ? 1 : 0.3);
    if (i == 0)
      continue;
    guint rack = i <= shape.switches || shape.switches == 0 ? 0 : 1 + i % shape.switches;
    add_link(maker, quirk(maker) ? below(maker, i) : rack, i);
  }
  for (guint i = 0; n > 1 && i < shape.extra_links; i++) {
    guint from = below(maker, n);
    add_link(maker, from, (from + 1 + below(maker, n - 1)) % n);
  }
}

HfModel *random_model(guint seed, Shape shape)
{
  HfModel *model = hf_model_new(HF_KIND_REPLICATED);
  g_autoptr(HfNames) names = hf_names_new(model);
  g_autoptr(GRand) rand = g_rand_new_with_seed(seed);
  const Maker maker = {model, names, rand, shape};

  add_network(&maker);
  HfKey strategy = add(&maker, HF_TAG_STRATEGY, "strategy")->key;
  for (guint i = 0; i < shape.tasks; i++) {
    HfTask *task = (HfTask *)add(&maker, HF_TAG_TASK, "T");
    task->work = i > 0 && quirk(&maker) ? 0 : g_rand_double_range(rand, 0.2, 1);
    task->failure_rate = random_rate(&maker, 0.7);

    guint first = below(&maker, shape.servers);
    guint count = shape.least_copies + below(&maker, shape.most_copies - shape.least_copies + 1);
    for (guint j = 0; j < count; j++) {
      HfCopy *copy = hf_model_add_copy(model, strategy);
      copy->task = task->base.key;
      copy->node =
          hf_model_at(model, HF_TAG_NODE, 1 + shape.switches + (first + j) % shape.servers)->key;
    }
  }
  /* Later tasks come first, so that the model's order is not a topological one. */
  for (guint i = 1; i < shape.tasks; i++)
    for (guint j = below(&maker, i + 1); j < i; j += 1 + below(&maker, 2 * i)) {
      HfDependency *dependency = hf_model_add_dependency(model, HF_NO_KEY);
      dependency->from = hf_model_at(model, HF_TAG_TASK, shape.tasks - 1 - j)->key;
      dependency->to = hf_model_at(model, HF_TAG_TASK, shape.tasks - 1 - i)->key;
    }
  hf_model_edit_root(model, hf_model_root(model)->base.key)->deadline =
      0.7 * hf_workflow_critical_path(model);
  return model;
}

/* The cumulative hazard at the end of a life is known to lie between these. */
typedef struct {
  double after, before;
} Lifetime;

typedef struct {
  const HfModel *model;
  HfGraph *network;
  Lifetime *nodes, *links, *risks;
  GByteArray *answers; /* of the play under way; those past its end are "alive" */
  guint n_asked;
  double probability;
} Play;

typedef struct {
  double rate, shape, age;
} Law;

static gboolean ask(Play *play, Lifetime *life, Law law, double time)
{
  double hazard = law.shape == 1 ? law.rate * time
                                 : pow(law.rate * (law.age + time), law.shape) -
                                       pow(law.rate * law.age, law.shape);

  if (hazard <= life->after)
    return TRUE;
  if (hazard >= life->before)
    return FALSE;
  if (play->n_asked == play->answers->len)
    g_byte_array_append(play->answers, (const guint8[]){TRUE}, 1);

  gboolean alive = play->answers->data[play->n_asked++];
  double whole = -expm1(life->after - life->before);
  if (alive)
    play->probability *= exp(life->after - hazard) * -expm1(hazard - life->before) / whole;
  else
    play->probability *= -expm1(life->after - hazard) / whole;
  *(alive ? &life->after : &life->before) = hazard;
  return alive;
}

/* Of a node or link, with its risks. */
static gboolean is_up(Play *play, HfKey key, Lifetime *life, Law law, double time)
{
  for (guint i = 0; i < hf_model_count(play->model, HF_TAG_RISK); i++) {
    const HfRisk *risk = hf_model_risk_at(play->model, i);
    for (guint j = 0; j < risk->members->length; j++)
      if (risk->members->items[j] == key &&
          !ask(play, &play->risks[i], (Law){risk->failure_rate, risk->shape, risk->age}, time))
        return FALSE;
  }
  return ask(play, life, law, time);
}

static gboolean has_path(Play *play, guint index, double time, guint64 *visited)
{
  const HfNode *node = hf_model_node_at(play->model, index);

  *visited |= G_GUINT64_CONSTANT(1) << index;
  if (!is_up(play, node->base.key, &play->nodes[index],
             (Law){node->failure_rate, node->shape, node->age}, time))
    return FALSE;
  if (node->role == HF_ROLE_CONTROL)
    return TRUE;
  for (guint i = play->network->first[index]; i < play->network->first[index + 1]; i++) {
    HfArc arc = play->network->arcs[i];
    const HfLink *link = hf_model_link_at(play->model, arc.edge);
    Law law = {link->failure_rate, link->shape, link->age};
    if (!(*visited >> arc.vertex & 1) &&
        is_up(play, link->base.key, &play->links[arc.edge], law, time) &&
        has_path(play, arc.vertex, time, visited))
      return TRUE;
  }
  return FALSE;
}

static double finish_of(Play *play, const HfTask *task, double start)
{
  double first = INFINITY;

  for (guint i = 0; i < hf_model_count(play->model, HF_TAG_COPY); i++) {
    const HfCopy *copy = hf_model_copy_at(play->model, i);
    if (copy->task != task->base.key)
      continue;
    double time = start + task->work / hf_model_get_node(play->model, copy->node)->speed;
    guint64 visited = 0;
    if (time < first &&
        ask(play, &(Lifetime){0, INFINITY}, (Law){task->failure_rate, task->shape, 0}, time) &&
        has_path(play, hf_model_index(play->model, copy->node), time, &visited))
      first = time;
  }
  return first;
}

static double play_once(Play *play, const guint *order, const HfGraph *predecessors)
{
  g_autofree double *finish = g_new0(double, predecessors->n_vertices);
  double time = 0;

  play->n_asked = 0;
  play->probability = 1;
  for (guint i = 0; i < hf_model_count(play->model, HF_TAG_NODE); i++)
    play->nodes[i] = (Lifetime){0, INFINITY};
  for (guint i = 0; i < hf_model_count(play->model, HF_TAG_LINK); i++)
    play->links[i] = (Lifetime){0, INFINITY};
  for (guint i = 0; i < hf_model_count(play->model, HF_TAG_RISK); i++)
    play->risks[i] = (Lifetime){0, INFINITY};
  for (guint i = 0; i < predecessors->n_vertices && isfinite(time); i++) {
    double start = 0;
    for (guint arc = predecessors->first[order[i]]; arc < predecessors->first[order[i] + 1]; arc++)
      start = fmax(start, finish[predecessors->arcs[arc].vertex]);
    finish[order[i]] = finish_of(play, hf_model_task_at(play->model, order[i]), start);
    time = fmax(time, finish[order[i]]);
  }
  return time;
}

Truth brute_force(const HfModel *model)
{
  g_autoptr(HfGraph) network = hf_graph_network(model);
  g_autoptr(HfGraph) predecessors = hf_graph_predecessors(model);
  g_autofree guint *order = hf_workflow_order(model);
  g_autofree Lifetime *nodes = g_new0(Lifetime, hf_model_count(model, HF_TAG_NODE));
  g_autofree Lifetime *links = g_new0(Lifetime, hf_model_count(model, HF_TAG_LINK));
  g_autofree Lifetime *risks = g_new0(Lifetime, hf_model_count(model, HF_TAG_RISK) + 1);
  g_autoptr(GByteArray) answers = g_byte_array_new();
  Play play = {model, network, nodes, links, risks, answers, 0, 1};
  Truth truth = {0};

  for (;;) {
    double time = play_once(&play, order, predecessors);
    if (isinf(time)) {
      truth.unreliability += play.probability;
    } else {
      truth.reliability += play.probability;
      truth.performability += play.probability / time;
      truth.mean_time += play.probability * time;
      truth.on_time += hf_time_le(time, hf_model_root(model)->deadline) ? play.probability : 0;
    }
    while (answers->len > 0 && !answers->data[answers->len - 1])
      g_byte_array_set_size(answers, answers->len - 1);
    if (answers->len == 0)
      break;
    answers->data[answers->len - 1] = FALSE;
  }
  truth.mean_time /= truth.reliability;
  return truth;
}

double unreliability_sparing(const HfModel *original, HfKey key)
{
  g_autoptr(HfModel) model = hf_model_copy(original);
  g_assert_true(
      hf_model_set_number(model, key, hf_property_find(hf_key_tag(key), "failure-rate"), 0, NULL));
  return brute_force(model).unreliability;
}

double truth_of(const Truth *truth, HfMeasureId id)
{
  return id == HF_MEASURE_RELIABILITY      ? truth->reliability
         : id == HF_MEASURE_UNRELIABILITY  ? truth->unreliability
         : id == HF_MEASURE_PERFORMABILITY ? truth->performability
         : id == HF_MEASURE_MEAN_TIME      ? truth->mean_time
                                           : truth->on_time;
}

HfOptions options_for(HfMethod method)
{
  HfOptions options = hf_options_default();
  options.method = method;
  options.threads = 1;
  return options;
}

HfResult *analyze(const HfModel *model, HfOptions options)
{
  g_autoptr(GError) error = NULL;
  HfResult *result = hf_analyze(model, &options, NULL, &error);
  g_assert_no_error(error);
  return result;
}

gboolean holds(HfMeasure measure, double value)
{
  return measure.low <= value * (1 + 1e-12) && value <= measure.high * (1 + 1e-12);
}

void assert_estimates(HfMeasure measure, double truth)
{
  g_assert_cmpfloat(fabs(measure.value - truth), <=,
                    1.3 * (measure.high - measure.low) + 1e-8 * truth);
}

void assert_tight_bounds(const HfResult *bounds, const HfResult *exact)
{
  hf_assert_near(exact->measures[HF_MEASURE_UNRELIABILITY].value,
                 bounds->measures[HF_MEASURE_UNRELIABILITY].value, 1e-10);
  for (guint i = 0; i < N_TASK_MEASURES; i++)
    g_assert_true(
        holds(bounds->measures[task_measures[i]], exact->measures[task_measures[i]].value));
}

void assert_same_result(const HfResult *a, const HfResult *b)
{
  g_assert_cmpint(a->method, ==, b->method);
  g_assert_cmpuint(a->samples, ==, b->samples);
  g_assert_cmpmem(a->measures, sizeof a->measures, b->measures, sizeof b->measures);
  g_assert_cmpmem(a->pmf->data, a->pmf->len * sizeof(HfTimePoint), b->pmf->data,
                  b->pmf->len * sizeof(HfTimePoint));
  for (guint i = 0; a->importance && i < a->importance->len; i++)
    g_assert_cmpfloat(g_array_index(a->importance, HfImportance, i).value.value, ==,
                      g_array_index(b->importance, HfImportance, i).value.value);
}
