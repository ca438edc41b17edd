/* An axis: its range, its round ticks and their labels. */
#pragma once

#include "figure/plot.h"

#define HF_MAX_TICKS 24

/* The least and greatest of some finite values. */
typedef struct {
  double min, max, min_positive;
} HfExtent;

HfExtent hf_extent_empty(void);
void hf_extent_add(HfExtent *extent, double value);
/* What HF_SCALE_AUTO comes to. */
gboolean hf_extent_suits_log(const HfExtent *extent);

typedef struct {
  double value;
  char label[48];
} HfTick;

typedef struct {
  double min, max;
  gboolean log, weibull;
  double from, to; /* where min and max are drawn */
  HfTick ticks[HF_MAX_TICKS];
  guint n_ticks;
} HfTicks;

typedef struct {
  HfExtent extent;
  gboolean log, whole;
  gboolean to_ticks; /* the axis is lengthened to end on ticks */
  gboolean weibull;
} HfTickRule;

/* The height of a share on Weibull paper, where each Weibull law is a straight line. */
double hf_weibull_height(double share);

/* The least of 1, 2 and 5 times a power of ten that is not below `wanted`. */
double hf_round_step(double wanted);

/* Chooses the range, and ticks that cut it into about `steps` parts or fewer. */
void hf_ticks_choose(HfTicks *ticks, const HfTickRule *rule, guint steps);
/* Lays an axis out between two x, with as many ticks as have room for their labels. The ends move
 * inwards where a label would pass `left_limit` or `right_limit`. */
void hf_ticks_fit_across(HfTicks *ticks, const HfTickRule *rule, const HfStyle *style,
                         double left_limit, double from, double to, double right_limit);
/* Where a value is drawn. What a logarithmic axis cannot show lies far before its start. */
double hf_ticks_place(const HfTicks *ticks, double value);

/* How the labels of ticks are set. */
#define HF_TICK_TEXT_SIZE 0.92
double hf_tick_label_width(const HfStyle *style, const char *label);
