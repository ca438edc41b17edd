#include "engine/cuts/outages.h"

#define N_TASKS 3
#define MOST_NODES 8

const HfKind outage_kinds[N_OUTAGE_KINDS] = {HF_KIND_REPLICATED, HF_KIND_SCHEDULE, HF_KIND_PROGRAM};

static int below(GRand *random, int end)
{
  return g_rand_int_range(random, 0, end);
}

/* Few values, so that there are ties; and some never fail. */
static void end_with_life(GString *xml, GRand *random)
{
  static const char *const lives[] = {"",
                                      "failure-rate='0.01'",
                                      "failure-rate='0.01'",
                                      "failure-rate='0.003'",
                                      "failure-rate='1e-7'",
                                      "failure-rate='0.05' shape='2' age='3'",
                                      "failure-rate='0.02' shape='0.7'"};
  g_string_append_printf(xml, " %s/>", lives[below(random, G_N_ELEMENTS(lives))]);
}

static void add_network(GString *xml, GRand *random, HfKind kind, int n_nodes, int n_links)
{
  g_string_append(xml, "<network>");
  for (int i = 0; i < n_nodes; i++) {
    g_string_append_printf(xml, "<node id='N%d' role='%s'", i,
                           i == 0 && kind == HF_KIND_REPLICATED ? "control" : "server");
    end_with_life(xml, random);
  }
  for (int i = 0; i < n_links; i++) {
    const int to = i + 1 < n_nodes ? i + 1 : 1 + below(random, n_nodes - 1);
    g_string_append_printf(xml, "<link id='L%d' from='N%d' to='N%d'", i, below(random, to), to);
    end_with_life(xml, random);
  }
  g_string_append(xml, "</network>");
}

/* A chain of tasks. In a schedule, a task's second replica is at times too late for the next. */
static void add_copies(GString *xml, GRand *random, HfKind kind, int n_nodes)
{
  g_string_append(xml, "<workflow>");
  for (int task = 0; task < N_TASKS; task++) {
    g_string_append_printf(xml, "<task id='T%d' work='1'/>", task);
    if (task > 0)
      g_string_append_printf(xml, "<dependency from='T%d' to='T%d'/>", task - 1, task);
  }
  g_string_append(xml, kind == HF_KIND_SCHEDULE ? "</workflow><schedule failures='fail-stop'>"
                                                : "</workflow><strategy id='plan'>");
  for (int task = 0; task < N_TASKS; task++) {
    const int first = below(random, n_nodes), n_copies = 2 + below(random, 2);
    for (int i = 0; i < n_copies; i++) {
      const int node = 1 + (first + i) % (n_nodes - 1);
      if (kind == HF_KIND_SCHEDULE)
        g_string_append_printf(xml, "<replica task='T%d' node='N%d' start='%d'/>", task, node,
                               N_TASKS * task + (i > 0 ? below(random, 2) * (2 * N_TASKS + 1) : 0));
      else
        g_string_append_printf(xml, "<copy task='T%d' node='N%d'/>", task, node);
    }
  }
  g_string_append(xml, kind == HF_KIND_SCHEDULE ? "</schedule>" : "</strategy>");
}

static void add_programs(GString *xml, GRand *random, int n_nodes)
{
  for (int i = 0; i < 2; i++)
    g_string_append_printf(xml, "<file id='F%d' nodes='N%d N%d'/>", i, below(random, n_nodes),
                           below(random, n_nodes));
  for (int i = below(random, 2); i < 2; i++) {
    const int host = below(random, n_nodes);
    g_string_append_printf(xml, "<program id='P%d' nodes='N%d N%d' needs='F%d F1'/>", i, host,
                           below(random, 2) ? host : below(random, n_nodes), below(random, 2));
  }
}

HfModel *outage_model(HfKind kind, guint32 seed)
{
  g_autoptr(GRand) random = g_rand_new_with_seed(seed);
  g_autoptr(GString) xml = g_string_new("<holdfast version='2' kind=");
  const int n_nodes = kind == HF_KIND_SCHEDULE ? MOST_NODES - 1 : 4 + below(random, 2);
  const int n_links = kind == HF_KIND_SCHEDULE ? 0 : n_nodes - 1 + below(random, 3);

  g_string_append(xml, kind == HF_KIND_SCHEDULE     ? "'schedule'>"
                       : kind == HF_KIND_REPLICATED ? "'replicated-task'>"
                                                    : "'distributed-program' mission-time='2'>");
  add_network(xml, random, kind, n_nodes, n_links);
  if (kind == HF_KIND_PROGRAM)
    add_programs(xml, random, n_nodes);
  else
    add_copies(xml, random, kind, n_nodes);
  for (int i = below(random, 4); i < 3; i++) {
    g_string_append_printf(xml, "<risk id='R%d' members='", i);
    for (int member = below(random, 2); member < 3; member++) {
      const int element = below(random, n_nodes + n_links);
      g_string_append_printf(xml, "%c%d ", element < n_nodes ? 'N' : 'L',
                             element < n_nodes ? element : element - n_nodes);
    }
    g_string_append_c(xml, '\'');
    end_with_life(xml, random);
  }
  return hf_test_parse(g_string_append(xml, "</holdfast>")->str);
}

