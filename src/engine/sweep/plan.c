/* Turns a saved sweep into the ranges of a run. */
#include <glib/gi18n.h>
#include <math.h>

#include "engine/sweep/run.h"
#include "model/error.h"
#include "model/number.h"

static gboolean append_values(const HfAxis *axis, gboolean whole, GArray *values, GError **error)
{
  if (axis->spacing == HF_SPACING_LIST) {
    if (axis->values->length == 0)
      return hf_fail(error, HF_ERROR_INVALID, _("The list of values is empty"));
    g_array_append_vals(values, axis->values->items, axis->values->length);
    return TRUE;
  }
  const gboolean logarithmic = axis->spacing == HF_SPACING_LOGARITHMIC;
  const double points = isnan(axis->points) ? HF_SWEEP_USUAL_POINTS : axis->points;
  if (!isfinite(axis->from) || !isfinite(axis->to))
    return hf_fail(error, HF_ERROR_INVALID, _("A range needs both of its ends, from and to"));
  if (logarithmic && (axis->from <= 0 || axis->to <= 0))
    return hf_fail(error, HF_ERROR_INVALID, _("Both ends of a logarithmic range must be above 0"));
  if (points < 2 || points > HF_SWEEP_MAX_POINTS)
    return hf_fail(error, HF_ERROR_INVALID, _("A range needs from 2 to %d points"),
                   HF_SWEEP_MAX_POINTS);

  const guint last = (guint)points - 1;
  double previous = NAN;
  for (guint i = 0; i <= last; i++) {
    const double share = (double)i / last;
    double value = logarithmic ? exp(log(axis->from) * (1 - share) + log(axis->to) * share)
                               : axis->from * (1 - share) + axis->to * share;
    value = i == 0 ? axis->from : i == last ? axis->to : hf_number_trim(value);
    if (whole)
      value = round(value);
    if (value != previous)
      g_array_append_val(values, value);
    previous = value;
  }
  return TRUE;
}

static gboolean add_axis(HfSweepRun *run, const HfAxis *axis, GError **error)
{
  const gboolean joins = axis->step == HF_STEP_WITH_PREVIOUS;
  const gboolean has_family = run->family.variables->len > 0;
  if (has_family && !joins)
    return hf_fail(error, HF_ERROR_INVALID,
                   _("A sweep has one family of curves at most; further properties must step "
                     "together with the one before"));
  HfRange *range =
      has_family || (run->first.variables->len > 0 && !joins) ? &run->family : &run->first;

  HfVariable variable;
  const guint before = range->values->len;
  if (!hf_variable_of_axis(run->model, axis, &variable, error) ||
      !append_values(axis, hf_variable_is_whole(&variable), range->values, error))
    return FALSE;
  const guint length = range->values->len - before;
  if (before == 0) {
    range->length = length;
    range->logarithmic = axis->spacing == HF_SPACING_LOGARITHMIC;
  } else if (length != range->length) {
    return hf_fail(error, HF_ERROR_INVALID,
                   _("Properties that step together need equally many values, not %u and %u"),
                   range->length, length);
  }
  g_array_append_val(range->variables, variable);
  return TRUE;
}

static gboolean check(const HfSweepRun *run, GError **error)
{
  if (run->first.variables->len == 0)
    return hf_fail(error, HF_ERROR_INVALID, _("The sweep varies nothing"));
  if ((guint64)run->first.length * run->family.length > HF_SWEEP_MAX_POINTS)
    return hf_fail(error, HF_ERROR_INVALID, _("A sweep can have %d points at most"),
                   HF_SWEEP_MAX_POINTS);
  if (run->sweep->view == HF_SWEEP_DIFFERENCE &&
      (run->response.curve ? run->first : run->family).length < 2)
    return hf_fail(error, HF_ERROR_INVALID,
                   run->response.curve
                       ? _("A relative difference needs at least two values to compare")
                       : _("The relative difference of a measure needs a family of at least two "
                           "curves"));
  if (isnan(run->sweep->target))
    return TRUE;
  if (run->response.curve || run->sweep->view == HF_SWEEP_DIFFERENCE)
    return hf_fail(error, HF_ERROR_INVALID,
                   _("Only a measure can be solved for, not a whole curve or a difference"));
  if (run->first.variables->len > 1)
    return hf_fail(error, HF_ERROR_INVALID,
                   _("Properties that step together cannot be solved for"));
  if (hf_measure_info(run->response.measure)->is_probability &&
      (run->sweep->target < 0 || run->sweep->target > 1))
    return hf_fail(error, HF_ERROR_INVALID,
                   _("The target of a probability must be from 0 to 1, or end in %%"));
  return TRUE;
}

