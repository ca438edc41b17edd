#include "networks.h"

#include <math.h>

#include "engine/events.h"
#include "model/edit.h"
#include "model/names.h"
#include "model/program/terminals.h"

HfModel *network_new(guint n_nodes, double reliability)
{
  HfModel *model = hf_model_new(HF_KIND_PROGRAM);
  g_autoptr(HfNames) names = hf_names_new(model);
  for (guint i = 0; i < n_nodes; i++) {
    HfNode *node = hf_model_add_node(model, HF_NO_KEY);
    hf_names_assign_next(names, &node->base, "N");
    node->reliability = reliability;
  }
  return model;
}

static HfKey node_key(const HfModel *model, guint index)
{
  return hf_model_at(model, HF_TAG_NODE, index)->key;
}

void network_link(HfModel *model, guint from, guint to, double reliability)
{
  HfLink *link = hf_model_add_link(model, HF_NO_KEY);
  g_autofree char *id = g_strdup_printf("X%u", hf_model_count(model, HF_TAG_LINK));
  hf_assign_text(&link->base.id, id);
  link->from = node_key(model, from);
  link->to = node_key(model, to);
  link->reliability = reliability;
}

HfModel *network_complete(guint n_nodes, double of_nodes, double of_links)
{
  HfModel *model = network_new(n_nodes, of_nodes);
  for (guint from = 0; from < n_nodes; from++)
    for (guint to = from + 1; to < n_nodes; to++)
      network_link(model, from, to, of_links);
  return model;
}

HfModel *network_grid(guint side, double of_nodes, double of_links)
{
  HfModel *model = network_new(side * side, of_nodes);
  for (guint row = 0, node = 0; row < side; row++)
    for (guint column = 0; column < side; column++, node++) {
      if (column + 1 < side)
        network_link(model, node, node + 1, of_links);
      if (row + 1 < side)
        network_link(model, node, node + side, of_links);
    }
  return model;
}

void network_join_ends(HfModel *model)
{
  HfKey ends[] = {node_key(model, 0), node_key(model, hf_model_count(model, HF_TAG_NODE) - 1)};
  hf_program_set_terminals(model, ends, 2);
}

static double random_reliability(GRand *rand, guint *fallible)
{
  int draw = g_rand_int_range(rand, 0, 30);
  if (draw < 4 || *fallible == 0)
    return 1;
  --*fallible;
  return draw == 4 ? 0 : g_rand_double_range(rand, 0.4, 1);
}

static void assign_some(const HfKeyList **member, const HfModel *model, HfTag tag, guint wanted,
                        GRand *rand)
{
  g_autoptr(GArray) keys = g_array_new(FALSE, FALSE, sizeof(HfKey));
  guint count = hf_model_count(model, tag);
  for (guint i = 0; i < count; i++)
    if ((guint)g_rand_int_range(rand, 0, (int)(count - i)) < wanted - keys->len)
      g_array_append_vals(keys, &hf_model_at(model, tag, i)->key, 1);
  hf_assign_keys(member, (const HfKey *)keys->data, keys->len);
}

static HfModel *random_network(guint seed, guint fallible, guint most_nodes)
{
  g_autoptr(GRand) rand = g_rand_new_with_seed(seed);
  int n_nodes = g_rand_int_range(rand, 2, 9);
  HfModel *model = network_new(n_nodes, 1);
  for (int i = g_rand_int_range(rand, n_nodes - 1, 2 * n_nodes); i > 0; i--) {
    int from = i < n_nodes ? i : g_rand_int_range(rand, 0, n_nodes);
    int to = (from + g_rand_int_range(rand, 1, n_nodes)) % n_nodes;
    network_link(model, from, to, random_reliability(rand, &fallible));
  }
  fallible = MIN(fallible + 2, most_nodes);
  for (int i = 0; i < n_nodes; i++)
    hf_model_edit_node(model, node_key(model, i))->reliability =
        random_reliability(rand, &fallible);

  int most_copies = g_rand_int_range(rand, 1, 4);
  for (guint i = 0; i < 4; i++)
    assign_some(&((HfFile *)hf_model_add_named(model, HF_TAG_FILE, NULL))->nodes, model,
                HF_TAG_NODE, g_rand_int_range(rand, 1, most_copies + 1), rand);
  for (guint i = seed % 2 ? 1 : g_rand_int_range(rand, 2, 4); i > 0; i--) {
    HfProgram *program = (HfProgram *)hf_model_add_named(model, HF_TAG_PROGRAM, NULL);
    assign_some(&program->nodes, model, HF_TAG_NODE, g_rand_int_range(rand, 1, most_copies + 1),
                rand);
    assign_some(&program->needs, model, HF_TAG_FILE, g_rand_int_range(rand, 0, 5), rand);
  }
  return model;
}

