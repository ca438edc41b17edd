/* Stated, plausible values for what files leave open, so that an import gives an answer at once. */
#include "io/import/builder/builder.h"

#include "model/assumed.h"
#include "model/graph.h"
#include "model/number.h"
#include "model/quantity.h"
#include "model/units.h"

#include <glib/gi18n.h>
#include <math.h>

#define RACKS 3U
#define SERVERS_PER_RACK 3U
#define NODE_RELIABILITY 0.999
#define LINK_RELIABILITY 0.99

/* A server's is short, since a restart ends its tasks too. */
static const struct {
  double years;
  const char *text;
} default_mtbfs[] = {
    [HF_ASSUME_SERVER_MTBF] = {1.0 / 12, N_("1 month")},
    [HF_ASSUME_SWITCH_MTBF] = {1, N_("1 year")},
    [HF_ASSUME_CONTROL_MTBF] = {3, N_("3 years")},
    [HF_ASSUME_LINK_MTBF] = {0.5, N_("6 months")},
};

static double unit_seconds(const HfBuilder *builder)
{
  return hf_time_unit_seconds(hf_model_root(builder->model)->time_unit);
}

/* What an earlier import took as the reference speed, or NAN. */
static double median_assumed_speed(const HfModel *model)
{
  g_autoptr(GArray) speeds = g_array_new(FALSE, FALSE, sizeof(double));

  for (guint i = 0; i < hf_model_count(model, HF_TAG_NODE); i++)
    if (hf_is_assumed_named(hf_model_at(model, HF_TAG_NODE, i), "speed"))
      g_array_append_vals(speeds, &hf_model_node_at(model, i)->speed, 1);
  g_array_sort(speeds, hf_number_compare);
  return speeds->len ? g_array_index(speeds, double, speeds->len / 2) : NAN;
}

void hf_assume_reference_speed(HfBuilder *builder, gboolean unit_changed)
{
  HfModel *model = builder->model;
  const HfParsedGraph *workflow = builder->request->workflow;
  const double before = median_assumed_speed(model), path = hf_workflow_critical_path(model);

  if (workflow && workflow->work_is_time)
    builder->speed = unit_seconds(builder) / hf_time_unit_seconds(workflow->time_unit);
  else if (!workflow && !unit_changed && !isnan(before))
    builder->speed = before;
  else
    builder->speed = path < 1e6 ? 1 : pow(10, floor(log10(path)) - 3) * unit_seconds(builder);

  for (guint i = 0; before != builder->speed && i < hf_model_count(model, HF_TAG_NODE); i++) {
    const HfNode *node = hf_model_node_at(model, i);
    if (hf_is_assumed_named(&node->base, "speed")) {
      const double speed = hf_number_trim(node->speed / before * builder->speed);
      hf_model_edit_node(model, node->base.key)->speed = speed;
    }
  }
}

static char *speed_text(const HfBuilder *builder, double speed)
{
  g_autofree char *unit =
      hf_dimension_symbol(HF_DIMENSION_SPEED, hf_model_root(builder->model)->time_unit);

  return g_strdup_printf("%s %s", hf_number_rounded(speed, 4).text, unit);
}

void hf_assume_speeds(HfBuilder *builder, const GArray *servers)
{
  g_autofree char *text = speed_text(builder, builder->speed);

  for (guint i = 0; i < servers->len; i++)
    hf_builder_assume(builder, g_array_index(servers, HfKey, i), HF_ASSUME_SPEED, builder->speed,
                      text);
  if (servers->len && !hf_builder_is_stated(builder, HF_ASSUME_SPEED))
    hf_notes_add(builder->notes, HF_NOTE_ASSUMED,
                 ngettext("%u server has no speed in the file, and got %s.",
                          "%u servers have no speed in the file, and got %s.", servers->len),
                 servers->len, text);
}

