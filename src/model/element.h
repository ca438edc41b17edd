/* The elements that models are made of: one plain struct for each tag of the file format.
 * An optional number without a default is NAN while it is unset. */
#pragma once

#include <glib.h>

typedef enum {
  HF_KIND_REPLICATED,
  HF_KIND_SCHEDULE,
  HF_KIND_PROGRAM,
  HF_KIND_NVERSION,
  HF_KIND_SERVER,
  HF_N_KINDS
} HfKind;

typedef enum {
  HF_TAG_NONE,
  HF_TAG_ROOT,
  HF_TAG_NETWORK,
  HF_TAG_NODE,
  HF_TAG_LINK,
  HF_TAG_WORKFLOW,
  HF_TAG_TASK,
  HF_TAG_DEPENDENCY,
  HF_TAG_STRATEGY,
  HF_TAG_COPY,
  HF_TAG_SCHEDULE,
  HF_TAG_REPLICA,
  HF_TAG_FILE,
  HF_TAG_PROGRAM,
  HF_TAG_UNIT,
  HF_TAG_VERSION,
  HF_TAG_VOTER,
  HF_TAG_RISK,
  HF_TAG_SERVER,
  HF_TAG_BASELINE_HAZARD,
  HF_TAG_ARRIVAL_RATE,
  HF_TAG_SERVICE,
  HF_TAG_DEPENDENCE,
  HF_TAG_CONSTANT,
  HF_TAG_SINUSOID,
  HF_TAG_POWER,
  HF_TAG_TABLE,
  HF_TAG_POINT,
  HF_TAG_EXPONENTIAL,
  HF_TAG_WEIBULL,
  HF_TAG_GAMMA,
  HF_TAG_LOGNORMAL,
  HF_TAG_MARKOV_CHAIN,
  HF_TAG_MARKOV_PROCESS,
  HF_TAG_STATE,
  HF_TAG_SWEEP,
  HF_TAG_AXIS,
  HF_N_TAGS
} HfTag;

typedef guint64 HfTagSet;
#define HF_TAG_BIT(tag) (G_GUINT64_CONSTANT(1) << (tag))

static inline gboolean hf_tag_set_has(HfTagSet set, HfTag tag)
{
  return (set >> tag & 1) != 0;
}

/* Names an element in every snapshot of its document, through renames, undo and redo. Keys rise
 * in the order in which elements were added. They are not saved. */
typedef guint32 HfKey;
#define HF_NO_KEY ((HfKey)0)
#define HF_KEY_TAG_BITS 6

static inline HfTag hf_key_tag(HfKey key)
{
  return (HfTag)(key & ((1U << HF_KEY_TAG_BITS) - 1));
}

/* Immutable lists; NULL is never stored in an element. */
typedef struct {
  guint length;
  HfKey items[];
} HfKeyList;

typedef struct {
  guint length;
  double items[];
} HfNumberList;

/* Strings and lists are shared between snapshots: change them through model/edit.h only. */
typedef struct {
  HfKey key;
  HfKey parent;
  guint line; /* in the file that it was read from, or 0 */
  gatomicrefcount references;
  guint32 assumed;   /* a bit for each property of its tag: see model/assumed.h */
  const char *id;    /* NULL for tags without one */
  const char *label; /* NULL when unset */
  double x, y;       /* the centre on its canvas */
} HfElement;

typedef enum { HF_SECONDS, HF_MINUTES, HF_HOURS, HF_DAYS, HF_N_TIME_UNITS } HfTimeUnit;
typedef enum { HF_ROLE_CONTROL, HF_ROLE_SWITCH, HF_ROLE_SERVER } HfRole;
typedef enum { HF_FAILURES_TRANSIENT, HF_FAILURES_FAIL_STOP } HfFailures;
typedef enum { HF_SPACING_LINEAR, HF_SPACING_LOGARITHMIC, HF_SPACING_LIST } HfSpacing;
typedef enum { HF_STEP_ALONE, HF_STEP_WITH_PREVIOUS } HfAxisStep;
typedef enum { HF_SWEEP_MEASURE, HF_SWEEP_CURVES, HF_SWEEP_DIFFERENCE } HfSweepView;