static HfRange range_new(void)
{
  return (HfRange){.variables = g_array_new(FALSE, FALSE, sizeof(HfVariable)),
                   .values = g_array_new(FALSE, FALSE, sizeof(double)),
                   .length = 1};
}

HfSweepRun *hf_sweep_run_new(const HfModel *model, HfKey sweep, GError **error)
{
  g_autoptr(HfSweepRun) run = g_atomic_rc_box_new0(HfSweepRun);
  run->model = hf_model_ref(model);
  run->sweep = hf_model_get_sweep(model, sweep);
  run->first = range_new();
  run->family = range_new();
  if (!hf_response_of_sweep(hf_model_kind(model), run->sweep, &run->response, error))
    return NULL;
  g_autoptr(GArray) axes = hf_model_children(model, sweep);
  for (guint i = 0; i < axes->len; i++)
    if (!add_axis(run, hf_model_get_axis(model, g_array_index(axes, HfKey, i)), error))
      return NULL;
  if (!check(run, error))
    return NULL;
  run->points = g_new0(HfSweepPoint *, run->first.length * run->family.length);
  run->solutions = g_new0(HfSolution *, run->family.length);
  return g_steal_pointer(&run);
}

HfSweepRun *hf_sweep_run_ref(HfSweepRun *run)
{
  return g_atomic_rc_box_acquire(run);
}

static void clear_run(gpointer data)
{
  HfSweepRun *run = data;
  for (guint i = 0; run->points && i < run->first.length * run->family.length; i++)
    g_clear_pointer(&run->points[i], hf_sweep_point_free);
  for (guint i = 0; run->solutions && i < run->family.length; i++)
    if (run->solutions[i]) {
      g_free(run->solutions[i]->failure);
      g_free(run->solutions[i]);
    }
  g_free(run->points);
  g_free(run->solutions);
  g_array_unref(run->first.variables);
  g_array_unref(run->first.values);
  g_array_unref(run->family.variables);
  g_array_unref(run->family.values);
  hf_model_unref(run->model);
}

void hf_sweep_run_unref(HfSweepRun *run)
{
  g_atomic_rc_box_release_full(run, clear_run);
}

char *hf_sweep_amount(double value, int digits, const char *unit)
{
  /* A rate reads better as "2 /h" than as "2 1/h". */
  return g_strconcat(hf_number_rounded(value, digits).text, *unit ? " " : "",
                     g_str_has_prefix(unit, "1/") ? unit + 1 : unit, NULL);
}

static gboolean is_level(const HfRange *range, guint variable)
{
  for (guint step = 1; step < range->length; step++)
    if (hf_range_value(range, variable, step) != hf_range_value(range, variable, 0))
      return FALSE;
  return TRUE;
}

char *hf_range_describe(const HfRange *range, const HfModel *model, guint step)
{
  GString *text = g_string_new(NULL);
  for (guint i = 0; i < range->variables->len; i++) {
    if (i > 0 && is_level(range, i))
      continue;
    const HfVariable *variable = &g_array_index(range->variables, HfVariable, i);
    g_autofree char *label = hf_variable_label(model, variable);
    g_autofree char *unit = hf_variable_unit(model, variable);
    g_autofree char *amount = hf_sweep_amount(hf_range_value(range, i, step), 4, unit);
    g_string_append_printf(text, "%s%s = %s", i ? "; " : "", label, amount);
  }
  return g_string_free(text, FALSE);
}
