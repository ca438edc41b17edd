#include "hostile.h"

#include "support/support.h"

typedef struct {
  GString *network, *rest;
  GRand *rand;
  guint n_links;
} Draft;

#define ADD(part, ...) g_string_append_printf(draft.part, __VA_ARGS__)

static Draft draft_new(guint seed)
{
  return (Draft){g_string_new(NULL), g_string_new(NULL), g_rand_new_with_seed(seed), 0};
}

/* From 10^top down over so many decades. */
static double draw_rate(const Draft *draft, double top, double decades)
{
  return pow(10, top - decades * g_rand_double(draft->rand));
}

static void add_link(Draft *draft, char from_type, guint from, char to_type, guint to,
                     const char *attribute, double value)
{
  g_string_append_printf(draft->network, "<link id='X%u' from='%c%u' to='%c%u' %s='%.17g'/>",
                         draft->n_links++, from_type, from, to_type, to, attribute, value);
}

static void add_server(Draft *draft, char type, guint number, double speed, double rate)
{
  g_string_append_printf(draft->network,
                         "<node id='%c%u' role='server' speed='%.17g' failure-rate='%.17g'/>", type,
                         number, speed, rate);
}

static Hostile finish(Draft *draft, const char *kind, HfChance truth)
{
  g_autofree char *xml =
      g_strdup_printf("<holdfast version='1' kind='%s'>%s%s%s%s</holdfast>", kind,
                      draft->network->len > 0 ? "<network>" : "", draft->network->str,
                      draft->network->len > 0 ? "</network>" : "", draft->rest->str);
  g_string_free(draft->network, TRUE);
  g_string_free(draft->rest, TRUE);
  g_rand_free(draft->rand);
  return (Hostile){hf_test_parse(xml), truth};
}

static Hostile finish_exactly(Draft *draft, const char *kind)
{
  Hostile hostile = finish(draft, kind, HF_CHANCE_CERTAIN);
  HfOptions options = hf_options_default();
  options.method = HF_METHOD_EXACT;
  g_autoptr(HfResult) exact = hf_analyze(hostile.model, &options, NULL, NULL);
  hostile.truth = (HfChance){exact->measures[HF_MEASURE_RELIABILITY].value,
                             exact->measures[HF_MEASURE_UNRELIABILITY].value};
  return hostile;
}

static HfChance failing(double probability)
{
  return (HfChance){1 - probability, probability};
}

static Draft cluster_new(guint seed)
{
  Draft draft = draft_new(seed);
  ADD(network, "<node id='C0' role='control'/>");
  return draft;
}

Hostile hostile_uneven_rates(guint seed)
{
  Draft draft = cluster_new(seed);
  for (guint s = 0; s < 24; s++) {
    add_server(&draft, 'S', s, 1 + 0.1 * (s % 2), g_rand_double(draft.rand) < 0.33 ? 0.01 : 1e-4);
    add_link(&draft, 'C', 0, 'S', s, "failure-rate", 0);
  }
  ADD(rest, "<workflow>");
  for (guint t = 0; t < 6; t++)
    ADD(rest, "<task id='T%u' work='%.17g'/>", t, draw_rate(&draft, 0.5, 1.5));
  for (guint t = 1; t < 6; t++)
    ADD(rest, "<dependency from='T%u' to='T%u'/>", t - 1, t);
  ADD(rest, "</workflow><strategy id='s'>");
  for (guint copy = 0; copy < 24; copy++)
    ADD(rest, "<copy task='T%u' node='S%u'/>", copy / 4, (copy * 5 + seed) % 24);
  ADD(rest, "</strategy>");
  return finish_exactly(&draft, "replicated-task");
}

Hostile hostile_decoys(guint seed)
{
  Draft draft = cluster_new(seed);
  guint n_decoys = 20 + seed % 5 * 20, n_good = 3 + seed % 3;
  double cut = 1;

  /* A second link makes a cycle, so that no bounds help. */
  add_server(&draft, 'P', 0, 1, 0);
  add_link(&draft, 'C', 0, 'P', 0, "failure-rate", 0);
  add_link(&draft, 'C', 0, 'P', 0, "failure-rate", 0);
  ADD(rest, "<workflow>");
  for (guint i = 0; i < n_decoys + n_good; i++) {
    double rate = i < n_decoys ? 0.1 : draw_rate(&draft, -2, 2);
    cut *= i < n_decoys ? 1 : -expm1(-rate);
    add_server(&draft, 'S', i, i < n_decoys ? 2 : 1, rate);
    add_link(&draft, 'C', 0, 'S', i, "failure-rate", 0);
    if (i <= n_decoys)
      ADD(rest, "<task id='T%u' work='1'/>", i);
  }
  ADD(rest, "</workflow><strategy id='s'>");
  for (guint i = 0; i < n_decoys + n_good; i++) {
    ADD(rest, "<copy task='T%u' node='S%u'/>", MIN(i, n_decoys), i);
    if (i < n_decoys)
      ADD(rest, "<copy task='T%u' node='P0'/>", i);
  }
  ADD(rest, "</strategy>");
  return finish(&draft, "replicated-task", failing(cut));
}

