#include "engine/life/outages.h"

#include "engine/life/means.h"

#include <math.h>

static int compare_numbers(gconstpointer a, gconstpointer b)
{
  double first = *(const double *)a, second = *(const double *)b;

  return (first > second) - (first < second);
}

static double first_time(const HfMachineFault *fault)
{
  return fmin(fault->start, fault->end);
}

/* By machine and time. At one time, lone ends come first, and then the longest fault. */
static int compare_faults(gconstpointer a, gconstpointer b)
{
  const HfMachineFault *first = a, *second = b;

  if (first->machine != second->machine)
    return first->machine < second->machine ? -1 : 1;
  if (first_time(first) != first_time(second))
    return first_time(first) < first_time(second) ? -1 : 1;
  if (!isnan(first->start) != !isnan(second->start))
    return isnan(first->start) ? -1 : 1;
  return compare_numbers(&(double){fmax(second->end, -INFINITY)},
                         &(double){fmax(first->end, -INFINITY)});
}

void hf_faults_pair(GArray *faults)
{
  g_autoptr(GArray) open = g_array_new(FALSE, FALSE, sizeof(guint));
  HfMachineFault *all = (HfMachineFault *)faults->data;
  guint kept = 0;
  guint lone_ends = 0, after_ends = 0; /* the latest run of ends without a start */

  g_array_sort(faults, compare_faults);
  for (guint i = 0, machine = 0; i < faults->len; i++) {
    HfMachineFault event = all[i];

    if (event.machine != machine) {
      machine = event.machine;
      g_array_set_size(open, 0);
      lone_ends = 0;
    }
    if (isnan(event.start) && open->len) {
      all[g_array_index(open, guint, open->len - 1)].end = event.end;
      g_array_set_size(open, open->len - 1);
    } else if (isnan(event.start)) {
      lone_ends = after_ends == kept ? lone_ends : 0;
      all[kept++] = event;
      after_ends = kept;
      lone_ends++;
    } else if (lone_ends && all[after_ends - 1].end == event.start) {
      /* A fault that ended as it began. */
      all[--after_ends].start = event.start;
      lone_ends--;
    } else {
      g_array_append_val(open, kept);
      all[kept++] = event;
      lone_ends = 0;
    }
  }
  g_array_set_size(faults, kept);
}

typedef struct {
  HfOutageSummary summary;
  GArray *starts, *durations;
  double from, to;
} OutageTally;

/* Counts the outage that begins with the first of a machine's `n` faults, and returns how many of
 * them belong to it. */
static guint count_outage(OutageTally *tally, const HfMachineFault *faults, guint n)
{
  HfOutageSummary *summary = &tally->summary;
  double start = faults->start, end = fmax(faults->end, start);
  guint taken = 1;

  for (; taken < n && (first_time(&faults[taken]) < end || faults[taken].start == start); taken++) {
    summary->n_overlaps += !isnan(faults[taken].start);
    summary->n_stray_ends += isnan(faults[taken].start) != 0;
    end = fmax(end, faults[taken].end);
  }
  summary->n_outages++;
  g_array_append_val(tally->starts, start);
  if (!isnan(faults->end)) {
    double duration = end - start;
    g_array_append_val(tally->durations, duration);
    summary->downtime += duration;
  } else if (taken == n) {
    summary->n_open++;
    summary->downtime += tally->to - start;
  } else {
    summary->n_lost_ends++;
  }
  return taken;
}

static void count_machine(OutageTally *tally, const HfMachineFault *faults, guint n)
{
  for (guint i = 0; i < n;) {
    if (!isnan(faults[i].start)) {
      i += count_outage(tally, faults + i, n - i);
    } else if (i++ == 0) {
      tally->summary.n_early_ends++;
      tally->summary.downtime += faults->end - tally->from;
    } else {
      tally->summary.n_stray_ends++;
    }
  }
}

static guint most_at_once(GArray *starts)
{
  guint most = 0;

  g_array_sort(starts, compare_numbers);
  for (guint i = 0, first = 0; i < starts->len; i++) {
    if (g_array_index(starts, double, i) != g_array_index(starts, double, first))
      first = i;
    most = MAX(most, i + 1 - first);
  }
  return most;
}

HfOutageSummary hf_faults_summarize(GArray *faults, double from, double to)
{
  g_autoptr(GArray) starts = g_array_new(FALSE, FALSE, sizeof(double));
  g_autoptr(GArray) durations = g_array_new(FALSE, FALSE, sizeof(double));
  OutageTally tally = {.starts = starts, .durations = durations, .from = from, .to = to};
  const HfMachineFault *all = (const HfMachineFault *)faults->data;

  g_array_sort(faults, compare_faults);
  for (guint first = 0, end = 0; first < faults->len; first = end) {
    while (end < faults->len && all[end].machine == all[first].machine)
      end++;
    count_machine(&tally, all + first, end - first);
  }
  tally.summary.n_repaired = durations->len;
  tally.summary.repair_time = hf_mean_duration((const double *)durations->data, durations->len);
  tally.summary.most_at_once = most_at_once(starts);
  return tally.summary;
}
