/* Shared risks, from the attributes of a network and from a table. One that the model has already
 * keeps its law, or its members, unless the file gives those. */
#include "io/import/builder/builder.h"

#include "io/import/members.h"
#include "model/assumed.h"
#include "model/edit.h"
#include "model/error.h"
#include "model/risks.h"

#include <glib/gi18n.h>

typedef struct {
  HfBuilder *builder;
  GHashTable *by_name; /* the HfKey of the risks that the files have named, in any letter case */
  GHashTable *aliases; /* the same for other names that a table may use; 0 where one fits several */
  GHashTable *members; /* a GArray of HfKey for the HfKey of each risk that the files give any */
  GHashTable *lawless; /* the HfKey of the new risks, until a file gives them a law */
  GHashTable *spellings; /* the name of each new risk, by its letters and digits */
  guint64 n_members;
  gboolean told_similar;
} RiskBuilder;

static void add_alias(RiskBuilder *self, const char *name, HfKey risk)
{
  char *folded = hf_name_caseless(name);
  gpointer other = NULL;
  const gboolean taken = g_hash_table_lookup_extended(self->aliases, folded, NULL, &other) &&
                         GPOINTER_TO_UINT(other) != risk;

  g_hash_table_insert(self->aliases, folded, GUINT_TO_POINTER(taken ? HF_NO_KEY : risk));
}

static HfKey look_up(GHashTable *names, const char *name)
{
  g_autofree char *folded = hf_name_caseless(name);

  return GPOINTER_TO_UINT(g_hash_table_lookup(names, folded));
}

static HfKey risk_with_id(const RiskBuilder *self, const char *name)
{
  g_autofree char *id = g_strdelimit(g_strdup(name), " \t\r\n", '_');
  const HfKey key = hf_names_lookup(self->builder->names, id);

  return hf_key_tag(key) == HF_TAG_RISK ? key : HF_NO_KEY;
}

/* One risk that a slip of the pen splits in two makes the model look safer than it is. */
static void note_similar(RiskBuilder *self, const char *name)
{
  char *folded = hf_name_fold(name);
  const char *other = g_hash_table_lookup(self->spellings, folded);

  if (other && *folded && !self->told_similar) {
    self->told_similar = TRUE;
    hf_notes_add(
        self->builder->notes, HF_NOTE_CHANGED,
        _("The shared risks “%s” and “%s” have nearly the same name, and were kept apart."),
        hf_excerpt(other).text, hf_excerpt(name).text);
  }
  g_hash_table_insert(self->spellings, folded, g_strdup(name));
}

static HfKey add_risk(RiskBuilder *self, const char *name)
{
  HfElement *risk = hf_model_add(self->builder->model, HF_TAG_RISK, HF_NO_KEY);

  note_similar(self, name);
  if (!*name)
    hf_names_assign_next(self->builder->names, risk, NULL);
  else if (!hf_names_assign(self->builder->names, risk, name))
    hf_assign_text(&risk->label, name);
  g_hash_table_add(self->lawless, GUINT_TO_POINTER(risk->key));
  g_hash_table_insert(self->by_name, hf_name_caseless(name), GUINT_TO_POINTER(risk->key));
  return risk->key;
}

static HfKey find_risk(const RiskBuilder *self, const char *name)
{
  const HfKey risk = risk_with_id(self, name);

  return risk ? risk : look_up(self->by_name, name);
}

static GArray *members_of(RiskBuilder *self, HfKey risk)
{
  GArray *members = g_hash_table_lookup(self->members, GUINT_TO_POINTER(risk));

  if (!members) {
    members = g_array_sized_new(FALSE, FALSE, sizeof(HfKey), 1);
    g_hash_table_insert(self->members, GUINT_TO_POINTER(risk), members);
  }
  return members;
}

