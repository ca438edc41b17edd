#include "engine/sweep/quantity.h"

#include <glib/gi18n.h>
#include <math.h>

#include "engine/engine.h"
#include "model/edit.h"
#include "model/error.h"
#include "model/units.h"

/* A kind has a curve if it has the measure that is read from that curve. */
static const struct {
  const char *name;
  const char *label;
  HfMeasureId sign;
} curves[] = {
    [HF_SWEPT_BY_DEADLINE] = {"reliability_by_deadline", N_("Reliability against the deadline"),
                              HF_MEASURE_ON_TIME},
    [HF_SWEPT_SURVIVAL] = {"survival", N_("Survival"), HF_MEASURE_LIFETIME},
    [HF_SWEPT_SURVIVAL_PUBLISHED] = {"survival_published", N_("Survival as published"),
                                     HF_MEASURE_LIFETIME_PUBLISHED},
    [HF_SWEPT_SURVIVAL_REALIZED] = {"survival_realized", N_("Survival along one path"),
                                    HF_MEASURE_LIFETIME_PUBLISHED},
};

GArray *hf_quantities(HfKind kind)
{
  const guint measures = hf_kind_engine(kind)->measures;
  GArray *quantities = g_array_new(FALSE, FALSE, sizeof(HfQuantity));
  for (HfMeasureId id = 0; id < HF_N_MEASURES; id++)
    if (measures >> id & 1)
      g_array_append_vals(quantities, &(HfQuantity){.measure = id}, 1);
  for (HfSweptCurve curve = HF_SWEPT_BY_DEADLINE; curve < G_N_ELEMENTS(curves); curve++)
    if (measures >> curves[curve].sign & 1)
      g_array_append_vals(quantities, &(HfQuantity){.curve = curve}, 1);
  return quantities;
}

gboolean hf_quantity_of_sweep(HfKind kind, const HfSweep *sweep, HfQuantity *quantity,
                              GError **error)
{
  g_autoptr(GArray) quantities = hf_quantities(kind);
  g_autoptr(GString) offered = g_string_new(NULL);
  const gboolean has_curves = g_array_index(quantities, HfQuantity, quantities->len - 1).curve;
  const gboolean wants_curve =
      sweep->view == HF_SWEEP_CURVES || (sweep->view == HF_SWEEP_DIFFERENCE && has_curves);
  for (guint i = 0; i < quantities->len; i++) {
    *quantity = g_array_index(quantities, HfQuantity, i);
    if (sweep->view == HF_SWEEP_CURVES && !quantity->curve)
      continue;
    if (sweep->measure ? g_str_equal(sweep->measure, hf_quantity_name(*quantity))
                       : wants_curve == (quantity->curve != HF_SWEPT_NO_CURVE))
      return TRUE;
    g_string_append_printf(offered, "%s%s", offered->len ? ", " : "", hf_quantity_name(*quantity));
  }
  if (offered->len == 0)
    return hf_fail(error, HF_ERROR_INVALID, _("This kind of model has no curve over time"));
  return hf_fail(error, HF_ERROR_INVALID, _("“%s” cannot be plotted here; choose from %s"),
                 sweep->measure, offered->str);
}

void hf_quantity_store(HfQuantity quantity, HfSweep *sweep)
{
  hf_assign_text(&sweep->measure, hf_quantity_name(quantity));
  if (sweep->view != HF_SWEEP_DIFFERENCE)
    sweep->view = quantity.curve ? HF_SWEEP_CURVES : HF_SWEEP_MEASURE;
}

void hf_sweeps_convert_targets(HfModel *model, HfTimeUnit from, HfTimeUnit to)
{
  for (guint i = 0; i < hf_model_count(model, HF_TAG_SWEEP); i++) {
    const HfSweep *sweep = hf_model_sweep_at(model, i);
    HfQuantity quantity = {0};
    if (isnan(sweep->target) || sweep->view == HF_SWEEP_DIFFERENCE ||
        !hf_quantity_of_sweep(hf_model_kind(model), sweep, &quantity, NULL) || quantity.curve)
      continue;
    const double target =
        hf_dimension_convert(hf_measure_info(quantity.measure)->dimension, sweep->target, from, to);
    if (isfinite(target))
      hf_model_edit_sweep(model, sweep->base.key)->target = target;
  }
}

const char *hf_quantity_name(HfQuantity quantity)
{
  return quantity.curve ? curves[quantity.curve].name : hf_measure_info(quantity.measure)->name;
}

const char *hf_quantity_label(HfQuantity quantity)
{
  return _(quantity.curve ? curves[quantity.curve].label
                          : hf_measure_info(quantity.measure)->label);
}

char *hf_quantity_unit(HfQuantity quantity, HfTimeUnit unit)
{
  return hf_dimension_symbol(
      quantity.curve ? HF_DIMENSION_NONE : hf_measure_info(quantity.measure)->dimension, unit);
}

/* A pmf has no intervals, and so neither has this curve. */
static GArray *accumulate(const GArray *pmf)
{
  GArray *curve = g_array_new(FALSE, FALSE, sizeof(HfCurvePoint));
  HfMeasure level = hf_measure_exact(0);
  g_array_append_vals(curve, (&(HfCurvePoint){0, level}), 1);
  for (guint i = 0; i < pmf->len; i++) {
    const HfTimePoint step = g_array_index(pmf, HfTimePoint, i);
    const HfMeasure next = hf_measure_exact(MIN(level.value + step.probability, 1));
    const HfCurvePoint jump[] = {{step.time, level}, {step.time, next}};
    g_array_append_vals(curve, jump, G_N_ELEMENTS(jump));
    level = next;
  }
  return curve;
}

GArray *hf_quantity_curve(HfQuantity quantity, const HfResult *result)
{
  if (quantity.curve == HF_SWEPT_BY_DEADLINE)
    return result->pmf ? accumulate(result->pmf) : NULL;
  GArray *curve = quantity.curve == HF_SWEPT_SURVIVAL ? result->curves[HF_CURVE_SURVIVAL]
                  : quantity.curve == HF_SWEPT_SURVIVAL_PUBLISHED
                      ? result->curves[HF_CURVE_SURVIVAL_PUBLISHED]
                      : result->curves[HF_CURVE_SURVIVAL_REALIZED];
  return curve && curve->len > 0 ? g_array_ref(curve) : NULL;
}
