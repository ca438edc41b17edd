/* Stated, plausible values for what files leave open, so that an import gives an answer at once. */
#include "io/import/builder/builder.h"

#include "model/graph.h"
#include "model/number.h"
#include "model/units.h"

#include <glib/gi18n.h>
#include <math.h>

#define RACKS 3U
#define SERVERS_PER_RACK 3U

/* Per second. A server's is about once a month, since a restart ends its tasks too. */
static const double node_rates[] = {
    [HF_ROLE_CONTROL] = 1e-8, [HF_ROLE_SWITCH] = 3e-8, [HF_ROLE_SERVER] = 4e-7};
#define LINK_RATE 6e-8
#define HIGHEST_TASK_RATE 3e-4
#define NODE_RELIABILITY 0.999
#define LINK_RELIABILITY 0.99

static double rounded(double value, const char *format)
{
  char text[G_ASCII_DTOSTR_BUF_SIZE];

  return g_ascii_strtod(g_ascii_formatd(text, sizeof text, format, value), NULL);
}

static double unit_seconds(const HfBuilder *builder)
{
  return hf_time_unit_seconds(hf_model_root(builder->model)->time_unit);
}

static double in_model_unit(const HfBuilder *builder, double per_second)
{
  return rounded(per_second * unit_seconds(builder), "%.6g");
}

/* A server as fast as the one that the runtimes were measured on. Work in flop or the like gets
 * the power of ten that takes the longest path through it in 1,000 to 10,000 seconds. */
static double usual_speed(const HfBuilder *builder)
{
  const HfParsedGraph *workflow = builder->request->workflow;
  double path = hf_workflow_critical_path(builder->model);

  if (workflow && workflow->work_is_time)
    return unit_seconds(builder) / hf_time_unit_seconds(workflow->time_unit);
  return path < 1e6 ? 1 : in_model_unit(builder, pow(10, floor(log10(path)) - 3));
}

static char *speed_text(const HfBuilder *builder, double speed)
{
  g_autofree char *unit =
      hf_dimension_symbol(HF_DIMENSION_SPEED, hf_model_root(builder->model)->time_unit);

  return g_strdup_printf("%s %s", hf_number_rounded(speed, 4).text, unit);
}

void hf_assume_speeds(HfBuilder *builder)
{
  double speed = usual_speed(builder);
  g_autofree char *text = speed_text(builder, speed);

  for (guint i = 0; i < hf_model_count(builder->model, HF_TAG_NODE); i++) {
    const HfNode *node = hf_model_node_at(builder->model, i);
    if (node->role == HF_ROLE_SERVER)
      hf_model_edit_node(builder->model, node->base.key)->speed = speed;
  }
  hf_notes_add(builder->notes, HF_NOTE_ASSUMED, _("Every server has the speed %s."), text);
}

void hf_assume_failures(HfBuilder *builder)
{
  HfModel *model = builder->model;
  gboolean by_reliability = hf_kind_has_property(builder->kind, HF_TAG_NODE, "reliability");

  for (guint i = 0; i < hf_model_count(model, HF_TAG_NODE); i++) {
    HfNode *node = hf_model_edit_node(model, hf_model_at(model, HF_TAG_NODE, i)->key);
    if (by_reliability)
      node->reliability = NODE_RELIABILITY;
    else
      node->failure_rate = in_model_unit(builder, node_rates[node->role]);
  }
  for (guint i = 0; i < hf_model_count(model, HF_TAG_LINK); i++) {
    HfLink *link = hf_model_edit_link(model, hf_model_at(model, HF_TAG_LINK, i)->key);
    if (by_reliability)
      link->reliability = LINK_RELIABILITY;
    else
      link->failure_rate = in_model_unit(builder, LINK_RATE);
  }

  if (by_reliability)
    hf_notes_add(builder->notes, HF_NOTE_ASSUMED,
                 _("Every node has the reliability %s, and every link %s. Enter your own values."),
                 hf_number_rounded(NODE_RELIABILITY, 3).text,
                 hf_number_rounded(LINK_RELIABILITY, 3).text);
  else if (!hf_tag_in_kind(HF_TAG_LINK, builder->kind))
    hf_notes_add(builder->notes, HF_NOTE_ASSUMED,
                 _("A server fails about once a month (4e-7 per second). Enter your own rates."));
  else
    hf_notes_add(builder->notes, HF_NOTE_ASSUMED,
                 _("A server fails about once a month (4e-7 per second), a link twice a year "
                   "(6e-8), a switch once a year (3e-8) and the control node once in three years "
                   "(1e-8). Enter your own rates."));
}

