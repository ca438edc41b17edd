#include "engine/sweep/variable.h"

#include <glib/gi18n.h>
#include <math.h>

#include "model/edit.h"
#include "model/error.h"
#include "model/kind.h"
#include "model/quantity.h"
#include "model/rates.h"
#include "model/target.h"
#include "model/units.h"
#include "model/value.h"

#define FAILURE_RATE "failure-rate"

/* The types that can be varied as a whole. A role narrows the nodes. */
typedef struct {
  const char *name;
  HfTag tag;
  int role;
  const char *label;
} Type;

static const Type types[] = {
    {"server", HF_TAG_NODE, HF_ROLE_SERVER, N_("All servers")},
    {"switch", HF_TAG_NODE, HF_ROLE_SWITCH, N_("All switches")},
    {"node", HF_TAG_NODE, -1, N_("All nodes")},
    {"link", HF_TAG_LINK, -1, N_("All links")},
    {"risk", HF_TAG_RISK, -1, N_("All shared risks")},
    {"task", HF_TAG_TASK, -1, N_("All tasks")},
    {"dependency", HF_TAG_DEPENDENCY, -1, N_("All dependencies")},
    {"replica", HF_TAG_REPLICA, -1, N_("All replicas")},
    {"unit", HF_TAG_UNIT, -1, N_("All units")},
    {"version", HF_TAG_VERSION, -1, N_("All versions")},
    {"state", HF_TAG_STATE, -1, N_("All states")},
    {"point", HF_TAG_POINT, -1, N_("All points")},
    {"exponential", HF_TAG_EXPONENTIAL, -1, N_("All exponential laws")},
    {"weibull", HF_TAG_WEIBULL, -1, N_("All Weibull laws")},
    {"gamma", HF_TAG_GAMMA, -1, N_("All gamma laws")},
    {"lognormal", HF_TAG_LOGNORMAL, -1, N_("All lognormal laws")},
};

static const Type *find_type(const char *name)
{
  for (guint i = 0; i < G_N_ELEMENTS(types); i++)
    if (g_str_equal(types[i].name, name))
      return &types[i];
  return NULL;
}

static gboolean is_variable(const HfProperty *property)
{
  return property->type == HF_VALUE_NUMBER &&
         !(property->flags & (HF_PROPERTY_COSMETIC | HF_PROPERTY_POSITION));
}

/* The next element from index `*cursor` on that the variable reaches, or NULL. */
static const HfElement *next_element(const HfModel *model, const HfVariable *variable,
                                     guint *cursor)
{
  const HfKind kind = hf_model_kind(model);
  if (!variable->every) {
    const HfElement *element = (*cursor)++ ? NULL : hf_model_get(model, variable->element);
    return element && hf_property_applies(variable->property, kind, element) ? element : NULL;
  }
  const int role = find_type(variable->every)->role;
  while (*cursor < hf_model_count(model, variable->tag)) {
    const HfElement *element = hf_model_at(model, variable->tag, (*cursor)++);
    if ((role < 0 || (int)((const HfNode *)element)->role == role) &&
        hf_property_applies(variable->property, kind, element))
      return element;
  }
  return NULL;
}

static const HfElement *first_element(const HfModel *model, const HfVariable *variable)
{
  guint cursor = 0;
  return next_element(model, variable, &cursor);
}

static gboolean resolve(const HfModel *model, HfKey element, const char *every,
                        const char *attribute, HfVariable *variable, GError **error)
{
  const Type *type = every ? find_type(every) : NULL;
  if (every && !type)
    return hf_fail(error, HF_ERROR_INVALID, _("“%s” is no type of element to vary as a whole"),
                   every);
  if (!every && !hf_model_get(model, element))
    return hf_fail(error, HF_ERROR_INVALID, _("The sweep names no element to vary"));
  if (!attribute)
    return hf_fail(error, HF_ERROR_INVALID, _("The sweep names no attribute to vary"));

  *variable = (HfVariable){.element = type ? HF_NO_KEY : element,
                           .every = type ? type->name : NULL,
                           .tag = type ? type->tag : hf_key_tag(element),
                           .as_mtbf = g_str_equal(attribute, HF_ATTRIBUTE_MTBF)};
  variable->property =
      hf_property_find(variable->tag, variable->as_mtbf ? FAILURE_RATE : attribute);
  if (variable->property && is_variable(variable->property) && first_element(model, variable))
    return TRUE;
  if (type)
    return hf_fail(error, HF_ERROR_INVALID, _("The model has no %s with a number named “%s”"),
                   every, attribute);
  g_autofree char *name = hf_target_name(model, element);
  return hf_fail(error, HF_ERROR_INVALID, _("%s has no number named “%s” to vary"), name,
                 attribute);
}

gboolean hf_variable_of_axis(const HfModel *model, const HfAxis *axis, HfVariable *variable,
                             GError **error)
{
  return resolve(model, axis->element, axis->every, axis->attribute, variable, error);
}

