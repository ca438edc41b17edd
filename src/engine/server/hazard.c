#include "engine/server/hazard.h"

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

/* Jobs older than the kernel's settling age count the same at every later time. So a cumulative
 * hazard is a history that all times share, and a window of recent jobs.
 *
 * With a constant arrival rate, and a dependence that is constant or a stationary process, only
 * ages matter. Then the history runs by age, backwards in time, and needs no window. */
struct HfServerHazard {
  const HfLoad *load;
  HfBands *bands;   /* of a dependence that varies with time */
  HfMarkov *markov; /* NULL for one state; reversed where the history runs by age */
  HfKernel *kernel;
  HfKernel *mix; /* of the states, by their stationary law */
  HfFatalRate fatal;
  HfOldJobs *settled;
  /* Where the fatal rate repeats, so do the windows. By reading, and then by HfCycle.phase: Window.
   */
  GHashTable *windows[2];
};

/* Takes the parts, of which the load and the kernels are set. */
static HfServerHazard *complete(HfServerHazard parts, HfBudget *budget)
{
  HfServerHazard *cumulative = g_memdup2(&parts, sizeof parts);
  const HfLoad *load = cumulative->load;

  for (guint i = 0; i < G_N_ELEMENTS(cumulative->windows); i++)
    cumulative->windows[i] = g_hash_table_new_full(NULL, NULL, NULL, free_window);
  budget->spent |= cumulative->kernel->unfinished;
  cumulative->fatal = hf_fatal_rate_make(load, cumulative->kernel, cumulative->bands, budget);
  cumulative->fatal.by_age = load->arrivals->shape == HF_TAG_CONSTANT && !cumulative->bands &&
                             !(cumulative->markov && cumulative->markov->step > 0);
  if (cumulative->fatal.by_age && cumulative->markov)
    hf_markov_reverse(cumulative->markov);
  cumulative->settled = hf_old_jobs_new(&cumulative->fatal, cumulative->markov);
  return cumulative;
}

