/* The values that a file gives a parsed graph, its vertices and its edges. */
#include "io/import/parsed-graph.h"

#include "model/error.h"
#include "model/quantity.h"
#include "model/units.h"

#include <glib/gi18n.h>
#include <string.h>

#define MAX_UNUSED_NAMES 12

void hf_parsed_graph_leave_out(HfParsedGraph *parsed, const char *name)
{
  GPtrArray *unused = parsed->unused;

  if (unused->len > MAX_UNUSED_NAMES || !*name)
    return;
  HfExcerpt excerpt = hf_excerpt(name);
  if (!g_ptr_array_find_with_equal_func(unused, excerpt.text, g_str_equal, NULL))
    g_ptr_array_add(unused, g_strdup(unused->len < MAX_UNUSED_NAMES ? excerpt.text : "…"));
}

void hf_parsed_graph_note_left_out(HfParsedGraph *parsed)
{
  if (!parsed->unused->len)
    return;
  g_ptr_array_add(parsed->unused, NULL);
  g_autofree char *names = g_strjoinv(", ", (char **)parsed->unused->pdata);
  hf_notes_add(parsed->notes, HF_NOTE_LEFT_OUT, _("Not used: %s."), names);
  g_ptr_array_set_size(parsed->unused, 0);
}

static gboolean is_blank(const char *text)
{
  return !text[strspn(text, " \t\r\n")];
}

/* A time or a rate that tells its unit gives the file one. */
static gboolean parse_quantity(HfParsedGraph *parsed, HfAttribute attribute, const char *text,
                               double *value, GError **error)
{
  const HfDimension dimension = hf_attribute_dimension(attribute);
  const HfTimeUnit unit = parsed->time_unit == HF_N_TIME_UNITS ? HF_SECONDS : parsed->time_unit;

  if (hf_number_parse(text, HF_DECIMAL_POINT, value, NULL))
    return TRUE;
  if (!hf_quantity_parse(text, dimension, unit, HF_DECIMAL_POINT, value, error))
    return FALSE;
  if (dimension == HF_DIMENSION_TIME || dimension == HF_DIMENSION_RATE)
    parsed->time_unit = unit;
  parsed->work_is_time |= dimension == HF_DIMENSION_TIME && attribute <= HF_ATTRIBUTE_WEIGHT;
  return TRUE;
}

static gboolean set_number(HfParsedGraph *parsed, HfAttributes *attributes, HfAttribute attribute,
                           const char *name, const char *text, guint line, GError **error)
{
  g_autoptr(GError) cause = NULL;
  double value;

  /* An age may not count at all, and so must not give the file its unit of time. */
  if (attribute == HF_ATTRIBUTE_AGE && hf_duration_parse(text, HF_DECIMAL_POINT, &value, NULL)) {
    hf_attributes_set_number(attributes, attribute, value);
    attributes->given |= 1U << HF_ATTRIBUTE_AGE_IN_SECONDS;
  } else if (parse_quantity(parsed, attribute, text, &value, &cause)) {
    hf_attributes_set_number(attributes, attribute, value);
    attributes->given &= ~((guint32)(attribute == HF_ATTRIBUTE_AGE) << HF_ATTRIBUTE_AGE_IN_SECONDS);
  } else if (hf_attribute_is_vital(attribute) ||
             (attribute <= HF_ATTRIBUTE_WEIGHT && parsed->content == HF_CONTENT_WORKFLOW)) {
    return hf_fail_at(error, parsed->file, line, "%s: %s", hf_excerpt(name).text, cause->message);
  } else {
    hf_parsed_graph_leave_out(parsed, name);
  }
  return TRUE;
}

