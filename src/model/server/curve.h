/* A server's curves as functions of time: the baseline hazard, the arrival rate, the dependence. */
#pragma once

#include "model/model.h"

typedef struct {
  double time, value;
  double integral; /* from time 0 */
} HfKnot;

/* A curve that never varies has the shape HF_TAG_CONSTANT, however the model writes it. */
typedef struct {
  HfTag shape;
  double level; /* the constant, the sinusoid's mean or the power's factor */
  double amplitude, period, phase;
  double exponent;
  HfKnot *knots; /* rising, the first at time 0 */
  guint n_knots;
} HfCurve;

/* The first child of the model's baseline hazard, arrival rate or dependence, or NULL. */
const HfElement *hf_server_part(const HfModel *model, HfTag slot);
gboolean hf_tag_is_curve(HfTag tag);

/* The HfPoint pointers of a table, by rising time. */
GPtrArray *hf_table_points(const HfModel *model, HfKey table);

/* `element` is a constant, sinusoid, power or table. A table without points is 0. */
HfCurve *hf_curve_new(const HfModel *model, const HfElement *element);
void hf_curve_free(HfCurve *curve);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfCurve, hf_curve_free)

double hf_curve_at(const HfCurve *curve, double time);
/* From 0 to a finite `time`. */
double hf_curve_integral(const HfCurve *curve, double time);
/* When the integral of a curve that is nowhere negative reaches `area`; INFINITY if never. */
double hf_curve_invert_integral(const HfCurve *curve, double area);
/* The least and the greatest value: of a power up to `until`, of the others over all time. */
void hf_curve_range(const HfCurve *curve, double until, double *least, double *greatest);

/* The first knot or turning point after `time`, or INFINITY. Up to it the curve is smooth and
 * monotone. */
double hf_curve_next_turn(const HfCurve *curve, double time);
/* From when on it is constant or periodic; INFINITY for a power. */
double hf_curve_steady_from(const HfCurve *curve);
/* Whether it is 0 from some time on. */
gboolean hf_curve_dies_out(const HfCurve *curve);