static HfAssumption failures_of(const HfBuilder *builder, HfKey key)
{
  static const HfAssumption by_role[] = {[HF_ROLE_CONTROL] = HF_ASSUME_CONTROL_MTBF,
                                         [HF_ROLE_SWITCH] = HF_ASSUME_SWITCH_MTBF,
                                         [HF_ROLE_SERVER] = HF_ASSUME_SERVER_MTBF};
  const HfTag tag = hf_key_tag(key);

  if (tag == HF_TAG_TASK)
    return HF_ASSUME_TASK_MTBF;
  if (hf_kind_has_property(builder->kind, tag, "reliability"))
    return tag == HF_TAG_NODE ? HF_ASSUME_NODE_RELIABILITY : HF_ASSUME_LINK_RELIABILITY;
  return tag == HF_TAG_NODE ? by_role[hf_model_get_node(builder->model, key)->role]
                            : HF_ASSUME_LINK_MTBF;
}

guint hf_assume_no_failures(HfBuilder *builder, const GArray *keys, HfTag tag)
{
  guint n_perfect = 0;

  for (guint i = 0; i < keys->len; i++) {
    const HfKey key = g_array_index(keys, HfKey, i);
    if (hf_key_tag(key) != tag)
      continue;
    const HfAssumption assumption = failures_of(builder, key);
    if (assumption <= HF_ASSUME_TASK_MTBF)
      hf_builder_assume(builder, key, assumption, 0, _("never"));
    else
      hf_builder_assume(builder, key, assumption, NAN, "1");
    n_perfect += !hf_builder_is_stated(builder, assumption);
  }
  return n_perfect;
}

void hf_assume_failures(HfBuilder *builder, const GArray *keys)
{
  g_autoptr(GString) list = g_string_new(NULL);

  for (guint i = 0; i < keys->len; i++) {
    const HfKey key = g_array_index(keys, HfKey, i);
    const HfAssumption assumption = failures_of(builder, key);
    if (assumption < G_N_ELEMENTS(default_mtbfs))
      hf_builder_assume(builder, key, assumption,
                        hf_number_trim(unit_seconds(builder) / HF_SECONDS_PER_YEAR /
                                       default_mtbfs[assumption].years),
                        _(default_mtbfs[assumption].text));
    else
      hf_builder_assume(builder, key, assumption,
                        hf_key_tag(key) == HF_TAG_NODE ? NODE_RELIABILITY : LINK_RELIABILITY, NULL);
  }
  for (HfAssumption i = 0; i <= HF_ASSUME_LINK_RELIABILITY; i++)
    if (i != HF_ASSUME_TASK_MTBF && builder->uses[i].count && !hf_builder_is_stated(builder, i))
      g_string_append_printf(list, "%s%s: %s", list->len ? "; " : "", hf_assumption_label(i),
                             builder->uses[i].default_text);
  if (list->len)
    hf_notes_add(builder->notes, HF_NOTE_ASSUMED,
                 _("The failure data are made up. %s. Enter your own values."), list->str);
}

HfNode *hf_assume_node(HfBuilder *builder, HfRole role)
{
  HfNode *node = hf_model_add_node(builder->model, HF_NO_KEY);

  node->role = role;
  if (role == HF_ROLE_CONTROL)
    hf_names_assign(builder->names, &node->base, "CN");
  else
    hf_names_assign_next(builder->names, &node->base, role == HF_ROLE_SWITCH ? "R" : "S");
  return node;
}

static HfKey add_made_up(HfBuilder *builder, HfRole role, HfKey parent, GArray *failing)
{
  HfElement *node = &hf_assume_node(builder, role)->base;
  const HfKey link = parent ? hf_builder_add_link(builder, parent, node->key, NULL) : HF_NO_KEY;

  hf_set_assumed(node, hf_property_find(HF_TAG_NODE, "role"), TRUE);
  if (role != HF_ROLE_CONTROL)
    g_array_append_val(failing, node->key);
  if (link && role == HF_ROLE_SERVER)
    g_array_append_val(failing, link);
  return node->key;
}

