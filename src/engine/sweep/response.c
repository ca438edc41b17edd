#include "engine/sweep/response.h"

#include <glib/gi18n.h>
#include <math.h>

#include "engine/engine.h"
#include "model/edit.h"
#include "model/error.h"
#include "model/quantity.h"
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

GArray *hf_responses(HfKind kind)
{
  const guint measures = hf_kind_engine(kind)->measures;
  GArray *responses = g_array_new(FALSE, FALSE, sizeof(HfResponse));
  for (HfMeasureId id = 0; id < HF_N_MEASURES; id++)
    if (measures >> id & 1)
      g_array_append_vals(responses, &(HfResponse){.measure = id}, 1);
  for (HfSweptCurve curve = HF_SWEPT_BY_DEADLINE; curve < G_N_ELEMENTS(curves); curve++)
    if (measures >> curves[curve].sign & 1)
      g_array_append_vals(responses, &(HfResponse){.curve = curve}, 1);
  return responses;
}

gboolean hf_response_of_sweep(HfKind kind, const HfSweep *sweep, HfResponse *response,
                              GError **error)
{
  g_autoptr(GArray) responses = hf_responses(kind);
  g_autoptr(GString) offered = g_string_new(NULL);
  const gboolean has_curves = g_array_index(responses, HfResponse, responses->len - 1).curve;
  const gboolean wants_curve =
      sweep->view == HF_SWEEP_CURVES || (sweep->view == HF_SWEEP_DIFFERENCE && has_curves);
  for (guint i = 0; i < responses->len; i++) {
    *response = g_array_index(responses, HfResponse, i);
    if (sweep->view == HF_SWEEP_CURVES && !response->curve)
      continue;
    if (sweep->measure ? g_str_equal(sweep->measure, hf_response_name(*response))
                       : wants_curve == (response->curve != HF_SWEPT_NO_CURVE))
      return TRUE;
    g_string_append_printf(offered, "%s%s", offered->len ? ", " : "", hf_response_name(*response));
  }
  if (offered->len == 0)
    return hf_fail(error, HF_ERROR_INVALID, _("This kind of model has no curve over time"));
  return hf_fail(error, HF_ERROR_INVALID, _("“%s” cannot be plotted here; choose from %s"),
                 sweep->measure, offered->str);
}

void hf_response_store(HfResponse response, HfSweep *sweep)
{
  hf_assign_text(&sweep->measure, hf_response_name(response));
  if (sweep->view != HF_SWEEP_DIFFERENCE)
    sweep->view = response.curve ? HF_SWEEP_CURVES : HF_SWEEP_MEASURE;
}

static HfDimension target_dimension(const HfModel *model, const HfSweep *sweep)
{
  HfResponse response = {0};
  if (sweep->view == HF_SWEEP_DIFFERENCE ||
      !hf_response_of_sweep(hf_model_kind(model), sweep, &response, NULL) || response.curve)
    return HF_DIMENSION_NONE;
  return hf_measure_info(response.measure)->dimension;
}

gboolean hf_sweep_parse_target(const HfModel *model, HfSweep *sweep, const char *text,
                               HfDecimalMark mark, GError **error)
{
  return hf_quantity_parse(text, target_dimension(model, sweep), hf_model_root(model)->time_unit,
                           mark, &sweep->target, error);
}

void hf_sweeps_convert_targets(HfModel *model, HfTimeUnit from, HfTimeUnit to)
{
  for (guint i = 0; i < hf_model_count(model, HF_TAG_SWEEP); i++) {
    const HfSweep *sweep = hf_model_sweep_at(model, i);
    const double target =
        hf_dimension_convert(target_dimension(model, sweep), sweep->target, from, to);
    if (isfinite(target) && target != sweep->target)
      hf_model_edit_sweep(model, sweep->base.key)->target = target;
  }
}

const char *hf_response_name(HfResponse response)
{
  return response.curve ? curves[response.curve].name : hf_measure_info(response.measure)->name;
}

const char *hf_response_label(HfResponse response)
{
  return _(response.curve ? curves[response.curve].label
                          : hf_measure_info(response.measure)->label);
}

char *hf_response_unit(HfResponse response, HfTimeUnit unit)
{
  return hf_dimension_symbol(
      response.curve ? HF_DIMENSION_NONE : hf_measure_info(response.measure)->dimension, unit);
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

GArray *hf_response_curve(HfResponse response, const HfResult *result)
{
  if (response.curve == HF_SWEPT_BY_DEADLINE)
    return result->pmf ? accumulate(result->pmf) : NULL;
  GArray *curve = response.curve == HF_SWEPT_SURVIVAL ? result->curves[HF_CURVE_SURVIVAL]
                  : response.curve == HF_SWEPT_SURVIVAL_PUBLISHED
                      ? result->curves[HF_CURVE_SURVIVAL_PUBLISHED]
                      : result->curves[HF_CURVE_SURVIVAL_REALIZED];
  return curve && curve->len > 0 ? g_array_ref(curve) : NULL;
}
