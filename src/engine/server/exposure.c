#include "engine/server/exposure.h"

#include <math.h>

#include "engine/server/settled.h"

#define MOST_WINDOWS 20000
/* A window serves another time whose place in the period is within this share of that time. */
#define SAME_PLACE 1e-11

typedef struct {
  double time; /* of the cycle that it was made for */
  double published;
  GPtrArray *span; /* HfSurvivors by state; NULL until the phase comes a second time */
} Window;

static void free_window(gpointer window)
{
  g_clear_pointer(&((Window *)window)->span, g_ptr_array_unref);
  g_free(window);
}

/* Jobs older than the kernel's settling age count the same at every later time. So an exposure is
 * a history that all times share, and a window of recent jobs.
 *
 * With a constant arrival rate, and a dependence that is constant or a stationary process, only
 * ages matter. Then the history runs by age, backwards in time, and needs no window. */
struct HfExposure {
  const HfLoad *load;
  HfBands *bands;   /* of a dependence that varies with time */
  HfMarkov *markov; /* NULL for one state; reversed where the history runs by age */
  HfKernel *kernel;
  HfKernel *mix; /* of the states, by their stationary law */
  HfThreat threat;
  HfSettled *settled;
  /* Where the threat repeats, so do the windows. By reading, and then by HfCycle.phase: Window. */
  GHashTable *windows[2];
};

/* Takes the parts, of which the load and the kernels are set. */
static HfExposure *complete(HfExposure parts, HfBudget *budget)
{
  HfExposure *exposure = g_memdup2(&parts, sizeof parts);
  const HfLoad *load = exposure->load;

  for (guint i = 0; i < G_N_ELEMENTS(exposure->windows); i++)
    exposure->windows[i] = g_hash_table_new_full(NULL, NULL, NULL, free_window);
  budget->spent |= exposure->kernel->unfinished;
  exposure->threat = hf_threat_make(load, exposure->kernel, exposure->bands, budget);
  exposure->threat.by_age = load->arrivals->shape == HF_TAG_CONSTANT && !exposure->bands &&
                            !(exposure->markov && exposure->markov->step > 0);
  if (exposure->threat.by_age && exposure->markov)
    hf_markov_reverse(exposure->markov);
  exposure->settled = hf_settled_new(&exposure->threat, exposure->markov);
  return exposure;
}

HfExposure *hf_exposure_new(const HfLoad *load, HfBudget *budget)
{
  HfExposure parts = {.load = load};

  if (load->markov) {
    guint n = load->markov->n_states;
    parts.kernel = hf_kernel_new(load, load->markov->values, n);
    parts.mix = hf_kernel_blend(parts.kernel, 0, n, load->markov->stationary);
    parts.markov = n > 1 ? hf_markov_recurrent(load->markov) : NULL;
  } else if (load->dependence->shape == HF_TAG_CONSTANT) {
    parts.kernel = hf_kernel_new(load, &load->dependence->level, 1);
  } else {
    parts.bands = hf_bands_new(load);
    parts.kernel = hf_kernel_new(load, parts.bands->nodes, parts.bands->n_bands * HF_BAND_NODES);
  }
  return complete(parts, budget);
}

HfExposure *hf_exposure_new_mildest(const HfLoad *load, HfBudget *budget)
{
  HfKernel *least = hf_kernel_new_least(load, load->markov->values, load->markov->n_states);
  return complete((HfExposure){.load = load, .kernel = least}, budget);
}

void hf_exposure_free(HfExposure *exposure)
{
  for (guint i = 0; i < G_N_ELEMENTS(exposure->windows); i++)
    g_hash_table_unref(exposure->windows[i]);
  hf_settled_free(exposure->settled);
  g_clear_pointer(&exposure->bands, hf_bands_free);
  g_clear_pointer(&exposure->mix, hf_kernel_free);
  hf_markov_free(exposure->markov);
  hf_kernel_free(exposure->kernel);
  g_free(exposure);
}

gboolean hf_exposure_readings_agree(const HfExposure *exposure)
{
  return (!exposure->bands && !exposure->markov) || hf_load_is_harmless(exposure->load);
}

static double window_start(const HfExposure *exposure, double time)
{
  return fmax(time - hf_kernel_settling_age(exposure->kernel), 0);
}

static Window *find_window(HfExposure *exposure, HfReading reading, const HfCycle *cycle,
                           gboolean *is_new)
{
  GHashTable *windows = exposure->windows[reading];
  Window *window = g_hash_table_lookup(windows, GUINT_TO_POINTER(cycle->phase));
  /* A period may be so long that one phase holds times which are far apart. */
  *is_new = !window || fabs(window->time - cycle->time) > SAME_PLACE * cycle->whole_time;
  if (*is_new) {
    if (g_hash_table_size(windows) == MOST_WINDOWS)
      g_hash_table_remove_all(windows);
    window = g_new0(Window, 1);
    window->time = cycle->time;
    g_hash_table_insert(windows, GUINT_TO_POINTER(cycle->phase), window);
  }
  return window;
}