GArray *outage_elements(const HfModel *model)
{
  static const HfTag tags[] = {HF_TAG_NODE, HF_TAG_LINK, HF_TAG_RISK};
  GArray *keys = g_array_new(FALSE, FALSE, sizeof(HfKey));
  for (guint t = 0; t < G_N_ELEMENTS(tags); t++)
    for (guint i = 0; i < hf_model_count(model, tags[t]); i++)
      g_array_append_vals(keys, &hf_model_at(model, tags[t], i)->key, 1);
  return keys;
}

static guint32 bit_of(const HfModel *model, HfKey key)
{
  return 1U << (hf_model_index(model, key) +
                (hf_key_tag(key) == HF_TAG_LINK ? hf_model_count(model, HF_TAG_NODE) : 0));
}

static guint32 bits_of(const HfModel *model, const HfKeyList *keys)
{
  guint32 bits = 0;
  for (guint i = 0; i < keys->length; i++)
    bits |= bit_of(model, keys->items[i]);
  return bits;
}

static guint32 reach(const HfModel *model, guint32 start, guint32 down)
{
  guint32 reached = start & ~down;
  for (guint32 before = 0; before != reached;) {
    before = reached;
    for (guint i = 0; i < hf_model_count(model, HF_TAG_LINK); i++) {
      const HfLink *link = hf_model_link_at(model, i);
      const guint32 ends = bit_of(model, link->from) | bit_of(model, link->to);
      if (!(down & (ends | bit_of(model, link->base.key))) && reached & ends)
        reached |= ends;
    }
  }
  return reached;
}

static gboolean programs_run(const HfModel *model, guint32 down)
{
  for (guint i = 0; i < hf_model_count(model, HF_TAG_PROGRAM); i++) {
    const HfProgram *program = hf_model_program_at(model, i);
    gboolean runs = FALSE;
    for (guint host = 0; host < program->nodes->length && !runs; host++) {
      const guint32 reached = reach(model, bit_of(model, program->nodes->items[host]), down);
      runs = TRUE;
      for (guint need = 0; need < program->needs->length; need++)
        runs =
            runs &&
            reached & bits_of(model, hf_model_get_file(model, program->needs->items[need])->nodes);
    }
    if (!runs)
      return FALSE;
  }
  return TRUE;
}

static gboolean copies_finish(const HfModel *model, guint32 down)
{
  const guint32 reached = reach(model, 1, down);
  guint32 done = 0;
  for (guint i = 0; i < hf_model_count(model, HF_TAG_COPY); i++)
    if (reached & bit_of(model, hf_model_copy_at(model, i)->node))
      done |= 1U << hf_model_index(model, hf_model_copy_at(model, i)->task);
  return done == (1U << N_TASKS) - 1;
}

static gboolean replicas_finish(const HfModel *model, guint32 down)
{
  double ready[N_TASKS + 1] = {0, INFINITY, INFINITY, INFINITY};
  for (guint i = 0; i < hf_model_count(model, HF_TAG_REPLICA); i++) {
    const HfReplica *replica = hf_model_replica_at(model, i);
    const guint task = hf_model_index(model, replica->task);
    if (!(down & bit_of(model, replica->node)) && ready[task] <= replica->start)
      ready[task + 1] = fmin(ready[task + 1], replica->start + 1);
  }
  return isfinite(ready[N_TASKS]);
}

gboolean outage_works(const HfModel *model, const GArray *elements, guint32 down)
{
  for (guint i = 0; i < elements->len; i++) {
    const HfRisk *risk = hf_model_get_risk(model, g_array_index(elements, HfKey, i));
    if (risk && down >> i & 1)
      down |= bits_of(model, risk->members);
  }
  if (hf_model_count(model, HF_TAG_PROGRAM) > 0)
    return programs_run(model, down);
  return hf_model_count(model, HF_TAG_COPY) > 0 ? copies_finish(model, down)
                                                : replicas_finish(model, down);
}

static double chance_by(double time, double rate, double shape, double age)
{
  return -expm1(pow(rate * age, shape) - pow(rate * (age + time), shape));
}

double outage_chance(const HfModel *model, HfKey key)
{
  const HfNode *node = hf_model_get_node(model, key);
  const HfLink *link = hf_model_get_link(model, key);
  const HfRisk *risk = hf_model_get_risk(model, key);
  double time = isnan(hf_model_root(model)->mission_time) ? N_TASKS : 2;

  for (guint i = 0; i < hf_model_count(model, HF_TAG_REPLICA); i++)
    time = fmax(time, hf_model_replica_at(model, i)->start + 1);
  if (node)
    return chance_by(time, node->failure_rate, node->shape, node->age);
  return link ? chance_by(time, link->failure_rate, link->shape, link->age)
              : chance_by(time, risk->failure_rate, risk->shape, risk->age);
}