static void copy_one_task(Draft draft, guint n_servers)
{
  ADD(rest, "<workflow><task id='T' work='1'/></workflow><strategy id='s'>");
  for (guint s = 0; s < n_servers; s++)
    ADD(rest, "<copy task='T' node='S%u'/>", s);
  ADD(rest, "</strategy>");
}

Hostile hostile_deep_cycles(guint seed)
{
  Draft draft = cluster_new(seed);
  guint n = 8 + seed % 7;
  double all = 1;

  for (guint s = 0; s < n; s++) {
    double rate = draw_rate(&draft, -3.5, 1), cut_off = 1;
    add_server(&draft, 'S', s, 1, rate);
    for (guint i = 0; i < 2 + seed % 2; i++) {
      double link = draw_rate(&draft, -1, 1);
      add_link(&draft, 'C', 0, 'S', s, "failure-rate", link);
      cut_off *= -expm1(-link);
    }
    all *= -expm1(-rate) + exp(-rate) * cut_off;
  }
  copy_one_task(draft, n);
  return finish(&draft, "replicated-task", failing(all));
}

Hostile hostile_deep_racks(guint seed)
{
  Draft draft = cluster_new(seed);
  guint n_racks = 3 + seed % 4;
  double all = 1;

  for (guint rack = 0; rack < n_racks; rack++) {
    double top = draw_rate(&draft, -3, 2), servers = 1;
    ADD(network, "<node id='R%u' role='switch' failure-rate='%.17g'/>", rack, top);
    add_link(&draft, 'C', 0, 'R', rack, "failure-rate", 0);
    add_link(&draft, 'C', 0, 'R', rack, "failure-rate", 0);
    for (guint s = 2 * rack; s < 2 * rack + 2; s++) {
      double rate = draw_rate(&draft, -2, 0.5);
      add_server(&draft, 'S', s, 1, rate);
      add_link(&draft, 'R', rack, 'S', s, "failure-rate", rate / 2);
      servers *= -expm1(-1.5 * rate);
    }
    all *= -expm1(-top) + exp(-top) * servers;
  }
  copy_one_task(draft, 2 * n_racks);
  return finish(&draft, "replicated-task", failing(all));
}

Hostile hostile_shared_spines(guint seed)
{
  Draft draft = cluster_new(seed);
  guint n_spines = 3 + seed % 4, n_servers = 3 * n_spines;
  double all = 1;

  /* All spines are down when the fastest copy ends. Other cuts add about a part in 10,000. */
  for (guint spine = 0; spine < n_spines; spine++) {
    double rate = draw_rate(&draft, -4, 0.5);
    ADD(network, "<node id='R%u' role='switch' failure-rate='%.17g'/>", spine, rate);
    add_link(&draft, 'C', 0, 'R', spine, "failure-rate", 0);
    all *= -expm1(-rate / (1 + 0.05 * (n_servers - 1)));
  }
  for (guint s = 0; s < n_servers; s++) {
    add_server(&draft, 'S', s, 1 + 0.05 * s, 1e-4);
    for (guint spine = 0; spine < n_spines; spine++)
      add_link(&draft, 'R', spine, 'S', s, "failure-rate", 1e-3);
  }
  copy_one_task(draft, n_servers);
  return finish(&draft, "replicated-task", failing(all));
}

Hostile hostile_long_lives(guint seed)
{
  Draft draft = cluster_new(seed);
  for (guint s = 0; s < 4; s++) {
    add_server(&draft, 'S', s, draw_rate(&draft, 0, 0.3), draw_rate(&draft, 0.7, 0.4));
    add_link(&draft, 'C', 0, 'S', s, "failure-rate", 1e-6);
  }
  ADD(rest, "<workflow><task id='T0' work='1'/><task id='T1' work='1'/><task id='T2' work='1'/>"
            "<dependency from='T0' to='T1'/><dependency from='T1' to='T2'/></workflow>"
            "<strategy id='s'>");
  for (guint copy = 0; copy < 5; copy++)
    ADD(rest, "<copy task='T%u' node='S%u'/>", copy / 2, copy * (1 + 2 * (seed % 2)) % 4);
  ADD(rest, "</strategy>");
  return finish_exactly(&draft, "replicated-task");
}

static void add_node(Draft *draft, char type, guint number, double reliability)
{
  g_string_append_printf(draft->network, "<node id='%c%u' role='server' reliability='%.17g'/>",
                         type, number, reliability);
}

Hostile hostile_mesh(guint seed)
{
  enum { N = 14 };
  Draft draft = draft_new(seed);
  for (guint i = 0; i < N; i++) {
    add_node(&draft, 'N', i, i == 0 ? 1 : 1 - draw_rate(&draft, -3, 5));
    add_link(&draft, 'N', i, 'N', (i + 1) % N, "reliability", 1 - draw_rate(&draft, -1.5, 5));
    add_link(&draft, 'N', i, 'N', (i + g_rand_int_range(draft.rand, 2, N - 1)) % N, "reliability",
             1 - draw_rate(&draft, -1.5, 5));
  }
  ADD(rest,
      "<file id='F' nodes='N3 N7 N8'/><file id='G' nodes='N5 N10 N12'/>"
      "<program id='P' nodes='%s' needs='F G'/>",
      seed % 4 ? "N0" : "N1 N6");
  return finish_exactly(&draft, "distributed-program");
}