/* `parsed` gives the unit of time. */
static gboolean set_values(RiskBuilder *self, HfKey key, const HfParsedGraph *parsed,
                           const HfParsedVertex *vertex, GError **error)
{
  const HfAttributes *values = &vertex->attributes;
  const HfKind kind = self->builder->kind;
  HfRisk *risk = hf_model_edit_risk(self->builder->model, key);
  /* Without a time, no rate makes a chance. */
  const gboolean has_law = hf_kind_has_property(kind, HF_TAG_RISK, "failure-rate")
                               ? hf_attributes_tell_failures(values)
                               : hf_attributes_have(values, HF_ATTRIBUTE_RELIABILITY) ||
                                     hf_attributes_have(values, HF_ATTRIBUTE_FAILURE_PROBABILITY);

  if (values->label)
    hf_assign_text(&risk->base.label, values->label);
  if (parsed->fits_canvas && hf_attributes_have(values, HF_ATTRIBUTE_X) &&
      hf_attributes_have(values, HF_ATTRIBUTE_Y) &&
      hf_property_check_number(hf_property_find(HF_TAG_RISK, "x"), values->numbers[HF_ATTRIBUTE_X],
                               NULL) &&
      hf_property_check_number(hf_property_find(HF_TAG_RISK, "y"), values->numbers[HF_ATTRIBUTE_Y],
                               NULL)) {
    risk->base.x = values->numbers[HF_ATTRIBUTE_X];
    risk->base.y = values->numbers[HF_ATTRIBUTE_Y];
  }
  if (has_law) {
    risk->base.assumed = 0;
    risk->failure_rate = risk->age = 0;
    risk->reliability = NAN;
    risk->shape = 1;
    g_hash_table_remove(self->lawless, GUINT_TO_POINTER(key));
  }
  return hf_builder_set(self->builder, key, parsed, values, vertex->line, error);
}

/* Returns the HfKey of each. These are ids, in which letter case counts. */
static HfKey *add_stated_risks(RiskBuilder *self, const HfParsedGraph *network, GError **error)
{
  const guint n = network->stated_risks ? network->stated_risks->vertices->len : 0;
  g_autofree HfKey *keys = g_new0(HfKey, n + 1);

  for (guint i = 0; i < n; i++) {
    const HfParsedVertex *vertex = hf_parsed_graph_vertex(network->stated_risks, i);
    keys[i] = risk_with_id(self, vertex->name);
    keys[i] = keys[i] ? keys[i] : add_risk(self, vertex->name);
    members_of(self, keys[i]);
    if (!set_values(self, keys[i], network, vertex, error))
      return NULL;
  }
  return g_steal_pointer(&keys);
}

/* "zone-a" for the zone "a", but "rack-3" for the rack "rack-3". */
static HfKey risk_of_value(RiskBuilder *self, const char *attribute, const char *value)
{
  g_autofree char *prefix = hf_name_fold(attribute);
  g_autofree char *folded = hf_name_fold(value);
  const gboolean is_name = g_str_has_prefix(folded, prefix) ||
                           (g_str_has_prefix(prefix, "sharedrisk") && !g_ascii_isdigit(*value));
  g_autofree char *lower = g_utf8_strdown(attribute, -1);
  g_autofree char *name = is_name ? g_strdup(value) : g_strconcat(lower, "-", value, NULL);
  HfKey risk = find_risk(self, name);

  risk = risk ? risk : add_risk(self, name);
  add_alias(self, value, risk);
  return risk;
}

/* An export of ours lists ids between spaces. Returns whether the text is such a list. */
static gboolean join_stated(RiskBuilder *self, const HfKey *stated, const char *text, HfKey member)
{
  const HfParsedGraph *risks = self->builder->request->network->stated_risks;
  g_auto(GStrv) ids = g_strsplit(text, " ", -1);

  for (char **id = ids; *id; id++)
    if (hf_parsed_graph_lookup(risks, *id) == HF_NO_VERTEX)
      return FALSE;
  for (char **id = ids; *id; id++, self->n_members++)
    g_array_append_val(members_of(self, stated[hf_parsed_graph_lookup(risks, *id)]), member);
  return TRUE;
}

static gboolean join_risks(RiskBuilder *self, const HfKey *stated, guint slot,
                           const HfAttributes *values, HfKey member, guint line, GError **error)
{
  const HfParsedGraph *network = self->builder->request->network;
  const char *attribute = network->risk_attributes.chosen->pdata[slot];

  for (const HfRiskValue *value = values->risks[slot]; member && value; value = value->next) {
    const gboolean is_list = hf_risk_attribute_is_list(attribute);
    if (is_list && network->stated_risks && join_stated(self, stated, value->text, member))
      continue;
    g_autoptr(GPtrArray) names = is_list || *value->text == '['
                                     ? hf_risk_list_split(value->text)
                                     : g_ptr_array_new_with_free_func(g_free);
    if (!is_list && *value->text != '[' && !hf_cell_is_missing(value->text))
      g_ptr_array_add(names, hf_cell_trimmed(value->text));
    for (guint i = 0; i < names->len; i++, self->n_members++) {
      if (!hf_parsed_graph_check_length(network, names->pdata[i], HF_IMPORT_MAX_NAME, line, error))
        return FALSE;
      g_array_append_val(members_of(self, risk_of_value(self, attribute, names->pdata[i])), member);
    }
  }
  return hf_member_count_check(self->n_members, error);
}

