#include "engine/sweep/suggest.h"

#include <math.h>

#include "engine/sweep/run.h"
#include "model/edit.h"
#include "model/number.h"

/* What people ask about first. A kind has only some of these. */
static const char *const likely[] = {
    "all:replica.failure-probability",
    "all:link.reliability",
    "all:server.failure-rate",
    "all:link.failure-rate",
    "all:node.reliability",
    "all:task.failure-rate",
    "all:version.reliability",
    "all:unit.availability",
    "arrival-rate.value",
    "server.stress",
    "server.channels",
    "all:task.work",
};

static double one_digit(double value)
{
  const double scale = pow(10, floor(log10(value)));
  return hf_number_trim(round(value / scale) * scale);
}

typedef struct {
  HfSpacing spacing;
  double from, to;
} SuggestedRange;

static SuggestedRange suggest_span(const HfModel *model, const HfVariable *variable)
{
  const HfProperty *property = variable->property;
  const double value = hf_variable_get(model, variable);
  const gboolean known = value > 0;
  if (hf_variable_is_whole(variable))
    return (SuggestedRange){HF_SPACING_LINEAR, fmax(property->min, 1),
                            known ? fmax(2 * value, 4) : 8};
  if (property->min == 0 && property->max == 1) {
    if (known && value < 0.05)
      return (SuggestedRange){HF_SPACING_LOGARITHMIC, one_digit(value / 10), one_digit(value * 10)};
    return (SuggestedRange){HF_SPACING_LINEAR, value >= 0.7 ? 0.5 : 0, 1};
  }
  if (variable->as_mtbf || property->dimension == HF_DIMENSION_RATE) {
    const double centre = known ? one_digit(value) : variable->as_mtbf ? 1e3 : 1e-3;
    return (SuggestedRange){HF_SPACING_LOGARITHMIC, hf_number_trim(centre / 10),
                            hf_number_trim(centre * 10)};
  }
  if (property->flags & HF_PROPERTY_AGEING && !known) {
    /* From new to about the mean life. */
    HfVariable mtbf = *variable;
    mtbf.property = hf_property_find(variable->tag, "failure-rate");
    mtbf.as_mtbf = TRUE;
    const double life = hf_variable_get(model, &mtbf);
    return (SuggestedRange){HF_SPACING_LINEAR, 0, isfinite(life) ? one_digit(life) : 1};
  }
  if (!known)
    return (SuggestedRange){HF_SPACING_LINEAR, value < 0 ? 2 * value : 0, 1};
  return (SuggestedRange){HF_SPACING_LINEAR, one_digit(value / 2), one_digit(value * 2)};
}

static void respace(HfAxis *axis, HfSpacing spacing, gboolean whole)
{
  if (spacing == HF_SPACING_LIST) {
    const double centre = axis->spacing == HF_SPACING_LOGARITHMIC ? sqrt(axis->from * axis->to)
                                                                  : (axis->from + axis->to) / 2;
    const double values[] = {axis->from, whole ? floor(centre) : hf_number_trim(centre), axis->to};
    hf_assign_numbers(&axis->values, values, isfinite(centre) ? G_N_ELEMENTS(values) : 0);
    axis->from = axis->to = axis->points = NAN;
  } else if (axis->spacing == HF_SPACING_LIST) {
    axis->from = axis->to = NAN;
    for (guint i = 0; i < axis->values->length; i++) {
      axis->from = fmin(axis->from, axis->values->items[i]);
      axis->to = fmax(axis->to, axis->values->items[i]);
    }
    axis->points = MAX(axis->values->length, 2);
    hf_assign_numbers(&axis->values, NULL, 0);
  }
  axis->spacing = spacing;
}

void hf_axis_respace(HfAxis *axis, HfSpacing spacing)
{
  if (spacing != axis->spacing)
    respace(axis, spacing, FALSE);
}

void hf_axis_suggest(HfModel *model, HfKey key, const HfVariable *variable, gboolean few)
{
  const SuggestedRange span = suggest_span(model, variable);
  HfAxis *axis = hf_model_edit_axis(model, key);
  hf_variable_store(variable, axis);
  axis->spacing = span.spacing;
  axis->from = span.from;
  axis->to = span.to;
  axis->points = HF_SWEEP_USUAL_POINTS;
  hf_assign_numbers(&axis->values, NULL, 0);
  if (few)
    respace(axis, HF_SPACING_LIST, hf_variable_is_whole(variable));
}

static gboolean is_taken(const HfModel *model, const GArray *axes, const HfVariable *variable)
{
  for (guint i = 0; i < axes->len; i++) {
    HfVariable other;
    if (hf_variable_of_axis(model, hf_model_get_axis(model, g_array_index(axes, HfKey, i)), &other,
                            NULL) &&
        hf_variable_same_owner(variable, &other) && variable->property == other.property)
      return TRUE;
  }
  return FALSE;
}

/* The first likely variable that the model makes use of, or failing that anything at all. */
static gboolean suggest_variable(const HfModel *model, const GArray *axes, HfVariable *variable)
{
  for (guint pass = 0; pass < 2; pass++)
    for (guint i = 0; i < G_N_ELEMENTS(likely); i++)
      if (hf_variable_parse(model, likely[i], variable, NULL) && !is_taken(model, axes, variable) &&
          (pass == 1 || hf_variable_get(model, variable) > 0))
        return TRUE;
  g_autoptr(GArray) owners = hf_variable_owners(model);
  if (owners->len > 0)
    *variable = g_array_index(owners, HfVariable, owners->len - 1);
  return owners->len > 0;
}

HfKey hf_sweep_suggest_axis(HfModel *model, HfKey sweep)
{
  g_autoptr(GArray) axes = hf_model_children(model, sweep);
  HfVariable variable;
  if (!suggest_variable(model, axes, &variable))
    return HF_NO_KEY;
  HfAxis *axis = hf_model_add_axis(model, sweep);
  const HfKey key = axis->base.key;
  axis->step = axes->len > 1 ? HF_STEP_WITH_PREVIOUS : HF_STEP_ALONE;
  hf_axis_suggest(model, key, &variable, axes->len > 0);
  return key;
}

HfKey hf_sweep_suggest(HfModel *model)
{
  const HfKey sweep = hf_model_add_named(model, HF_TAG_SWEEP, NULL)->key;
  hf_sweep_suggest_axis(model, sweep);
  return sweep;
}
