#include "engine/sweep/series.h"

#include <glib/gi18n.h>
#include <math.h>

#include "model/units.h"

static void clear_line(gpointer data)
{
  HfSweptLine *line = data;
  g_free(line->label);
  g_array_unref(line->samples);
}

static HfSweptLine *add_line(GArray *lines, const char *label, guint step, guint member)
{
  const HfSweptLine line = {g_strdup(label), step, member, NULL,
                            g_array_new(FALSE, FALSE, sizeof(HfSweptSample))};
  g_array_append_val(lines, line);
  return &g_array_index(lines, HfSweptLine, lines->len - 1);
}

static void add_sample(HfSweptLine *line, double x, HfMeasure y, const char *gap, HfMethod method)
{
  const HfSweptSample sample = {x, gap ? hf_measure_exact(NAN) : y, gap, method};
  g_array_append_val(line->samples, sample);
}

/* The interval holds wherever both intervals do. NAN where the reference is 0. */
static HfMeasure relative_difference(HfMeasure other, HfMeasure reference)
{
  if (!(reference.value > 0))
    return hf_measure_exact(NAN);
  return (HfMeasure){(other.value - reference.value) / reference.value,
                     (other.low - reference.high) / reference.high,
                     reference.low > 0 ? (other.high - reference.low) / reference.low : INFINITY};
}

static void add_measure_lines(const HfSweepRun *run, GArray *lines)
{
  const gboolean difference = run->sweep->view == HF_SWEEP_DIFFERENCE;
  for (guint member = difference; member < run->family.length; member++) {
    g_autofree char *label = hf_range_describe(&run->family, run->model, member);
    HfSweptLine *line = add_line(lines, label, 0, member);
    for (guint step = 0; step < run->first.length; step++) {
      const HfSweepPoint *point = hf_sweep_run_point(run, step, member);
      const HfSweepPoint *reference = difference ? hf_sweep_run_point(run, step, 0) : point;
      if (!point || !reference)
        continue;
      const HfMeasure y =
          difference ? relative_difference(point->value, reference->value) : point->value;
      const char *gap = point->gap ? point->gap : reference->gap;
      if (!gap && isnan(y.value))
        gap = _("The reference is 0");
      add_sample(line, hf_range_value(&run->first, 0, step), y, gap, point->method);
    }
  }
}

#define POINT(curve, i) (&g_array_index(curve, HfCurvePoint, i))

/* The curve at `time`, where `next` is its first point that is not behind. It is level past its
 * end. */
static HfMeasure interpolate(const GArray *curve, guint next, double time)
{
  if (next == 0 || next == curve->len)
    return POINT(curve, next ? next - 1 : 0)->probability;
  const HfCurvePoint *a = POINT(curve, next - 1);
  const HfCurvePoint *b = POINT(curve, next);
  const double share = b->time > a->time ? (time - a->time) / (b->time - a->time) : 0;
  return (HfMeasure){a->probability.value + share * (b->probability.value - a->probability.value),
                     a->probability.low + share * (b->probability.low - a->probability.low),
                     a->probability.high + share * (b->probability.high - a->probability.high)};
}

/* At the times of both curves. Only a distribution is known beyond its last point. */
static void add_curve_difference(HfSweptLine *line, const GArray *curve, const GArray *reference,
                                 gboolean level_past_end, HfMethod method)
{
  for (guint i = 0, j = 0; level_past_end ? i < curve->len || j < reference->len
                                          : i < curve->len && j < reference->len;) {
    const double own = i < curve->len ? POINT(curve, i)->time : INFINITY;
    const double other = j < reference->len ? POINT(reference, j)->time : INFINITY;
    const double time = fmin(own, other);
    const gboolean at_own = hf_time_le(own, time);
    const gboolean at_other = hf_time_le(other, time);
    const HfMeasure y = relative_difference(
        at_own ? POINT(curve, i)->probability : interpolate(curve, i, time),
        at_other ? POINT(reference, j)->probability : interpolate(reference, j, time));
    if (!isnan(y.value))
      add_sample(line, time, y, NULL, method);
    i += at_own;
    j += at_other;
  }
}

/* Two curves and a family make lines that differ in the family alone. */
static char *label_curve(const HfSweepRun *run, guint step, guint member)
{
  g_autofree char *own = hf_range_describe(&run->first, run->model, step);
  g_autofree char *family = hf_range_describe(&run->family, run->model, member);
  if (*family && run->sweep->view == HF_SWEEP_DIFFERENCE && run->first.length == 2)
    return g_steal_pointer(&family);
  return g_strconcat(own, *family ? "; " : "", family, NULL);
}

static void add_curve_lines(const HfSweepRun *run, GArray *lines)
{
  const gboolean difference = run->sweep->view == HF_SWEEP_DIFFERENCE;
  for (guint member = 0; member < run->family.length; member++)
    for (guint step = difference; step < run->first.length; step++) {
      const HfSweepPoint *point = hf_sweep_run_point(run, step, member);
      const HfSweepPoint *reference = difference ? hf_sweep_run_point(run, 0, member) : point;
      if (!point || !reference)
        continue;
      g_autofree char *label = label_curve(run, step, member);
      HfSweptLine *line = add_line(lines, label, step, member);
      line->gap = point->gap ? point->gap : reference->gap;
      if (line->gap)
        continue;
      if (difference)
        add_curve_difference(line, point->curve, reference->curve,
                             run->response.curve == HF_SWEPT_BY_DEADLINE, point->method);
      for (guint i = 0; !difference && i < point->curve->len; i++)
        add_sample(line, POINT(point->curve, i)->time, POINT(point->curve, i)->probability, NULL,
                   point->method);
    }
}

GArray *hf_sweep_run_lines(const HfSweepRun *run)
{
  GArray *lines = g_array_new(FALSE, FALSE, sizeof(HfSweptLine));
  g_array_set_clear_func(lines, clear_line);
  if (run->response.curve)
    add_curve_lines(run, lines);
  else
    add_measure_lines(run, lines);
  return lines;
}

char *hf_sweep_title(const char *label, const char *unit)
{
  return *unit ? g_strdup_printf("%s (%s)", label, unit) : g_strdup(label);
}

char *hf_sweep_run_x_title(const HfSweepRun *run)
{
  if (run->response.curve)
    return hf_sweep_title(run->response.curve == HF_SWEPT_BY_DEADLINE ? _("Deadline") : _("Time"),
                          hf_time_unit_symbol(hf_model_root(run->model)->time_unit));
  const HfVariable *variable = &g_array_index(run->first.variables, HfVariable, 0);
  g_autofree char *label = hf_variable_label(run->model, variable);
  g_autofree char *unit = hf_variable_unit(run->model, variable);
  return hf_sweep_title(label, unit);
}

char *hf_sweep_run_y_title(const HfSweepRun *run)
{
  if (run->sweep->view == HF_SWEEP_DIFFERENCE)
    return g_strdup(_("Relative difference"));
  if (run->response.curve == HF_SWEPT_BY_DEADLINE)
    return g_strdup(_("Reliability"));
  g_autofree char *unit = hf_response_unit(run->response, hf_model_root(run->model)->time_unit);
  return hf_sweep_title(hf_response_label(run->response), unit);
}