static gboolean add_attribute_risks(RiskBuilder *self, GError **error)
{
  const HfBuilder *builder = self->builder;
  const HfParsedGraph *network = builder->request->network;
  g_autofree HfKey *stated = add_stated_risks(self, network, error);

  for (guint slot = 0; stated && slot < network->risk_attributes.chosen->len; slot++) {
    const guint before = g_hash_table_size(self->members);
    const guint64 joined = self->n_members;
    for (guint i = 0; i < network->vertices->len; i++) {
      const HfParsedVertex *vertex = hf_parsed_graph_vertex(network, i);
      if (!join_risks(self, stated, slot, &vertex->attributes, builder->nodes[i], vertex->line,
                      error))
        return FALSE;
    }
    for (guint i = 0; i < network->edges->len; i++) {
      const HfParsedEdge *edge = hf_parsed_graph_edge(network, i);
      if (!join_risks(self, stated, slot, hf_parsed_graph_edge_attributes(network, edge),
                      builder->links[i], edge->line, error))
        return FALSE;
    }

    const guint n = g_hash_table_size(self->members) - before;
    const HfExcerpt name = hf_excerpt(network->risk_attributes.chosen->pdata[slot]);
    if (n)
      hf_notes_add(builder->notes, HF_NOTE_ASSUMED,
                   ngettext("The attribute “%s” gives %u shared risk.",
                            "The attribute “%s” gives %u shared risks, one for each value.", n),
                   name.text, n);
    else if (self->n_members == joined)
      hf_notes_add(builder->notes, HF_NOTE_CHANGED,
                   _("Nothing in the model has a value of “%s”, so that gives no shared risk."),
                   name.text);
  }
  return stated != NULL;
}

static gboolean read_members(RiskBuilder *self, const HfParsedGraph *table, const HfKey *risks,
                             GError **error)
{
  const HfBuilder *builder = self->builder;
  g_autoptr(HfMemberIndex) index = hf_member_index_new(builder->model);
  g_autoptr(GPtrArray) unknown = g_ptr_array_new_with_free_func(g_free);
  /* A schedule keeps only the servers of the network that the table was written for. */
  const gboolean lenient =
      hf_tag_in_kind(HF_TAG_NODE, builder->kind) && !hf_tag_in_kind(HF_TAG_LINK, builder->kind);

  for (guint i = 0; i < table->members->len; i++) {
    const HfParsedMembers *row = &g_array_index(table->members, HfParsedMembers, i);
    GArray *members = members_of(self, risks[row->risk]);
    const guint before = members->len;
    g_autoptr(GError) cause = NULL;
    if (!row->other_end)
      hf_member_index_find(index, row->names, members, lenient ? unknown : NULL, &cause);
    else if (lenient)
      g_ptr_array_add(unknown, g_strconcat(row->names, "-", row->other_end, NULL));
    else if (!hf_member_index_find_links(index, row->names, row->other_end, members))
      hf_fail(&cause, HF_ERROR_INVALID, _("there is no link between “%s” and “%s”"),
              hf_excerpt(row->names).text, hf_excerpt(row->other_end).text);
    self->n_members += members->len - before;
    if (cause || !hf_member_count_check(self->n_members, &cause))
      return hf_fail_at(error, table->file, row->line, "%s", cause->message);
  }
  if (unknown->len)
    hf_notes_add(builder->notes, HF_NOTE_CHANGED,
                 ngettext("%u member is no server of this schedule, and was left out: “%s”.",
                          "%u members are no servers of this schedule, and were left out; the "
                          "first is “%s”.",
                          unknown->len),
                 unknown->len, hf_excerpt(unknown->pdata[0]).text);
  return TRUE;
}