static void join_all(Draft draft, char type, guint first, guint step, guint count)
{
  for (guint i = 1; i < count; i++)
    ADD(rest, "<file id='F%u' nodes='%c%u'/>", i, type, first + i * step);
  ADD(rest, "<program id='P' nodes='%c%u' needs='", type, first);
  for (guint i = 1; i < count; i++)
    ADD(rest, " F%u", i);
  ADD(rest, "'/>");
}

Hostile hostile_fabric(guint seed)
{
  Draft draft = draft_new(seed);
  guint n_spines = 4 + seed % 3, n_leaves = 6;
  for (guint spine = 0; spine < n_spines; spine++)
    add_node(&draft, 'S', spine, 1 - draw_rate(&draft, -2, 1.5));
  for (guint leaf = 0; leaf < n_leaves; leaf++) {
    add_node(&draft, 'L', leaf, 1);
    for (guint spine = 0; spine < n_spines; spine++)
      add_link(&draft, 'L', leaf, 'S', spine, "reliability", 1 - draw_rate(&draft, -2, 1));
  }
  join_all(draft, 'L', 0, 1, n_leaves);
  return finish_exactly(&draft, "distributed-program");
}

Hostile hostile_rare_success(guint seed)
{
  Draft draft = draft_new(seed);
  guint side = 3 + seed % 2;
  for (guint i = 0; i < side * side; i++) {
    add_node(&draft, 'N', i, 1);
    if (i % side > 0)
      add_link(&draft, 'N', i - 1, 'N', i, "reliability", draw_rate(&draft, -1, 1));
    if (i >= side)
      add_link(&draft, 'N', i - side, 'N', i, "reliability", draw_rate(&draft, -1, 1));
  }
  join_all(draft, 'N', 0, side * side - 1, 2);
  return finish_exactly(&draft, "distributed-program");
}

Hostile hostile_schedule(guint seed)
{
  enum { TASKS = 10, PROCESSORS = 7, REPLICAS = 4 };
  Draft draft = draft_new(seed);
  for (guint p = 0; p < PROCESSORS; p++)
    add_server(&draft, 'P', p, 1, draw_rate(&draft, -2.5, 3));
  ADD(rest, "<workflow>");
  for (guint t = 0; t < TASKS; t++)
    ADD(rest, "<task id='T%u' work='1'/>", t);
  for (guint t = 1; t < TASKS; t++)
    ADD(rest, "<dependency from='T%u' to='T%u'/>", t - 1, t);
  ADD(rest, "</workflow><schedule failures='fail-stop'>");
  /* The first replica of a task is too early for the last of its predecessor. */
  for (guint t = 0; t < TASKS; t++) {
    guint first = g_rand_int_range(draft.rand, 0, PROCESSORS);
    for (guint r = 0; r < REPLICAS; r++)
      ADD(rest, "<replica task='T%u' node='P%u' start='%.17g' duration='0.2'/>", t,
          (first + r) % PROCESSORS, t + (r + 1 < REPLICAS ? 0.2 * r : 1.6));
  }
  ADD(rest, "</schedule>");
  return finish_exactly(&draft, "schedule");
}

Hostile hostile_many_units(guint seed)
{
  Draft draft = draft_new(seed);
  double none = 1;
  for (guint i = 0; i < 20 + seed % 20; i++) {
    double availability = 1 - draw_rate(&draft, -0.5, 2);
    ADD(rest, "<unit id='U%u' speed='1' availability='%.17g'/>", i, availability);
    none *= 1 - availability;
  }
  ADD(rest, "<version id='V' work='1' reliability='1'/><voter needed='1'/>");
  return finish(&draft, "n-version", failing(none));
}

Hostile hostile_fat_tree(guint ports, gboolean all_racks)
{
  Draft draft = draft_new(0);
  guint half = ports / 2, n_racks = ports * half;
  for (guint core = 0; core < half * half; core++)
    add_node(&draft, 'C', core, 0.999);
  for (guint i = 0; i < n_racks; i++) {
    add_node(&draft, 'E', i, 1);
    add_node(&draft, 'A', i, 0.999);
    for (guint j = 0; j < half; j++) {
      add_link(&draft, 'A', i, 'E', i / half * half + j, "reliability", 0.99);
      add_link(&draft, 'A', i, 'C', i % half * half + j, "reliability", 0.99);
    }
  }
  join_all(draft, 'E', 0, all_racks ? 1 : n_racks - 1, all_racks ? n_racks : 2);
  return finish(&draft, "distributed-program",
                failing((all_racks ? n_racks : 2) * pow(1 - 0.99 * 0.999, half)));
}