gboolean hf_network_is_made_up(const HfModel *model)
{
  for (guint i = 0; i < hf_model_count(model, HF_TAG_NODE); i++)
    if (!hf_is_assumed_named(hf_model_at(model, HF_TAG_NODE, i), "role"))
      return FALSE;
  return hf_model_count(model, HF_TAG_NODE) > 0;
}

void hf_assume_cluster(HfBuilder *builder)
{
  /* A mix of generations; each rack has a fast, a middling and a slow server. For any number of
   * racks the median is 1, which median_assumed_speed() relies on. */
  static const double speeds[] = {1.25, 1, 0.8, 1.2, 1, 0.85, 1.15, 1, 0.9};
  gboolean has_tree = hf_kind_info(builder->kind)->needs_control_node;
  guint n_racks = MAX(RACKS, builder->request->copies), n_servers = n_racks * SERVERS_PER_RACK;
  g_autoptr(GArray) failing = g_array_new(FALSE, FALSE, sizeof(HfKey));
  g_autofree char *fastest = speed_text(builder, 1.25 * builder->speed);
  g_autofree char *range =
      g_strdup_printf(_("%s to %s"), hf_number_rounded(0.8 * builder->speed, 4).text, fastest);
  HfKey control = has_tree ? add_made_up(builder, HF_ROLE_CONTROL, HF_NO_KEY, failing) : HF_NO_KEY;
  HfKey rack = HF_NO_KEY;

  for (guint i = 0; i < n_servers; i++) {
    if (has_tree && i % SERVERS_PER_RACK == 0)
      rack = add_made_up(builder, HF_ROLE_SWITCH, control, failing);
    hf_builder_assume(builder, add_made_up(builder, HF_ROLE_SERVER, rack, failing), HF_ASSUME_SPEED,
                      hf_number_trim(builder->speed * speeds[i % G_N_ELEMENTS(speeds)]), range);
  }

  if (has_tree)
    hf_notes_add(builder->notes, HF_NOTE_ASSUMED,
                 ngettext("The network is made up: %u rack of three servers, under a control node "
                          "that never fails.",
                          "The network is made up: %u racks of three servers, under a control node "
                          "that never fails.",
                          n_racks),
                 n_racks);
  else
    hf_notes_add(builder->notes, HF_NOTE_ASSUMED,
                 ngettext("%u server is made up.", "%u servers are made up.", n_servers),
                 n_servers);
  if (!hf_builder_is_stated(builder, HF_ASSUME_SPEED))
    hf_notes_add(builder->notes, HF_NOTE_ASSUMED, _("The servers have speeds of %s."), range);
  hf_assume_failures(builder, failing);
}

gboolean hf_workflow_is_made_up(const HfModel *model)
{
  const HfElement *task =
      hf_model_count(model, HF_TAG_TASK) == 1 ? hf_model_at(model, HF_TAG_TASK, 0) : NULL;

  return task && hf_is_assumed_named(task, "id");
}

void hf_assume_task(HfBuilder *builder)
{
  gboolean has_server = FALSE;

  for (guint i = 0; i < hf_model_count(builder->model, HF_TAG_NODE); i++)
    has_server |= hf_model_node_at(builder->model, i)->role == HF_ROLE_SERVER;
  if (!has_server)
    return;

  HfElement *task = hf_model_add(builder->model, HF_TAG_TASK, HF_NO_KEY);
  hf_names_assign_next(builder->names, task, "T");
  hf_set_assumed(task, hf_property_find(HF_TAG_TASK, "id"), TRUE);
  hf_builder_assume(builder, task->key, HF_ASSUME_WORK,
                    3600 / unit_seconds(builder) * builder->speed, _("1 hour"));
  hf_notes_add(builder->notes, HF_NOTE_ASSUMED,
               _("One task stands in for the workflow, until you draw or import your own."));
}