static gboolean add_table_risks(RiskBuilder *self, const HfParsedGraph *table, GError **error)
{
  const HfModel *model = self->builder->model;
  const guint n = table->vertices->len;
  g_autofree HfKey *risks = g_new(HfKey, n);
  g_autofree gboolean *has_members = g_new0(gboolean, n);
  guint n_known = 0;

  for (guint i = 0; i < table->members->len; i++)
    has_members[g_array_index(table->members, HfParsedMembers, i).risk] = TRUE;
  for (guint i = 0; i < hf_model_count(model, HF_TAG_RISK); i++) {
    const HfElement *risk = hf_model_at(model, HF_TAG_RISK, i);
    add_alias(self, risk->id, risk->key);
    if (risk->label)
      add_alias(self, risk->label, risk->key);
    /* An earlier import has put the attribute before the value. */
    if (!table->members->len && strchr(risk->id, '-'))
      add_alias(self, strchr(risk->id, '-') + 1, risk->key);
  }
  for (guint i = 0; i < n; i++) {
    const HfParsedVertex *vertex = hf_parsed_graph_vertex(table, i);
    risks[i] = find_risk(self, vertex->name);
    risks[i] = risks[i] ? risks[i] : look_up(self->aliases, vertex->name);
    if (!risks[i] && !table->members->len)
      return hf_fail_at(error, table->file, vertex->line,
                        _("the table names no members, and the model has no single risk “%s”"),
                        hf_excerpt(vertex->name).text);
    n_known += risks[i] && !g_hash_table_contains(self->members, GUINT_TO_POINTER(risks[i]));
    if (!risks[i] && !has_members[i])
      hf_notes_add(self->builder->notes, HF_NOTE_CHANGED, _("The risk “%s” has no members."),
                   hf_excerpt(vertex->name).text);
    risks[i] = risks[i] ? risks[i] : add_risk(self, vertex->name);
    if (!set_values(self, risks[i], table, vertex, error))
      return FALSE;
  }
  if (n_known)
    hf_notes_add(self->builder->notes, HF_NOTE_CHANGED,
                 ngettext("%u risk was in the model already, and now has what the table gives.",
                          "%u risks were in the model already, and now have what the table gives.",
                          n_known),
                 n_known);
  return read_members(self, table, risks, error);
}

/* Returns whether it is made up. */
static gboolean assume_law(HfBuilder *builder, HfKey key)
{
  const gboolean stated[] = {hf_builder_is_stated(builder, HF_ASSUME_RISK_MTBF) &&
                                 hf_kind_has_property(builder->kind, HF_TAG_RISK, "failure-rate"),
                             hf_builder_is_stated(builder, HF_ASSUME_RISK_RELIABILITY) &&
                                 hf_kind_has_property(builder->kind, HF_TAG_RISK, "reliability")};

  if (!stated[0] && !stated[1])
    hf_risk_assume_life(builder->model, key);

  const HfRisk *risk = hf_model_get_risk(builder->model, key);
  const gboolean by_rate = stated[0] || (!stated[1] && isnan(risk->reliability));
  hf_builder_assume(builder, key, by_rate ? HF_ASSUME_RISK_MTBF : HF_ASSUME_RISK_RELIABILITY,
                    by_rate ? risk->failure_rate : risk->reliability, _("By its members"));
  return !stated[0] && !stated[1];
}

static void finish(RiskBuilder *self)
{
  HfBuilder *builder = self->builder;
  guint n_assumed = 0;

  for (guint i = 0; i < hf_model_count(builder->model, HF_TAG_RISK); i++) {
    const HfKey key = hf_model_at(builder->model, HF_TAG_RISK, i)->key;
    const GArray *members = g_hash_table_lookup(self->members, GUINT_TO_POINTER(key));
    if (members) {
      hf_assign_keys(&hf_model_edit_risk(builder->model, key)->members, NULL, 0);
      hf_risk_add_members(builder->model, key, &g_array_index(members, HfKey, 0), members->len);
    }
    if (g_hash_table_contains(self->lawless, GUINT_TO_POINTER(key)))
      n_assumed += assume_law(builder, key);
  }
  if (n_assumed)
    hf_notes_add(builder->notes, HF_NOTE_ASSUMED,
                 ngettext("%u shared risk has no failure data, and got a made-up value, as a rule "
                          "a tenth of its members’. Enter your own.",
                          "%u shared risks have no failure data, and got made-up values, as a rule "
                          "a tenth of their members’. Enter your own.",
                          n_assumed),
                 n_assumed);
  hf_builder_keep_risks(builder, self->members);

  const HfParsedGraph *source =
      builder->request->risks ? builder->request->risks : builder->request->network;
  if (isnan(hf_model_root(builder->model)->mission_time))
    hf_build_mission_time(builder, source);
}

gboolean hf_build_risks(HfBuilder *builder, GError **error)
{
  const HfImportRequest *request = builder->request;
  g_autoptr(GHashTable) by_name = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr(GHashTable) aliases = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr(GHashTable) members =
      g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_array_unref);
  g_autoptr(GHashTable) lawless = g_hash_table_new(NULL, NULL);
  g_autoptr(GHashTable) spellings = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
  RiskBuilder self = {builder, by_name, aliases, members, lawless, spellings, 0, FALSE};

  if ((request->network && !add_attribute_risks(&self, error)) ||
      (request->risks && !add_table_risks(&self, request->risks, error)))
    return FALSE;
  if (request->network || request->risks)
    finish(&self);
  return TRUE;
}