gboolean hf_variable_parse(const HfModel *model, const char *text, HfVariable *variable,
                           GError **error)
{
  const char *dot = strrchr(text, '.');
  if (!dot)
    return hf_fail(error, HF_ERROR_INVALID, _("“%s” is not of the form TARGET.ATTRIBUTE"), text);
  g_autofree char *owner = g_strndup(text, dot - text);
  if (g_str_has_prefix(owner, HF_EVERY_PREFIX) && !hf_model_find_id(model, owner))
    return resolve(model, HF_NO_KEY, owner + strlen(HF_EVERY_PREFIX), dot + 1, variable, error);

  HfKey key = HF_NO_KEY;
  const HfProperty *property = NULL;
  if (g_str_equal(dot + 1, HF_ATTRIBUTE_MTBF))
    key = hf_target_find(model, owner, error);
  else if (!hf_target_find_property(model, text, &key, &property, error))
    return FALSE;
  return key != HF_NO_KEY && resolve(model, key, NULL, dot + 1, variable, error);
}

void hf_variable_store(const HfVariable *variable, HfAxis *axis)
{
  axis->element = variable->element;
  hf_assign_text(&axis->every, variable->every);
  hf_assign_text(&axis->attribute, hf_variable_attribute(variable));
}

/* Appends what the owner offers, up to `most` variables. */
static void append_offers(const HfModel *model, HfVariable owner, guint most, GArray *variables)
{
  const HfTagInfo *info = hf_tag_info(owner.tag);
  const guint before = variables->len;
  for (guint i = 0; i < info->n_properties && variables->len - before < most; i++) {
    owner.property = &info->properties[i];
    owner.as_mtbf = FALSE;
    if (!is_variable(owner.property) || !first_element(model, &owner))
      continue;
    g_array_append_val(variables, owner);
    owner.as_mtbf = g_str_equal(owner.property->name, FAILURE_RATE);
    if (owner.as_mtbf && most > 1)
      g_array_append_val(variables, owner);
  }
}

GArray *hf_variable_owners(const HfModel *model)
{
  GArray *owners = g_array_new(FALSE, FALSE, sizeof(HfVariable));
  for (guint i = 0; i < G_N_ELEMENTS(types); i++) {
    /* With one role, all nodes are the same as all of that role. */
    if (hf_kind_has_several_roles(hf_model_kind(model)) || !g_str_equal(types[i].name, "node"))
      append_offers(model, (HfVariable){.every = types[i].name, .tag = types[i].tag}, 1, owners);
  }
  for (HfTag tag = HF_TAG_ROOT; tag < HF_N_TAGS; tag++) {
    if (tag == HF_TAG_SWEEP || tag == HF_TAG_AXIS)
      continue;
    for (guint i = 0; i < hf_model_count(model, tag); i++)
      append_offers(model, (HfVariable){.element = hf_model_at(model, tag, i)->key, .tag = tag}, 1,
                    owners);
  }
  return owners;
}

GArray *hf_variable_siblings(const HfModel *model, const HfVariable *owner)
{
  GArray *variables = g_array_new(FALSE, FALSE, sizeof(HfVariable));
  append_offers(model, *owner, G_MAXUINT, variables);
  return variables;
}

gboolean hf_variable_same_owner(const HfVariable *a, const HfVariable *b)
{
  return a->element == b->element && g_strcmp0(a->every, b->every) == 0;
}

const char *hf_variable_attribute(const HfVariable *variable)
{
  return variable->as_mtbf ? HF_ATTRIBUTE_MTBF : variable->property->name;
}

/* A curve is known by what it describes, such as the arrival rate. */
static HfKey named_by(const HfModel *model, HfKey key)
{
  const HfKey parent = hf_model_get(model, key)->parent;
  const HfTag tag = hf_key_tag(parent);
  return tag == HF_TAG_BASELINE_HAZARD || tag == HF_TAG_ARRIVAL_RATE || tag == HF_TAG_DEPENDENCE
             ? parent
             : key;
}

char *hf_variable_name(const HfModel *model, const HfVariable *variable)
{
  g_autofree char *owner = variable->every
                               ? g_strconcat(HF_EVERY_PREFIX, variable->every, NULL)
                               : hf_target_name(model, named_by(model, variable->element));
  return g_strconcat(owner, ".", hf_variable_attribute(variable), NULL);
}

