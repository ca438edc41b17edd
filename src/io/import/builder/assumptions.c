#include "io/import/builder/builder.h"

#include "model/assumed.h"
#include "model/edit.h"
#include "model/error.h"
#include "model/quantity.h"
#include "model/units.h"

#include <glib/gi18n.h>
#include <math.h>

static const struct {
  const char *name, *label;
  HfTag tag;
  const char *property;
} table[HF_N_ASSUMPTIONS] = {
    [HF_ASSUME_SERVER_MTBF] = {"server.mtbf", N_("MTBF of a server"), HF_TAG_NODE, "failure-rate"},
    [HF_ASSUME_SWITCH_MTBF] = {"switch.mtbf", N_("MTBF of a switch"), HF_TAG_NODE, "failure-rate"},
    [HF_ASSUME_CONTROL_MTBF] = {"control.mtbf", N_("MTBF of the control node"), HF_TAG_NODE,
                                "failure-rate"},
    [HF_ASSUME_LINK_MTBF] = {"link.mtbf", N_("MTBF of a link"), HF_TAG_LINK, "failure-rate"},
    [HF_ASSUME_TASK_MTBF] = {"task.mtbf", N_("MTBF of a task"), HF_TAG_TASK, "failure-rate"},
    [HF_ASSUME_NODE_RELIABILITY] = {"node.reliability", N_("Reliability of a node"), HF_TAG_NODE,
                                    "reliability"},
    [HF_ASSUME_LINK_RELIABILITY] = {"link.reliability", N_("Reliability of a link"), HF_TAG_LINK,
                                    "reliability"},
    [HF_ASSUME_SPEED] = {"server.speed", N_("Speed of a server"), HF_TAG_NODE, "speed"},
    [HF_ASSUME_WORK] = {"task.work", N_("Work of a task"), HF_TAG_TASK, "work"},
    [HF_ASSUME_MISSION_TIME] = {"mission-time", N_("Mission time"), HF_TAG_ROOT, "mission-time"},
    [HF_ASSUME_RISK_MTBF] = {"risk.mtbf", N_("MTBF of a shared risk"), HF_TAG_RISK, "failure-rate"},
    [HF_ASSUME_RISK_RELIABILITY] = {"risk.reliability", N_("Reliability of a shared risk"),
                                    HF_TAG_RISK, "reliability"},
};

const char *hf_assumption_name(HfAssumption assumption)
{
  return table[assumption].name;
}

const char *hf_assumption_label(HfAssumption assumption)
{
  return _(table[assumption].label);
}

gboolean hf_assumption_find(const char *name, HfAssumption *assumption)
{
  for (*assumption = 0; *assumption < HF_N_ASSUMPTIONS; (*assumption)++)
    if (g_str_equal(table[*assumption].name, name))
      return TRUE;
  return FALSE;
}

static const HfProperty *property_of(HfAssumption assumption)
{
  return hf_property_find(table[assumption].tag, table[assumption].property);
}

/* An MTBF may also be given as a rate with its unit, or as "never". */
static gboolean parse_mtbf(const char *text, HfTimeUnit unit, HfDecimalMark mark, double *rate,
                           GError **error)
{
  g_autoptr(GError) cause = NULL;
  double mtbf = 0;

  if (g_str_equal(text, "∞") || !g_ascii_strcasecmp(text, "never") ||
      g_str_equal(text, _("never"))) {
    *rate = 0;
    return TRUE;
  }
  if (hf_quantity_parse(text, HF_DIMENSION_TIME, unit, mark, &mtbf, &cause)) {
    *rate = 1 / mtbf;
    return mtbf > 0 || hf_fail(error, HF_ERROR_INVALID,
                               _("an MTBF is above 0; write “never” for what never fails"));
  }
  if (hf_quantity_parse(text, HF_DIMENSION_RATE, unit, mark, rate, NULL))
    return TRUE;
  g_propagate_error(error, g_steal_pointer(&cause));
  return FALSE;
}

gboolean hf_builder_read_stated(HfBuilder *builder, GError **error)
{
  const HfStatedValues *stated = &builder->request->stated;
  const HfTimeUnit unit = hf_model_root(builder->model)->time_unit;

  for (HfAssumption i = 0; i < HF_N_ASSUMPTIONS; i++) {
    const HfProperty *property = property_of(i);
    const char *text = stated->texts[i];
    double *value = &builder->stated[i];
    *value = NAN;
    if (!text)
      continue;

    const HfParsedGraph *workflow = builder->request->workflow;
    const HfTimeUnit own =
        i == HF_ASSUME_WORK && workflow && workflow->work_is_time ? workflow->time_unit : unit;
    if (!(property->dimension == HF_DIMENSION_RATE
              ? parse_mtbf(text, unit, stated->mark, value, error)
              : hf_quantity_parse(text, property->dimension, own, stated->mark, value, error)) ||
        !hf_property_check_number(property, *value, error)) {
      g_prefix_error(error, "%s: ", hf_assumption_label(i));
      return FALSE;
    }
  }
  return TRUE;
}

double hf_builder_value(HfBuilder *builder, HfAssumption assumption, double fallback,
                        const char *fallback_text)
{
  HfAssumptionUse *use = &builder->uses[assumption];

  if (!use->count++)
    g_strlcpy(use->default_text,
              fallback_text ? fallback_text : hf_number_rounded(fallback, 6).text,
              sizeof use->default_text);
  return hf_builder_is_stated(builder, assumption) ? builder->stated[assumption] : fallback;
}

void hf_builder_assume(HfBuilder *builder, HfKey key, HfAssumption assumption, double fallback,
                       const char *fallback_text)
{
  const HfProperty *property = property_of(assumption);
  const double value = hf_builder_value(builder, assumption, fallback, fallback_text);
  HfElement *element = hf_model_edit(builder->model, key);

  G_STRUCT_MEMBER(double, element, property->offset) = value;
  if (hf_builder_is_stated(builder, assumption))
    hf_model_confirm(builder->model, key, property);
  else /* That something never fails is told by a note. */
    hf_set_assumed(element, property, !isnan(value) && (value > 0 || assumption == HF_ASSUME_WORK));
}

void hf_builder_note_unused(HfBuilder *builder)
{
  for (HfAssumption i = 0; i < HF_N_ASSUMPTIONS; i++)
    if (hf_builder_is_stated(builder, i) && !builder->uses[i].count)
      hf_notes_add(builder->notes, HF_NOTE_CHANGED,
                   _("The value given for “%s” was not used, since nothing here needs it."),
                   hf_assumption_label(i));
}