HfServerHazard *hf_server_hazard_new(const HfLoad *load, HfBudget *budget)
{
  HfServerHazard parts = {.load = load};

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

void hf_server_hazard_free(HfServerHazard *cumulative)
{
  for (guint i = 0; i < G_N_ELEMENTS(cumulative->windows); i++)
    g_hash_table_unref(cumulative->windows[i]);
  hf_old_jobs_free(cumulative->settled);
  g_clear_pointer(&cumulative->bands, hf_bands_free);
  g_clear_pointer(&cumulative->mix, hf_kernel_free);
  hf_markov_free(cumulative->markov);
  hf_kernel_free(cumulative->kernel);
  g_free(cumulative);
}

gboolean hf_server_hazard_readings_agree(const HfServerHazard *cumulative)
{
  return (!cumulative->bands && !cumulative->markov) || hf_load_is_harmless(cumulative->load);
}

static double window_start(const HfServerHazard *cumulative, double time)
{
  return fmax(time - hf_kernel_settling_age(cumulative->kernel), 0);
}

static Window *find_window(HfServerHazard *cumulative, HfReading reading, const HfCycle *cycle,
                           gboolean *is_new)
{
  GHashTable *windows = cumulative->windows[reading];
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

static void march_window(const HfServerHazard *cumulative, double start, double time,
                         HfSurvivors *survivors)
{
  HfFatalRate window = cumulative->fatal;
  window.now = time;
  hf_march(&window, cumulative->markov, start, time, survivors);
}

/* From the start of a period to the end of the window that begins at the cycle's time. */
static void march_cycle(const HfServerHazard *cumulative, const HfCycle *cycle,
                        HfSurvivors *survivors)
{
  hf_march(&cumulative->fatal, cumulative->markov, cycle->start, cycle->time, survivors);
  march_window(cumulative, cycle->time, cycle->time + hf_kernel_settling_age(cumulative->kernel),
               survivors);
}

/* A span takes one march for each state, which pays only for a phase that comes again. */
static void follow_cycle(HfServerHazard *cumulative, const HfCycle *cycle, HfSurvivors *survivors)
{
  guint n = cumulative->fatal.n_rates;
  gboolean is_new;
  Window *window = find_window(cumulative, HF_READING_ARRIVAL, cycle, &is_new);

  if (is_new && n > 1) {
    march_cycle(cumulative, cycle, survivors);
    return;
  }
  if (!window->span) {
    window->span = g_ptr_array_new_full(n, g_free);
    for (guint state = 0; state < n; state++) {
      HfSurvivors *row = hf_survivors_new(n);
      row->shares[state] = 1;
      march_cycle(cumulative, cycle, row);
      g_ptr_array_add(window->span, row);
    }
  }
  hf_survivors_follow(survivors, (HfSurvivors *const *)window->span->pdata, n);
}

static double by_arrival(HfServerHazard *cumulative, double time)
{
  double start = cumulative->fatal.by_age ? time : window_start(cumulative, time);
  g_autofree HfSurvivors *survivors = NULL;
  HfCycle cycle;

  if (start > 0 && !cumulative->fatal.by_age &&
      hf_old_jobs_cycle(cumulative->settled, start, &cycle)) {
    survivors = hf_old_jobs_before(cumulative->settled, &cycle);
    follow_cycle(cumulative, &cycle, survivors);
  } else {
    survivors = hf_old_jobs_at(cumulative->settled, start);
    march_window(cumulative, start, time, survivors);
  }
  return survivors->cumulative;
}

/* Eq. (5), for one column that holds for all jobs: the window's part of it. */
static double column_window(const HfServerHazard *cumulative, const HfKernel *column, double time)
{
  HfFatalRate window = cumulative->fatal;
  window.kernel = column;
  window.bands = NULL;
  window.n_rates = 1;
  window.now = time;
  window.by_age = FALSE;
  return hf_fatal_rate_integral(&window, window_start(cumulative, time), time);
}

static double column_before_window(const HfServerHazard *cumulative, const HfKernel *column,
                                   double time)
{
  return column->limits[0] *
         hf_curve_integral(cumulative->load->arrivals, window_start(cumulative, time));
}

static double as_published(HfServerHazard *cumulative, double time)
{
  g_autoptr(HfKernel) present = NULL;
  if (cumulative->bands) {
    double weights[HF_BAND_NODES];
    guint first =
        hf_bands_weigh(cumulative->bands, hf_load_dependence(cumulative->load, time), weights);
    present = hf_kernel_blend(cumulative->kernel, first, HF_BAND_NODES, weights);
  }

  const HfKernel *column = present ? present : cumulative->mix;
  double start = window_start(cumulative, time),
         old = column_before_window(cumulative, column, time);
  HfCycle cycle;
  if (start == 0 || !hf_old_jobs_cycle(cumulative->settled, start, &cycle))
    return old + column_window(cumulative, column, time);
  gboolean is_new;
  Window *window = find_window(cumulative, HF_READING_PUBLISHED, &cycle, &is_new);
  if (is_new)
    window->published =
        column_window(cumulative, column, cycle.time + hf_kernel_settling_age(column));
  return old + window->published;
}

double hf_server_hazard_of_jobs(HfServerHazard *cumulative, HfReading reading, double time)
{
  if (hf_load_is_harmless(cumulative->load))
    return 0;
  if (reading == HF_READING_ARRIVAL || hf_server_hazard_readings_agree(cumulative))
    return by_arrival(cumulative, time);
  return as_published(cumulative, time);
}

double hf_server_hazard_at(HfServerHazard *cumulative, HfReading reading, double time)
{
  return hf_curve_integral(cumulative->load->baseline, time) +
         hf_server_hazard_of_jobs(cumulative, reading, time);
}

double hf_server_hazard_in_state(HfServerHazard *cumulative, guint state, double time)
{
  const double whole = 1;
  g_autoptr(HfKernel) column = hf_kernel_blend(cumulative->kernel, state, 1, &whole);
  return hf_curve_integral(cumulative->load->baseline, time) +
         column_before_window(cumulative, column, time) + column_window(cumulative, column, time);
}

double hf_server_hazard_time_scale(const HfServerHazard *cumulative)
{
  return cumulative->kernel->n_panels > 0 ? cumulative->kernel->edges[1] : INFINITY;
}