gboolean hf_parsed_graph_set(HfParsedGraph *parsed, HfAttributes *attributes, HfAttribute attribute,
                             const char *name, const char *text, guint line, GError **error)
{
  const guint slot = hf_risk_attributes_find(&parsed->risk_attributes, name, attribute);
  HfRole role;

  if (slot != HF_NO_INDEX) {
    attributes->risks[slot] = NULL;
    hf_risk_attributes_add(&parsed->risk_attributes, attributes, slot, text);
    if (attribute == HF_ATTRIBUTE_UNKNOWN)
      return TRUE;
  }
  if (attribute != HF_ATTRIBUTE_LABEL && is_blank(text))
    return TRUE;
  if (attribute < HF_N_NUMERIC_ATTRIBUTES)
    return set_number(parsed, attributes, attribute, name, text, line, error);
  if (attribute <= HF_ATTRIBUTE_ID &&
      !hf_parsed_graph_check_length(parsed, text, HF_IMPORT_MAX_LABEL, line, error))
    return FALSE;

  if (attribute == HF_ATTRIBUTE_LABEL) {
    hf_attributes_set_label(attributes, hf_parsed_graph_keep(parsed, text));
  } else if (attribute == HF_ATTRIBUTE_NAME) {
    if (!attributes->label || !*attributes->label)
      attributes->label = hf_parsed_graph_keep(parsed, text);
    attributes->given |= 1U << attribute;
  } else if (attribute == HF_ATTRIBUTE_ID) {
    attributes->id = hf_parsed_graph_keep(parsed, text);
    attributes->given |= 1U << attribute;
  } else if (attribute == HF_ATTRIBUTE_ROLE && hf_role_find(text, &role)) {
    hf_attributes_set_role(attributes, role);
  } else if (attribute == HF_ATTRIBUTE_ROLE && hf_role_is_leaf(text)) {
    attributes->given |= 1U << HF_ATTRIBUTE_LEAF;
  } else if (attribute == HF_ATTRIBUTE_JUNCTION) {
    attributes->given |= (guint32)(*text == '1') << attribute;
  } else {
    hf_parsed_graph_leave_out(parsed, name);
  }
  return TRUE;
}

/* `name` is "ID:ATTRIBUTE", where the id may have colons too. */
static void set_stated_risk(HfParsedGraph *parsed, const char *name, const char *text)
{
  const char *colon = strrchr(name, ':');
  g_autofree char *id = g_strndup(name, colon - name);

  if (!parsed->stated_risks)
    parsed->stated_risks = hf_parsed_graph_new(parsed->file, HF_CONTENT_RISKS, parsed->cancellable);

  const guint risk = hf_parsed_graph_mention(parsed->stated_risks, id, 0, &parsed->bad_risk);
  if (risk != HF_NO_VERTEX)
    hf_parsed_graph_set(parsed, &hf_parsed_graph_vertex(parsed->stated_risks, risk)->attributes,
                        hf_attribute_find(colon + 1, FALSE), colon + 1, text, 0, &parsed->bad_risk);
}

gboolean hf_parsed_graph_check_stated_risks(const HfParsedGraph *parsed, GError **error)
{
  if (parsed->bad_risk)
    g_propagate_error(error, g_error_copy(parsed->bad_risk));
  return !parsed->bad_risk;
}

void hf_parsed_graph_set_graph(HfParsedGraph *parsed, const char *name, const char *text)
{
  g_autofree char *folded = hf_name_fold(name);
  double time;

  if (is_blank(text))
    return;
  if (g_str_has_prefix(name, "risk:") && strchr(name + strlen("risk:"), ':')) {
    if (!parsed->bad_risk)
      set_stated_risk(parsed, name + strlen("risk:"), text);
    return;
  }
  if (hf_name_rank(folded, "title name network") ||
      (!parsed->title && g_str_equal(folded, "label")))
    parsed->title = hf_parsed_graph_keep(parsed, text);
  if (g_str_equal(folded, "missiontime") &&
      parse_quantity(parsed, HF_ATTRIBUTE_MTBF, text, &time, NULL) && time > 0)
    parsed->mission_time = time;
  for (guint unit = 0; unit < HF_N_TIME_UNITS && g_str_equal(folded, "timeunit"); unit++) {
    if (g_str_equal(text, hf_time_unit_symbol(unit))) {
      parsed->time_unit = unit;
      parsed->fits_canvas = TRUE;
    }
  }
}