HfModel *network_random(guint seed)
{
  return random_network(seed, 11, 5);
}

HfRisk *network_risk(HfModel *model, const guint *members, guint count, double reliability)
{
  g_autofree HfKey *keys = g_new0(HfKey, count + 1);
  for (guint i = 0; i < count; i++)
    keys[i] = hf_event_at(model, members[i]).key;
  HfRisk *risk = (HfRisk *)hf_model_add_named(model, HF_TAG_RISK, NULL);
  hf_assign_keys(&risk->members, keys, count);
  risk->reliability = reliability;
  return risk;
}

#define MAYBE_AGE(element, rand)                                                                   \
  if ((element)->reliability < 1 && g_rand_boolean(rand)) {                                        \
    (element)->reliability = NAN;                                                                  \
    (element)->failure_rate = g_rand_double_range(rand, 0.01, 0.2);                                \
    (element)->shape = g_rand_double_range(rand, 0.4, 3);                                          \
    (element)->age = g_rand_int_range(rand, 0, 3);                                                 \
  }

HfModel *network_random_with_risks(guint seed)
{
  HfModel *model = random_network(seed, 3, 2);
  g_autoptr(GRand) rand = g_rand_new_with_seed(~seed);
  guint n_nodes = hf_model_count(model, HF_TAG_NODE), size = hf_event_count(model), fallible = 5;
  hf_model_edit_root(model, hf_model_root(model)->base.key)->mission_time = 2.5;
  for (guint i = 0; i < size; i++)
    if (i < n_nodes) {
      MAYBE_AGE(hf_model_edit_node(model, node_key(model, i)), rand)
    } else {
      MAYBE_AGE(hf_model_edit_link(model, hf_event_at(model, i).key), rand)
    }
  for (int left = seed % 7 ? g_rand_int_range(rand, 2, 6) : 0; left > 0; left--) {
    guint members[32], count = 0;
    for (guint i = 0; i < size; i++)
      if (g_rand_double(rand) * size < (i < n_nodes ? 1.2 : 3))
        members[count++] = i;
    HfRisk *risk = network_risk(model, members, count, random_reliability(rand, &fallible));
    MAYBE_AGE(risk, rand)
  }
  return model;
}

#define FIRST_RISK 64
#define N_EVENTS (FIRST_RISK + 16)

/* A model as sets of bits, for at most 32 nodes, 32 links and 16 risks. */
typedef struct {
  guint n_nodes, n_links, n_programs;
  double reliability[N_EVENTS];
  guint64 members[N_EVENTS]; /* that each event takes down */
  guint32 ends[32];
  guint n_sets[4];
  guint32 sets[4][16]; /* of each program: its own nodes, and those of each file that it needs */
} Plain;

static guint32 bits_of(const HfModel *model, const HfKeyList *nodes)
{
  guint32 bits = 0;
  for (guint i = 0; i < nodes->length; i++)
    bits |= 1U << hf_model_index(model, nodes->items[i]);
  return bits;
}

static gboolean runs(const Plain *plain, guint program, guint64 up)
{
  for (guint start = 0; start < plain->n_nodes; start++) {
    guint32 reached = up & plain->sets[program][0] & 1U << start;
    for (guint32 before = 0; reached != before;) {
      before = reached;
      for (guint i = 0; i < plain->n_links; i++)
        if (up >> (32 + i) & 1 && plain->ends[i] & reached)
          reached |= plain->ends[i] & up;
    }
    gboolean has_all = TRUE;
    for (guint i = 0; i < plain->n_sets[program]; i++)
      has_all &= (plain->sets[program][i] & reached) != 0;
    if (has_all)
      return TRUE;
  }
  return FALSE;
}