typedef struct {
  HfElement base;
  const char *title; /* NULL when unset */
  HfTimeUnit time_unit;
  double deadline, mission_time;
} HfRoot;

typedef struct {
  HfElement base;
  HfRole role;
  double speed, failure_rate, reliability, cores, utilization;
  double shape, age;
  double latitude, longitude;
} HfNode;

typedef struct {
  HfElement base;
  HfKey from, to;
  double failure_rate, reliability, shape, age;
  double length; /* in km */
} HfLink;

typedef struct {
  HfElement base;
  double work, failure_rate, shape;
} HfTask;

typedef struct {
  HfElement base;
  HfKey from, to;
  double transfer_time, transfer_failure;
} HfDependency;

/* Its parent is its strategy. */
typedef struct {
  HfElement base;
  HfKey task, node;
} HfCopy;

typedef struct {
  HfElement base;
  HfFailures failures;
} HfSchedule;

typedef struct {
  HfElement base;
  HfKey task, node;
  double start, duration, failure_probability;
} HfReplica;

typedef struct {
  HfElement base;
  const HfKeyList *nodes;
} HfFile;

typedef struct {
  HfElement base;
  const HfKeyList *nodes, *needs;
} HfProgram;

typedef struct {
  HfElement base;
  double speed, availability;
} HfUnit;

typedef struct {
  HfElement base;
  double work, reliability;
} HfVersion;

typedef struct {
  HfElement base;
  double needed, test_work;
} HfVoter;

/* When it strikes, all its members are down. */
typedef struct {
  HfElement base;
  const HfKeyList *members;
  double failure_rate, reliability, shape, age;
} HfRisk;

typedef struct {
  HfElement base;
  double channels, selection, stress, horizon;
} HfServer;

/* A curve's parent is the baseline hazard, the arrival rate or the dependence. */
typedef struct {
  HfElement base;
  double value;
} HfConstant;

typedef struct {
  HfElement base;
  double mean, amplitude, period, phase;
} HfSinusoid;

typedef struct {
  HfElement base;
  double factor, exponent;
} HfPower;

/* Its parent is a table curve. Points come in any order. */
typedef struct {
  HfElement base;
  double time, value;
} HfPoint;

typedef struct {
  HfElement base;
  double mean;
} HfExponential;

typedef struct {
  HfElement base;
  double shape, scale;
} HfWeibull;

typedef struct {
  HfElement base;
  double shape, scale;
} HfGamma;

typedef struct {
  HfElement base;
  double mu, sigma;
} HfLognormal;

typedef struct {
  HfElement base;
  double step;
} HfMarkovChain;

/* Its parent is a Markov chain or process. */
typedef struct {
  HfElement base;
  double value;
  const HfNumberList *row;
} HfState;

typedef struct {
  HfElement base;
  const char *measure; /* a measure's name in JSON, or NULL for the kind's first */
  HfSweepView view;
  HfKey strategy; /* HF_NO_KEY for the default one */
  double target;  /* the value to solve for */
} HfSweep;

/* What a sweep, its parent, varies. A second axis makes a family of curves, unless it steps
 * together with the one before it. */
typedef struct {
  HfElement base;
  HfKey element;     /* one element, or HF_NO_KEY with `every` */
  const char *every; /* the name of a tag or of a role, or NULL with `element` */
  const char *attribute;
  HfAxisStep step;
  HfSpacing spacing;
  double from, to, points;
  const HfNumberList *values; /* with HF_SPACING_LIST */
} HfAxis;

/* The label, or else the id; NULL for tags without an id. */
static inline const char *hf_element_name(const HfElement *element)
{
  return element->label ? element->label : element->id;
}

gboolean hf_key_list_contains(const HfKeyList *list, HfKey key);
/* Orders two HfKey, for g_array_sort(). */
int hf_key_compare(gconstpointer a, gconstpointer b);