static void march_window(const HfExposure *exposure, double start, double time,
                         HfSurvivors *survivors)
{
  HfThreat window = exposure->threat;
  window.now = time;
  hf_march(&window, exposure->markov, start, time, survivors);
}

/* From the start of a period to the end of the window that begins at the cycle's time. */
static void march_cycle(const HfExposure *exposure, const HfCycle *cycle, HfSurvivors *survivors)
{
  hf_march(&exposure->threat, exposure->markov, cycle->start, cycle->time, survivors);
  march_window(exposure, cycle->time, cycle->time + hf_kernel_settling_age(exposure->kernel),
               survivors);
}

/* A span takes one march for each state, which pays only for a phase that comes again. */
static void follow_cycle(HfExposure *exposure, const HfCycle *cycle, HfSurvivors *survivors)
{
  guint n = exposure->threat.n_rates;
  gboolean is_new;
  Window *window = find_window(exposure, HF_READING_ARRIVAL, cycle, &is_new);

  if (is_new && n > 1) {
    march_cycle(exposure, cycle, survivors);
    return;
  }
  if (!window->span) {
    window->span = g_ptr_array_new_full(n, g_free);
    for (guint state = 0; state < n; state++) {
      HfSurvivors *row = hf_survivors_new(n);
      row->shares[state] = 1;
      march_cycle(exposure, cycle, row);
      g_ptr_array_add(window->span, row);
    }
  }
  hf_survivors_follow(survivors, (HfSurvivors *const *)window->span->pdata, n);
}

static double by_arrival(HfExposure *exposure, double time)
{
  double start = exposure->threat.by_age ? time : window_start(exposure, time);
  g_autofree HfSurvivors *survivors = NULL;
  HfCycle cycle;

  if (start > 0 && !exposure->threat.by_age && hf_settled_cycle(exposure->settled, start, &cycle)) {
    survivors = hf_settled_before(exposure->settled, &cycle);
    follow_cycle(exposure, &cycle, survivors);
  } else {
    survivors = hf_settled_at(exposure->settled, start);
    march_window(exposure, start, time, survivors);
  }
  return survivors->exposure;
}

/* Eq. (5), for one column that holds for all jobs: the window's part of it. */
static double column_window(const HfExposure *exposure, const HfKernel *column, double time)
{
  HfThreat window = exposure->threat;
  window.kernel = column;
  window.bands = NULL;
  window.n_rates = 1;
  window.now = time;
  window.by_age = FALSE;
  return hf_threat_integral(&window, window_start(exposure, time), time);
}

static double column_before_window(const HfExposure *exposure, const HfKernel *column, double time)
{
  return column->limits[0] *
         hf_curve_integral(exposure->load->arrivals, window_start(exposure, time));
}

static double as_published(HfExposure *exposure, double time)
{
  g_autoptr(HfKernel) present = NULL;
  if (exposure->bands) {
    double weights[HF_BAND_NODES];
    guint first =
        hf_bands_weigh(exposure->bands, hf_load_dependence(exposure->load, time), weights);
    present = hf_kernel_blend(exposure->kernel, first, HF_BAND_NODES, weights);
  }

  const HfKernel *column = present ? present : exposure->mix;
  double start = window_start(exposure, time), old = column_before_window(exposure, column, time);
  HfCycle cycle;
  if (start == 0 || !hf_settled_cycle(exposure->settled, start, &cycle))
    return old + column_window(exposure, column, time);
  gboolean is_new;
  Window *window = find_window(exposure, HF_READING_PUBLISHED, &cycle, &is_new);
  if (is_new)
    window->published =
        column_window(exposure, column, cycle.time + hf_kernel_settling_age(column));
  return old + window->published;
}

double hf_exposure_of_jobs(HfExposure *exposure, HfReading reading, double time)
{
  if (hf_load_is_harmless(exposure->load))
    return 0;
  if (reading == HF_READING_ARRIVAL || hf_exposure_readings_agree(exposure))
    return by_arrival(exposure, time);
  return as_published(exposure, time);
}

double hf_exposure_at(HfExposure *exposure, HfReading reading, double time)
{
  return hf_curve_integral(exposure->load->baseline, time) +
         hf_exposure_of_jobs(exposure, reading, time);
}

double hf_exposure_in_state(HfExposure *exposure, guint state, double time)
{
  const double whole = 1;
  g_autoptr(HfKernel) column = hf_kernel_blend(exposure->kernel, state, 1, &whole);
  return hf_curve_integral(exposure->load->baseline, time) +
         column_before_window(exposure, column, time) + column_window(exposure, column, time);
}

double hf_exposure_time_scale(const HfExposure *exposure)
{
  return exposure->kernel->n_panels > 0 ? exposure->kernel->edges[1] : INFINITY;
}
