/* From the faults of machines to their outages. */
#pragma once

#include "engine/result.h"

/* A time that the log does not give is NAN. */
typedef struct {
  guint machine;
  double start, end;
} HfMachineFault;

/* Takes a GArray of HfMachineFault that each have only a start or only an end, in any order, and
 * joins each end to the latest open start of its machine. */
void hf_faults_pair(GArray *faults);

typedef struct {
  guint n_outages;    /* that began within the period */
  guint n_repaired;   /* those of them whose end is known */
  guint n_overlaps;   /* faults that began while their machine was down already */
  guint n_open;       /* outages that last to the end of the period */
  guint n_lost_ends;  /* outages without an end, though their machine failed again */
  guint n_early_ends; /* ends of outages that began before the period */
  guint n_stray_ends; /* other ends without a start */
  guint most_at_once; /* outages that begin at the same time */
  double downtime;    /* of all machines */
  HfMeasure repair_time;
} HfOutageSummary;

/* Joins the faults of a machine that overlap. All lie between `from` and `to`. Sorts `faults`. */
HfOutageSummary hf_faults_summarize(GArray *faults, double from, double to);
