#include "figure/sweep/sweep-figure.h"

#include <glib/gi18n.h>
#include <math.h>

#include "engine/sweep/series.h"
#include "figure/catalog.h"
#include "figure/plot.h"
#include "model/assumed.h"
#include "model/number.h"

#define MOST_MARKERS 41
/* How far the last level of a distribution is drawn past its last jump. */
#define LEVEL_OVERHANG 1.05

static void begin_sentence(GString *text)
{
  if (text->len > 0)
    g_string_append_c(text, ' ');
}

static void describe_reference(const HfSweepRun *run, GString *text)
{
  const HfRange *range = run->response.curve ? &run->first : &run->family;
  g_autofree char *reference = hf_range_describe(range, run->model, 0);
  if (run->response.curve && range->length == 2) {
    g_autofree char *other = hf_range_describe(range, run->model, 1);
    g_string_append_printf(text, _("%s at %s, relative to that at %s."),
                           hf_response_label(run->response), other, reference);
  } else {
    g_string_append_printf(text, _("%s relative to that at %s."), hf_response_label(run->response),
                           reference);
  }
}

/* Sentences on the run's strategy, methods and gaps, and on what is missing; may be empty. */
static char *summarize(const HfSweepRun *run, HfKey strategy)
{
  const HfSweepTally tally = hf_sweep_run_tally(run);
  GString *text = g_string_new(NULL);
  if (run->sweep->view == HF_SWEEP_DIFFERENCE)
    describe_reference(run, text);
  if (hf_model_count(run->model, HF_TAG_STRATEGY) > 1) {
    const HfElement *used = strategy != HF_NO_KEY ? hf_model_get(run->model, strategy)
                                                  : hf_model_at(run->model, HF_TAG_STRATEGY, 0);
    begin_sentence(text);
    g_string_append_printf(text, _("Strategy: %s."), hf_element_name(used));
  }

  g_autoptr(GString) methods = g_string_new(NULL);
  for (HfMethod method = 0; method < HF_N_METHODS; method++)
    if (tally.methods >> method & 1)
      g_string_append_printf(methods, "%s%s", methods->len ? ", " : "",
                             _(hf_method_info(method)->label));
  if (methods->len > 0) {
    begin_sentence(text);
    g_string_append_printf(text, _("Method: %s."), methods->str);
  }
  g_autofree char *assumed = hf_assumed_describe(run->model);
  if (assumed) {
    begin_sentence(text);
    g_string_append(text, assumed);
  }
  if (tally.done < tally.total) {
    begin_sentence(text);
    g_string_append_printf(
        text, ngettext("%u of %u point is computed.", "%u of %u points are computed.", tally.total),
        tally.done, tally.total);
  }
  if (tally.gaps > 0) {
    begin_sentence(text);
    g_string_append_printf(text,
                           ngettext("%u value gives no result: %s",
                                    "%u values give no result, the first because: %s", tally.gaps),
                           tally.gaps, tally.first_gap);
  }
  return g_string_free(text, FALSE);
}

static HfPlot *new_plot(const HfSweepRun *run)
{
  g_autofree char *x_title = hf_sweep_run_x_title(run);
  g_autofree char *y_title = hf_sweep_run_y_title(run);
  HfPlotAxis x = {.title = x_title, .from_zero = TRUE};
  HfPlotAxis y = {.title = y_title, .from_zero = TRUE};
  if (!run->response.curve) {
    /* The whole range from the start, so that the axis holds still while points come in. */
    x = (HfPlotAxis){.title = x_title,
                     .scale = run->first.logarithmic ? HF_SCALE_LOG : HF_SCALE_LINEAR,
                     .whole = hf_variable_is_whole((const HfVariable *)run->first.variables->data),
                     .min = INFINITY,
                     .max = -INFINITY};
    for (guint i = 0; i < run->first.length; i++) {
      x.min = fmin(x.min, hf_range_value(&run->first, 0, i));
      x.max = fmax(x.max, hf_range_value(&run->first, 0, i));
    }
    y = (HfPlotAxis){.title = y_title,
                     .scale = run->response.measure == HF_MEASURE_UNRELIABILITY ? HF_SCALE_AUTO
                                                                                : HF_SCALE_LINEAR};
  }
  if (run->sweep->view == HF_SWEEP_DIFFERENCE)
    y = (HfPlotAxis){.title = y_title, .unit = "%", .from_zero = TRUE};
  const HfVariable *varied = &g_array_index(run->first.variables, HfVariable, 0);
  /* The property of a constant curve is a mere "Value", and "Reliability" may be the measure too.
   */
  const gboolean vague =
      varied->tag == HF_TAG_CONSTANT ||
      g_str_equal(hf_variable_property_label(varied), hf_response_label(run->response));
  g_autofree char *property =
      vague ? hf_variable_label(run->model, varied) : g_strdup(hf_variable_property_label(varied));
  g_autofree char *title =
      run->sweep->base.label
          ? g_strdup(run->sweep->base.label)
          /* Translators: a plot's title, of a measure such as "Reliability" and a property such as
             "Speed". */
          : g_strdup_printf(C_("sweep", "%s by %s"), hf_response_label(run->response), property);
  return hf_plot_new(title, x, y);
}