/* Software fails far more often than hardware, and how often is the user's to know. The rate that
 * is assumed loses about one run in ten without extra copies, so that copies have work to do. */
static void assume_task_failures(HfBuilder *builder, double speed)
{
  HfModel *model = builder->model;
  const HfParsedGraph *workflow = builder->request->workflow;
  guint n_tasks = hf_model_count(model, HF_TAG_TASK);
  double exposure = 0;

  if (hf_parsed_graph_tells_failures(workflow))
    return;

  g_autofree guint *order = hf_workflow_order(model);
  g_autoptr(HfGraph) before = hf_graph_predecessors(model);
  g_autofree double *finish = g_new0(double, n_tasks);
  for (guint i = 0; i < n_tasks; i++) {
    guint task = order[i];
    for (guint arc = before->first[task]; arc < before->first[task + 1]; arc++)
      finish[task] = MAX(finish[task], finish[before->arcs[arc].vertex]);
    finish[task] += hf_model_task_at(model, task)->work / speed;
    exposure += finish[task];
  }

  double rate = rounded(fmin(0.1 / exposure, HIGHEST_TASK_RATE * unit_seconds(builder)), "%.1g");
  const char *unit = hf_time_unit_symbol(hf_model_root(model)->time_unit);
  for (guint i = 0; i < n_tasks; i++)
    hf_model_edit_task(model, hf_model_at(model, HF_TAG_TASK, i)->key)->failure_rate = rate;
  hf_notes_add(builder->notes, HF_NOTE_ASSUMED,
               _("Each copy of a task fails at the rate %s/%s, which without extra copies would "
                 "end about %d%% of all runs."),
               hf_number_rounded(rate, 3).text, unit, (int)ceil(-100 * expm1(-rate * exposure)));
}

static HfNode *add_node(HfBuilder *builder, HfRole role, HfKey parent)
{
  HfNode *node = hf_model_add_node(builder->model, HF_NO_KEY);

  node->role = role;
  if (role == HF_ROLE_CONTROL)
    hf_names_assign(builder->names, &node->base, "CN");
  else
    hf_names_assign_next(builder->names, &node->base, role == HF_ROLE_SWITCH ? "R" : "S");
  if (parent)
    hf_builder_add_link(builder, parent, node->base.key, NULL);
  return node;
}

void hf_assume_cluster(HfBuilder *builder)
{
  /* A mix of generations; each rack has a fast, a middling and a slow server. */
  static const double speeds[] = {1.25, 1, 0.8, 1.2, 1.05, 0.85, 1.15, 0.95, 0.9};
  gboolean has_tree = hf_kind_info(builder->kind)->needs_control_node;
  guint n_racks = MAX(RACKS, builder->request->copies), n_servers = n_racks * SERVERS_PER_RACK;
  double speed = usual_speed(builder);
  HfKey control = has_tree ? add_node(builder, HF_ROLE_CONTROL, HF_NO_KEY)->base.key : HF_NO_KEY;
  HfKey rack = HF_NO_KEY;

  for (guint i = 0; i < n_servers; i++) {
    if (has_tree && i % SERVERS_PER_RACK == 0)
      rack = add_node(builder, HF_ROLE_SWITCH, control)->base.key;
    add_node(builder, HF_ROLE_SERVER, rack)->speed =
        rounded(speed * speeds[i % G_N_ELEMENTS(speeds)], "%.6g");
  }

  g_autofree char *slowest = g_strdup(hf_number_rounded(0.8 * speed, 4).text);
  g_autofree char *fastest = speed_text(builder, 1.25 * speed);
  if (has_tree)
    hf_notes_add(builder->notes, HF_NOTE_ASSUMED,
                 ngettext("The network is made up: a control node and %u rack of three servers, "
                          "with speeds from %s to %s.",
                          "The network is made up: a control node and %u racks of three servers, "
                          "with speeds from %s to %s.",
                          n_racks),
                 n_racks, slowest, fastest);
  else
    hf_notes_add(builder->notes, HF_NOTE_ASSUMED,
                 ngettext("%u server is made up, with a speed from %s to %s.",
                          "%u servers are made up, with speeds from %s to %s.", n_servers),
                 n_servers, slowest, fastest);
  hf_assume_failures(builder);
  if (hf_kind_has_property(builder->kind, HF_TAG_TASK, "failure-rate"))
    assume_task_failures(builder, speed);
}