char *hf_variable_owner_label(const HfModel *model, const HfVariable *variable)
{
  const char *all_nodes_label = hf_kind_info(hf_model_kind(model))->all_nodes_label;
  if (variable->every && variable->tag == HF_TAG_NODE && all_nodes_label)
    return g_strdup(_(all_nodes_label));
  if (variable->every)
    return g_strdup(_(find_type(variable->every)->label));
  const HfElement *element = hf_model_get(model, named_by(model, variable->element));
  const HfTagInfo *info = hf_tag_info(hf_key_tag(element->key));
  if (element->id)
    return g_strdup(hf_element_name(element));
  if (hf_as_dependency(element) || hf_as_replica(element))
    return hf_target_name(model, element->key);
  if (hf_model_count(model, hf_key_tag(element->key)) == 1)
    return g_strdup(_(info->label));
  return g_strdup_printf("%s %u", _(info->label), hf_model_index(model, element->key) + 1);
}

const char *hf_variable_property_label(const HfVariable *variable)
{
  return variable->as_mtbf ? _("MTBF") : _(variable->property->label);
}

char *hf_variable_label(const HfModel *model, const HfVariable *variable)
{
  if (hf_tag_info(variable->tag)->single)
    return g_strdup(hf_variable_property_label(variable));
  g_autofree char *owner = hf_variable_owner_label(model, variable);
  if (variable->tag == HF_TAG_CONSTANT)
    return g_steal_pointer(&owner);
  /* Translators: an element or a type, and its property, as in "All servers: MTBF". */
  return g_strdup_printf(C_("variable", "%s: %s"), owner, hf_variable_property_label(variable));
}

char *hf_variable_unit(const HfModel *model, const HfVariable *variable)
{
  const HfDimension dimension =
      variable->as_mtbf
          ? HF_DIMENSION_TIME
          : hf_property_dimension(variable->property, model, first_element(model, variable));
  return hf_dimension_symbol(dimension, hf_model_root(model)->time_unit);
}

gboolean hf_variable_is_whole(const HfVariable *variable)
{
  return (variable->property->flags & HF_PROPERTY_WHOLE) != 0;
}

double hf_variable_get(const HfModel *model, const HfVariable *variable)
{
  double sum = 0;
  guint count = 0;
  guint cursor = 0;
  for (const HfElement *element; (element = next_element(model, variable, &cursor));) {
    const double value = hf_property_number(variable->property, element);
    if (!isnan(value)) {
      sum += variable->as_mtbf ? 1 / hf_life_mean(hf_element_life(element)) : value;
      count++;
    }
  }
  if (count == 0 || (variable->as_mtbf && sum == 0))
    return NAN;
  return variable->as_mtbf ? count / sum : sum / count;
}

gboolean hf_variable_set(HfModel *model, const HfVariable *variable, double value, GError **error)
{
  if (variable->as_mtbf && !(value > 0))
    return hf_fail(error, HF_ERROR_INVALID, _("mtbf must be above 0"));
  guint cursor = 0;
  for (const HfElement *element; (element = next_element(model, variable, &cursor));) {
    const double own =
        variable->as_mtbf ? hf_rate_for_unit_mean(hf_element_life(element).shape) / value : value;
    if (!hf_model_set_number(model, element->key, variable->property, own, error)) {
      g_prefix_error(error, "%s: ", variable->property->name);
      return FALSE;
    }
  }
  return TRUE;
}

gboolean hf_variable_assign(HfModel *model, const char *assignment, GError **error)
{
  const char *sign = strrchr(assignment, '=');
  g_autofree char *name = sign ? g_strndup(assignment, sign - assignment) : NULL;
  HfKey key = HF_NO_KEY;
  const HfProperty *property = NULL;
  if (!name || hf_target_find_property(model, name, &key, &property, NULL) ||
      !(g_str_has_prefix(name, HF_EVERY_PREFIX) || g_str_has_suffix(name, "." HF_ATTRIBUTE_MTBF)))
    return hf_target_assign(model, assignment, error);

  HfVariable variable = {0};
  if (!hf_variable_parse(model, name, &variable, error))
    return FALSE;
  double mtbf = 0;
  if (variable.as_mtbf)
    return hf_quantity_parse(sign + 1, HF_DIMENSION_TIME, hf_model_root(model)->time_unit,
                             HF_DECIMAL_POINT, &mtbf, error) &&
           hf_variable_set(model, &variable, mtbf, error);
  guint cursor = 0;
  for (const HfElement *element; (element = next_element(model, &variable, &cursor));)
    if (!hf_model_set_text_marked(model, element->key, variable.property, sign + 1,
                                  HF_DECIMAL_POINT, error))
      return FALSE;
  return TRUE;
}

gboolean hf_variable_assign_all(HfModel *model, char *const *assignments, GError **error)
{
  /* A shape that cannot be set yet gets its turn, and its message, below. */
  for (char *const *one = assignments; one && *one; one++)
    if (strstr(*one, ".shape="))
      hf_variable_assign(model, *one, NULL);
  for (char *const *one = assignments; one && *one; one++) {
    if (!hf_variable_assign(model, *one, error)) {
      g_prefix_error(error, "%s: ", *one);
      return FALSE;
    }
  }
  return TRUE;
}
