#include "engine/server/curves.h"

#include <glib/gi18n.h>

#include "engine/server/draws.h"

#define GRID_STEPS 200
#define MOST_SHOWN_JUMPS 400
#define MOST_JUMPS 4000000

GArray *hf_server_times(const HfLoad *load, const HfOptions *options)
{
  GArray *times = g_array_new(FALSE, FALSE, sizeof(double));
  if (options->at)
    return g_array_append_vals(times, options->at, options->n_at);
  for (guint i = 0; i <= GRID_STEPS; i++) {
    double time = load->horizon * i / GRID_STEPS;
    g_array_append_val(times, time);
  }
  return times;
}

static void add_point(GArray *curve, double time, double cumulative)
{
  HfCurvePoint point = {time, hf_measure_exact(cumulative > 0 ? exp(-cumulative) : 1)};
  g_array_append_val(curve, point);
}

static GArray *survival(HfServerHazard *cumulative, HfReading reading, const GArray *times)
{
  GArray *curve = g_array_sized_new(FALSE, FALSE, sizeof(HfCurvePoint), times->len);
  double latest = 0, reached = 0;

  for (guint i = 0; i < times->len; i++) {
    double time = g_array_index(times, double, i);
    double value = hf_server_hazard_at(cumulative, reading, time);
    /* Where the true curve is level, rounding must not make it rise. */
    if (reading == HF_READING_ARRIVAL && time >= latest) {
      reached = value = fmax(value, reached);
      latest = time;
    }
    add_point(curve, time, value);
  }
  return curve;
}

HfResult *hf_server_curves(HfServerHazard *cumulative, const GArray *times)
{
  HfResult *result = hf_result_new(HF_METHOD_EXACT);
  result->curves[HF_CURVE_SURVIVAL] = survival(cumulative, HF_READING_ARRIVAL, times);
  result->curves[HF_CURVE_SURVIVAL_PUBLISHED] =
      hf_server_hazard_readings_agree(cumulative)
          ? g_array_ref(result->curves[HF_CURVE_SURVIVAL])
          : survival(cumulative, HF_READING_PUBLISHED, times);
  return result;
}

typedef struct {
  double from;
  guint state;
} Stay;

static GArray *draw_path(const HfMarkov *markov, guint64 seed, double until)
{
  g_autoptr(GArray) stays = g_array_new(FALSE, FALSE, sizeof(Stay));
  HfRandom random = hf_random_stream(seed, 0);
  HfMarkovPath markov_path = hf_markov_path_start(markov, &random);

  for (double from = 0; from <= until; hf_markov_path_jump(&markov_path)) {
    Stay stay = {from, markov_path.state};
    g_array_append_val(stays, stay);
    if (stays->len > MOST_JUMPS)
      return NULL;
    from = markov_path.leaves;
  }
  return g_steal_pointer(&stays);
}

GArray *hf_server_realized(const HfLoad *load, HfServerHazard *cumulative, const GArray *times,
                           guint64 seed, gboolean with_jumps)
{
  double until = 0;
  for (guint i = 0; i < times->len; i++)
    until = fmax(until, g_array_index(times, double, i));
  g_autoptr(GArray) path = draw_path(load->markov, seed, until);
  if (!path)
    return NULL;

  GArray *curve = g_array_new(FALSE, FALSE, sizeof(HfCurvePoint));
  const Stay *first = &g_array_index(path, Stay, 0), *stay = first, *last = first + path->len - 1;
  with_jumps = with_jumps && path->len <= MOST_SHOWN_JUMPS;
  for (guint i = 0; i < times->len; i++) {
    double time = g_array_index(times, double, i);
    if (time < stay->from)
      stay = first;
    for (; stay < last && stay[1].from <= time; stay++) {
      double jump = stay[1].from;
      if (with_jumps)
        add_point(curve, jump, hf_server_hazard_in_state(cumulative, stay->state, jump));
      if (with_jumps && jump < time)
        add_point(curve, jump, hf_server_hazard_in_state(cumulative, stay[1].state, jump));
    }
    add_point(curve, time, hf_server_hazard_in_state(cumulative, stay->state, time));
  }
  return curve;
}

const char *hf_server_readings_note(const HfModel *model)
{
  if (hf_tag_is_curve(hf_key_tag(hf_server_part(model, HF_TAG_DEPENDENCE)->key)))
    return _("On a real server each job keeps the dependence of its arrival. The published "
             "survival gives all jobs the present dependence, and so can rise.");
  return _("A real server’s survival is the mean over the paths of the dependence. The published "
           "one takes that mean inside the exponent, and so is never higher.");
}