static void enumerate(const Plain *plain, guint event, guint64 up, double weight, HfChance *sum)
{
  while (event < N_EVENTS && plain->reliability[event] == 1)
    event++;
  if (weight == 0)
    return;
  if (event < N_EVENTS) {
    double reliability = plain->reliability[event];
    enumerate(plain, event + 1, up, weight * reliability, sum);
    enumerate(plain, event + 1, up & ~plain->members[event], weight * (1 - reliability), sum);
    return;
  }
  gboolean all_run = TRUE;
  for (guint program = 0; program < plain->n_programs && all_run; program++)
    all_run = runs(plain, program, up);
  *(all_run ? &sum->up : &sum->down) += weight;
}

double brute_force_reliability(const HfModel *model, HfKey key)
{
  HfLife life = hf_element_life(hf_model_get(model, key));
  double end = life.age + hf_model_root(model)->mission_time;
  return isnan(life.reliability)
             ? exp(pow(life.rate * life.age, life.shape) - pow(life.rate * end, life.shape))
             : life.reliability;
}

static guint place_of(const HfModel *model, HfKey key)
{
  HfTag tag = hf_key_tag(key);
  return hf_model_index(model, key) + (tag == HF_TAG_NODE   ? 0
                                       : tag == HF_TAG_LINK ? 32
                                                            : FIRST_RISK);
}

static HfChance try_all(const HfModel *model, guint program, HfKey fixed, double its_reliability)
{
  Plain plain = {.n_nodes = hf_model_count(model, HF_TAG_NODE),
                 .n_links = hf_model_count(model, HF_TAG_LINK)};
  for (guint i = 0; i < N_EVENTS; i++) {
    plain.reliability[i] = 1;
    plain.members[i] = i < FIRST_RISK ? G_GUINT64_CONSTANT(1) << i : 0;
  }
  for (guint event = 0; event < hf_event_count(model); event++) {
    HfKey key = hf_event_at(model, event).key;
    plain.reliability[place_of(model, key)] =
        key == fixed ? its_reliability : brute_force_reliability(model, key);
  }
  for (guint i = 0; i < hf_model_count(model, HF_TAG_RISK); i++) {
    const HfKeyList *members = hf_model_risk_at(model, i)->members;
    for (guint j = 0; j < members->length; j++)
      plain.members[FIRST_RISK + i] |= plain.members[place_of(model, members->items[j])];
  }
  for (guint i = 0; i < plain.n_links; i++) {
    const HfLink *link = hf_model_link_at(model, i);
    plain.ends[i] = 1U << hf_model_index(model, link->from) | 1U << hf_model_index(model, link->to);
  }
  for (guint i = 0; i < hf_model_count(model, HF_TAG_PROGRAM); i++) {
    if (program != G_MAXUINT && program != i)
      continue;
    const HfProgram *own = hf_model_program_at(model, i);
    guint32 *sets = plain.sets[plain.n_programs];
    sets[0] = bits_of(model, own->nodes);
    for (guint j = 0; j < own->needs->length; j++)
      sets[j + 1] = bits_of(model, hf_model_get_file(model, own->needs->items[j])->nodes);
    plain.n_sets[plain.n_programs++] = own->needs->length + 1;
  }
  HfChance sum = {0, 0};
  enumerate(&plain, 0, G_MAXUINT64, 1, &sum);
  return sum;
}

HfChance brute_force(const HfModel *model, guint program, HfKey perfect)
{
  return try_all(model, program, perfect, 1);
}

double brute_force_down(const HfModel *model, HfKey broken)
{
  return try_all(model, G_MAXUINT, broken, 0).down;
}

HfResult *analyze_by(const HfModel *model, HfMethod method, HfOptions options)
{
  options.method = method;
  options.threads = options.threads ? options.threads : 2;
  g_autoptr(GError) error = NULL;
  HfResult *result = hf_analyze(model, &options, NULL, &error);
  g_assert_no_error(error);
  return result;
}