static double last_time(const GArray *lines)
{
  double last = 0;
  for (guint i = 0; i < lines->len; i++) {
    const GArray *samples = g_array_index(lines, HfSweptLine, i).samples;
    if (samples->len > 0)
      last = fmax(last, g_array_index(samples, HfSweptSample, samples->len - 1).x);
  }
  return last;
}

static void add_line(HfPlot *plot, const HfSweepRun *run, const HfSweptLine *line, double end)
{
  const gboolean difference = run->sweep->view == HF_SWEEP_DIFFERENCE;
  const gboolean marked = !run->response.curve && run->first.length <= MOST_MARKERS;
  g_autofree char *name =
      line->gap ? g_strdup_printf(_("%s (no result)"), line->label) : g_strdup(line->label);
  HfSeries *series = hf_plot_add_series(plot, marked ? HF_SERIES_LINE_POINTS : HF_SERIES_LINE,
                                        *name ? name : NULL);
  /* By position in the plan, so that a line keeps its colour while others come in. */
  const guint position = run->response.curve ? line->member * (run->first.length - difference) +
                                                   line->step - difference
                                             : line->member - difference;
  hf_series_set_color(series, position);
  if (position / HF_PALETTE_SIZE % 2 == 1)
    hf_series_set_dashed(series);

  const double scale = difference ? 100 : 1;
  for (guint i = 0; i < line->samples->len; i++) {
    const HfSweptSample *sample = &g_array_index(line->samples, HfSweptSample, i);
    const HfMeasure y = {sample->y.value * scale, sample->y.low * scale, sample->y.high * scale};
    if (sample->gap)
      hf_series_add_gap(series, sample->x, sample->gap);
    else
      hf_series_add_measure(series, sample->x, y);
    if (i + 1 == line->samples->len && run->response.curve == HF_SWEPT_BY_DEADLINE)
      hf_series_add_measure(series, end * LEVEL_OVERHANG, y);
  }
}

static void add_solutions(HfPlot *plot, const HfSweepRun *run)
{
  hf_plot_add_reference(plot, HF_PLOT_Y, run->sweep->target, _("Target"));
  for (guint member = 0; member < run->family.length; member++) {
    const HfSolution *solution = hf_sweep_run_solution(run, member);
    if (!solution || solution->failure)
      continue;
    g_autofree char *label =
        g_strdup_printf(_("Reached at %s"), hf_number_rounded(solution->value.value, 4).text);
    hf_plot_add_reference(plot, HF_PLOT_X, solution->value.value, label);
    if (run->family.length > 1)
      hf_plot_color_reference(plot, member);
  }
}

static HfFigure *new_figure(const HfSweepRun *run, HfKey strategy)
{
  HfPlot *plot = new_plot(run);
  g_autoptr(GArray) lines = hf_sweep_run_lines(run);
  const double end = last_time(lines);
  for (guint i = 0; i < lines->len; i++)
    add_line(plot, run, &g_array_index(lines, HfSweptLine, i), end);
  if (!isnan(run->sweep->target))
    add_solutions(plot, run);
  g_autofree char *note = summarize(run, strategy);
  if (*note)
    hf_plot_set_note(plot, note);
  return hf_plot_finish(plot);
}

HfFigure *hf_sweep_figure_new(const HfSweepRun *run)
{
  return new_figure(run, run->sweep->strategy);
}

static HfFigure *build(const HfFigureInput *input, HfJob *job, GError **error)
{
  g_autoptr(HfSweepRun) run = hf_sweep_run_new(input->model, input->subject, error);
  if (!run)
    return NULL;
  hf_sweep_run_compute(run, input->options, job);
  HfKey chosen = input->options->strategy;
  return new_figure(run, chosen != HF_NO_KEY ? chosen : run->sweep->strategy);
}

const HfFigureSpec hf_sweep_figure = {
    .name = "sweep",
    .title = N_("Sweep"),
    .explanation = N_("How a result changes with a property of the model."),
    .group = HF_GROUP_SWEEP,
    .needs = HF_NEEDS_DRAFT,
    .costly = TRUE,
    .build = build,
    .each = HF_TAG_SWEEP,
};
