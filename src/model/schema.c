#include "model/schema.h"

#include <glib/gi18n.h>
#include <math.h>

#include "model/risks.h"

#define REPLICATED (1U << HF_KIND_REPLICATED)
#define SCHEDULE (1U << HF_KIND_SCHEDULE)
#define PROGRAM (1U << HF_KIND_PROGRAM)
#define NVERSION (1U << HF_KIND_NVERSION)
#define SERVER (1U << HF_KIND_SERVER)
#define NETWORKED (REPLICATED | SCHEDULE | PROGRAM)
#define TASKED (REPLICATED | SCHEDULE)
#define ALL_KINDS ((1U << HF_N_KINDS) - 1)

#define REQUIRED HF_PROPERTY_REQUIRED
#define WHOLE HF_PROPERTY_WHOLE
#define ABOVE HF_PROPERTY_ABOVE_MIN
#define SERVERS HF_PROPERTY_SERVERS_ONLY
#define GEOGRAPHY (HF_PROPERTY_COSMETIC | HF_PROPERTY_VERSION_2 | HF_PROPERTY_IF_GIVEN)
#define AGEING (HF_PROPERTY_AGEING | HF_PROPERTY_VERSION_2)
#define IN(TAG) HF_TAG_BIT(HF_TAG_##TAG)
#define UNSET ((double)NAN)
#define ANY ((double)INFINITY)

/* clang-format off */
#define ROW(Type, member, name_, type_, label_) \
  .name = (name_), .label = (label_), .type = HF_VALUE_##type_, .offset = offsetof(Type, member)
#define NUMBER(Type, member, name, dimension_, min_, max_, initial_, label) \
  ROW(Type, member, name, NUMBER, label), .dimension = HF_DIMENSION_##dimension_, \
  .min = (min_), .max = (max_), .initial = (initial_)
#define REFERENCE(Type, member, name, TAG, label) \
  ROW(Type, member, name, REFERENCE, label), .refers_to = IN(TAG), .flags = REQUIRED
#define REFERENCES(Type, member, name, TAG, label) \
  ROW(Type, member, name, REFERENCES, label), .refers_to = IN(TAG), .flags = REQUIRED
#define IDENTITY \
  {ROW(HfElement, id, "id", ID, N_("Id")), .flags = REQUIRED}, \
  {ROW(HfElement, label, "label", TEXT, N_("Label")), .flags = HF_PROPERTY_COSMETIC}
#define POSITION \
  {NUMBER(HfElement, x, "x", NONE, -1e9, 1e9, UNSET, "x"), \
   .flags = HF_PROPERTY_COSMETIC | HF_PROPERTY_POSITION}, \
  {NUMBER(HfElement, y, "y", NONE, -1e9, 1e9, UNSET, "y"), \
   .flags = HF_PROPERTY_COSMETIC | HF_PROPERTY_POSITION}
#define FAILURE_RATE(Type) \
  NUMBER(Type, failure_rate, "failure-rate", RATE, 0, ANY, 0, N_("Failure rate"))
#define RELIABILITY(Type) \
  NUMBER(Type, reliability, "reliability", NONE, 0, 1, UNSET, N_("Reliability")), \
  .kinds = PROGRAM, .excludes = "failure-rate", \
  .hint = N_("The chance that it works throughout; given instead of a failure rate")
#define SHAPE(Type) \
  NUMBER(Type, shape, "shape", NONE, 0, 1000, 1, N_("Shape")), .flags = AGEING | ABOVE, \
  .hint = N_("Weibull shape: above 1 it wears out, and below 1 it fails early")
#define AGE(Type) \
  NUMBER(Type, age, "age", TIME, 0, ANY, 0, N_("Age")), .flags = AGEING, \
  .hint = N_("How long it has been in use at the start; it matters unless the shape is 1")

static const HfChoice time_units[] = {
  {"s", N_("Seconds")}, {"min", N_("Minutes")}, {"h", N_("Hours")}, {"d", N_("Days")}, {0}};
static const HfChoice roles[] = {
  {"control", N_("Control node")}, {"switch", N_("Switch")}, {"server", N_("Server")}, {0}};
static const HfChoice failures[] = {
  {"transient", N_("Transient")}, {"fail-stop", N_("Fail-stop")}, {0}};
static const HfChoice spacings[] = {
  {"linear", N_("Linear")}, {"logarithmic", N_("Logarithmic")}, {"list", N_("List")}, {0}};
static const HfChoice axis_steps[] = {
  {"alone", N_("Alone")}, {"with-previous", N_("With the previous one")}, {0}};
static const HfChoice sweep_views[] = {
  {"measure", N_("One measure")}, {"curves", N_("Whole curves")},
  {"difference", N_("Relative difference")}, {0}};

static const HfProperty root[] = {
  {ROW(HfRoot, title, "title", TEXT, N_("Title")), .flags = HF_PROPERTY_COSMETIC},
  {ROW(HfRoot, time_unit, "time-unit", CHOICE, N_("Time unit")), .choices = time_units,
   .hint = N_("Changing it converts every time, rate and speed")},
  {NUMBER(HfRoot, deadline, "deadline", TIME, 0, ANY, UNSET, N_("Deadline")),
   .kinds = REPLICATED | NVERSION, .hint = N_("The work is on time if it has finished by then")},
  {NUMBER(HfRoot, mission_time, "mission-time", TIME, 0, ANY, UNSET, N_("Mission time")),
   .kinds = PROGRAM, .hint = N_("How long nodes and links with a failure rate must last")},
};
static const HfProperty node[] = {
  IDENTITY,
  {ROW(HfNode, role, "role", CHOICE, N_("Role")), .flags = REQUIRED, .choices = roles,
   .initial = HF_ROLE_SERVER},
  {NUMBER(HfNode, speed, "speed", SPEED, 0, ANY, 1, N_("Speed")), .flags = ABOVE | SERVERS,
   .kinds = REPLICATED | SCHEDULE, .hint = N_("A task takes its work divided by this")},
  {FAILURE_RATE(HfNode), .excludes = "reliability"},
  {SHAPE(HfNode)},
  {AGE(HfNode)},
  {RELIABILITY(HfNode)},
  {NUMBER(HfNode, cores, "cores", NONE, 0, 1e9, UNSET, N_("Cores")), .flags = WHOLE | SERVERS,
   .kinds = REPLICATED, .hint = N_("Each copy needs a free core; leave it empty for no limit")},
  {NUMBER(HfNode, utilization, "utilization", NONE, 0, 1, 0, N_("Utilization")), .flags = SERVERS,
   .kinds = REPLICATED, .hint = N_("The share of the cores that other work takes, from 0 to 1")},
  {NUMBER(HfNode, latitude, "latitude", NONE, -90, 90, UNSET, N_("Latitude")), .flags = GEOGRAPHY},
  {NUMBER(HfNode, longitude, "longitude", NONE, -360, 360, UNSET, N_("Longitude")),
   .flags = GEOGRAPHY},
  POSITION,
};
static const HfProperty link_rows[] = {
  IDENTITY,
  {REFERENCE(HfLink, from, "from", NODE, N_("From element"))},
  {REFERENCE(HfLink, to, "to", NODE, N_("To element"))},
  {FAILURE_RATE(HfLink), .excludes = "reliability"},
  {SHAPE(HfLink)},
  {AGE(HfLink)},
  {RELIABILITY(HfLink)},
  {NUMBER(HfLink, length, "length", LENGTH, 0, ANY, UNSET, N_("Length")), .flags = GEOGRAPHY,
   .kinds = PROGRAM},
  POSITION,
};
static const HfProperty task[] = {
  IDENTITY,
  {NUMBER(HfTask, work, "work", WORK, 0, ANY, 1, N_("Work")), .flags = REQUIRED,
   .hint = N_("Its running time at a speed of 1")},
  {FAILURE_RATE(HfTask), .kinds = REPLICATED, .hint = N_("Of each of its copies")},
  {SHAPE(HfTask), .kinds = REPLICATED},
  POSITION,
};
static const HfProperty dependency[] = {
  {REFERENCE(HfDependency, from, "from", TASK, N_("From element"))},
  {REFERENCE(HfDependency, to, "to", TASK, N_("To element"))},
  {NUMBER(HfDependency, transfer_time, "transfer-time", TIME, 0, ANY, 0, N_("Transfer time")),
   .kinds = SCHEDULE, .hint = N_("Between replicas on different processors")},
  {NUMBER(HfDependency, transfer_failure, "transfer-failure", NONE, 0, 1, 0,
          N_("Transfer failure")),
   .kinds = SCHEDULE, .hint = N_("The chance that a transfer between processors is lost")},
};
static const HfProperty strategy[] = {IDENTITY, POSITION};
static const HfProperty copy[] = {
  {REFERENCE(HfCopy, task, "task", TASK, N_("Task"))},
  {REFERENCE(HfCopy, node, "node", NODE, N_("Server"))},
};
static const HfProperty schedule[] = {
  {ROW(HfSchedule, failures, "failures", CHOICE, N_("Failures")), .flags = REQUIRED,
   .choices = failures, .initial = HF_FAILURES_FAIL_STOP,
   .hint = N_("A processor goes on after a transient failure, but not after a fail-stop one")},
};
static const HfProperty replica[] = {
  {REFERENCE(HfReplica, task, "task", TASK, N_("Task"))},
  {REFERENCE(HfReplica, node, "node", NODE, N_("Processor"))},
  {NUMBER(HfReplica, start, "start", TIME, 0, ANY, 0, N_("Start")), .flags = REQUIRED},
  {NUMBER(HfReplica, duration, "duration", TIME, 0, ANY, UNSET, N_("Duration")),
   .hint = N_("Leave it empty for the work divided by the speed")},
  {NUMBER(HfReplica, failure_probability, "failure-probability", NONE, 0, 1, UNSET,
          N_("Failure probability")),
   .hint = N_("Leave it empty to use the processor’s failure rate")},
};
static const HfProperty file[] = {
  IDENTITY,
  {REFERENCES(HfFile, nodes, "nodes", NODE, N_("Nodes"))},
  POSITION,
};
static const HfProperty program[] = {
  IDENTITY,
  {REFERENCES(HfProgram, nodes, "nodes", NODE, N_("Nodes"))},
  {REFERENCES(HfProgram, needs, "needs", FILE, N_("Needs"))},
  POSITION,
};
static const HfProperty unit[] = {
  IDENTITY,
  {NUMBER(HfUnit, speed, "speed", SPEED, 0, ANY, 1, N_("Speed")), .flags = REQUIRED | ABOVE},
  {NUMBER(HfUnit, availability, "availability", NONE, 0, 1, 0.9, N_("Availability")),
   .flags = REQUIRED},
  POSITION,
};
static const HfProperty version[] = {
  IDENTITY,
  {NUMBER(HfVersion, work, "work", WORK, 0, ANY, 1, N_("Work")), .flags = REQUIRED},
  {NUMBER(HfVersion, reliability, "reliability", NONE, 0, 1, 0.9, N_("Reliability")),
   .flags = REQUIRED, .hint = N_("The chance that its output is correct")},
  POSITION,
};
static const HfProperty voter[] = {
  {NUMBER(HfVoter, needed, "needed", NONE, 1, 1e9, 1, N_("Needed")), .flags = REQUIRED | WHOLE,
   .hint = N_("How many correct outputs must agree; 1 for a recovery block")},
  {NUMBER(HfVoter, test_work, "test-work", WORK, 0, ANY, 0, N_("Test work")),
   .hint = N_("The acceptance test, added to each version’s work")},
};
static const HfProperty risk[] = {
  IDENTITY,
  {ROW(HfRisk, members, "members", REFERENCES, N_("Members")), .refers_to = HF_RISK_MEMBERS,
   .flags = REQUIRED, .hint = N_("They are all down once it strikes")},
  {FAILURE_RATE(HfRisk), .kinds = NETWORKED, .excludes = "reliability"},
  {SHAPE(HfRisk), .kinds = NETWORKED},
  {AGE(HfRisk), .kinds = NETWORKED},
  {NUMBER(HfRisk, reliability, "reliability", NONE, 0, 1, UNSET, N_("Reliability")),
   .kinds = PROGRAM | NVERSION, .excludes = "failure-rate",
   .hint = N_("The chance that it does not strike")},
  POSITION,
};
static const HfProperty server[] = {
  {NUMBER(HfServer, channels, "channels", NONE, 1, 1e6, 3, N_("Channels")),
   .flags = REQUIRED | WHOLE},
  {NUMBER(HfServer, selection, "selection", NONE, 0, 1, 0.5, N_("Selection")), .flags = REQUIRED,
   .hint = N_("The chance that a job selects a channel")},
  {NUMBER(HfServer, stress, "stress", RATE, 0, ANY, 0.1, N_("Stress")), .flags = REQUIRED,
   .hint = N_("The hazard that each selected channel adds while its job is served")},
  {NUMBER(HfServer, horizon, "horizon", TIME, 0, ANY, 10, N_("Horizon")),
   .flags = REQUIRED | ABOVE, .hint = N_("Where the plots end, and how long the server must last for its reliability")},
};
static const HfProperty constant[] = {
  {NUMBER(HfConstant, value, "value", CURVE, 0, ANY, 0, N_("Value")), .flags = REQUIRED},
};
static const HfProperty sinusoid[] = {
  {NUMBER(HfSinusoid, mean, "mean", CURVE, 0, ANY, 0, N_("Mean")), .flags = REQUIRED},
  {NUMBER(HfSinusoid, amplitude, "amplitude", CURVE, -ANY, ANY, 0, N_("Amplitude")),
   .flags = REQUIRED},
  {NUMBER(HfSinusoid, period, "period", TIME, 0, ANY, 1, N_("Period")), .flags = REQUIRED | ABOVE},
  {NUMBER(HfSinusoid, phase, "phase", NONE, -ANY, ANY, 0, N_("Phase")), .hint = N_("In radians")},
};
static const HfProperty power[] = {
  {NUMBER(HfPower, factor, "factor", CURVE, 0, ANY, 0, N_("Factor")), .flags = REQUIRED},
  {NUMBER(HfPower, exponent, "exponent", NONE, -1, ANY, 1, N_("Exponent")),
   .flags = REQUIRED | ABOVE},
};
static const HfProperty point[] = {
  {NUMBER(HfPoint, time, "time", TIME, 0, ANY, 0, N_("Time")), .flags = REQUIRED},
  {NUMBER(HfPoint, value, "value", CURVE, 0, ANY, 0, N_("Value")), .flags = REQUIRED},
};
static const HfProperty exponential[] = {
  {NUMBER(HfExponential, mean, "mean", TIME, 0, ANY, 1, N_("Mean")), .flags = REQUIRED | ABOVE},
};
static const HfProperty weibull[] = {
  {NUMBER(HfWeibull, shape, "shape", NONE, 0, ANY, 2, N_("Shape")), .flags = REQUIRED | ABOVE},
  {NUMBER(HfWeibull, scale, "scale", TIME, 0, ANY, 1, N_("Scale")), .flags = REQUIRED | ABOVE},
};
static const HfProperty gamma_law[] = {
  {NUMBER(HfGamma, shape, "shape", NONE, 0, ANY, 2, N_("Shape")), .flags = REQUIRED | ABOVE},
  {NUMBER(HfGamma, scale, "scale", TIME, 0, ANY, 1, N_("Scale")), .flags = REQUIRED | ABOVE},
};
static const HfProperty lognormal[] = {
  {NUMBER(HfLognormal, mu, "mu", LOG_TIME, -ANY, ANY, 0, N_("Mu")), .flags = REQUIRED,
   .hint = N_("The mean of the time’s logarithm")},
  {NUMBER(HfLognormal, sigma, "sigma", NONE, 0, ANY, 0.5, N_("Sigma")), .flags = REQUIRED | ABOVE,
   .hint = N_("The standard deviation of the time’s logarithm")},
};
static const HfProperty markov_chain[] = {
  {NUMBER(HfMarkovChain, step, "step", TIME, 0, ANY, 1, N_("Step")), .flags = REQUIRED | ABOVE,
   .hint = N_("The time between transitions")},
};
static const HfProperty state[] = {
  {NUMBER(HfState, value, "value", NONE, 0, 1, 0.5, N_("Value")), .flags = REQUIRED},
  {ROW(HfState, row, "row", NUMBERS, N_("Row")), .flags = REQUIRED},
};
static const HfProperty sweep[] = {
  IDENTITY,
  {ROW(HfSweep, measure, "measure", TEXT, N_("Measure"))},
  {ROW(HfSweep, view, "view", CHOICE, N_("View")), .choices = sweep_views},
  {NUMBER(HfSweep, target, "target", NONE, -ANY, ANY, UNSET, N_("Target"))},
  {ROW(HfSweep, strategy, "strategy", REFERENCE, N_("Strategy")), .refers_to = IN(STRATEGY),
   .kinds = REPLICATED},
  POSITION,
};
static const HfProperty axis[] = {
  {ROW(HfAxis, element, "element", TARGET, N_("Element"))},
  {ROW(HfAxis, every, "every", TEXT, N_("Every"))},
  {ROW(HfAxis, attribute, "attribute", TEXT, N_("Attribute"))},
  {ROW(HfAxis, step, "step", CHOICE, N_("Step")), .choices = axis_steps},
  {ROW(HfAxis, spacing, "spacing", CHOICE, N_("Spacing")), .choices = spacings},
  {NUMBER(HfAxis, from, "from", NONE, -ANY, ANY, UNSET, N_("From"))},
  {NUMBER(HfAxis, to, "to", NONE, -ANY, ANY, UNSET, N_("To"))},
  {NUMBER(HfAxis, points, "points", NONE, 1, 1e5, UNSET, N_("Points")), .flags = WHOLE},
  {ROW(HfAxis, values, "values", NUMBERS, N_("Values"))},
};

#define IN_CURVE_SLOT (IN(BASELINE_HAZARD) | IN(ARRIVAL_RATE) | IN(DEPENDENCE))
#define GROUP(name_, kinds_, parents_, label_) \
  .name = (name_), .label = (label_), .kinds = (kinds_), .parents = (parents_)
#define PLAIN(name, kinds, parents, label) \
  GROUP(name, kinds, parents, label), .size = sizeof(HfElement)
#define TAG(Type, rows, name, kinds, parents, label) GROUP(name, kinds, parents, label), \
  .size = sizeof(Type), .properties = (rows), .n_properties = G_N_ELEMENTS(rows)

static const HfTagInfo tags[HF_N_TAGS] = {
  [HF_TAG_NONE] = {PLAIN("", 0, 0, "")},
  [HF_TAG_ROOT] = {TAG(HfRoot, root, "holdfast", ALL_KINDS, 0, N_("Model")), .single = TRUE},
  [HF_TAG_NETWORK] = {PLAIN("network", NETWORKED, IN(ROOT), N_("Network")), .single = TRUE},
  [HF_TAG_NODE] = {TAG(HfNode, node, "node", NETWORKED, IN(NETWORK), N_("Node")), .id_prefix = "N"},
  [HF_TAG_LINK] = {TAG(HfLink, link_rows, "link", REPLICATED | PROGRAM, IN(NETWORK), N_("Link")),
                   .id_prefix = "L"},
  [HF_TAG_WORKFLOW] = {PLAIN("workflow", TASKED, IN(ROOT), N_("Workflow")), .single = TRUE},
  [HF_TAG_TASK] = {TAG(HfTask, task, "task", TASKED, IN(WORKFLOW), N_("Task")), .id_prefix = "T"},
  [HF_TAG_DEPENDENCY] = {TAG(HfDependency, dependency, "dependency", TASKED, IN(WORKFLOW),
                             N_("Dependency"))},
  [HF_TAG_STRATEGY] = {TAG(HfElement, strategy, "strategy", REPLICATED, IN(ROOT), N_("Strategy")),
                       .id_prefix = "strategy-"},
  [HF_TAG_COPY] = {TAG(HfCopy, copy, "copy", REPLICATED, IN(STRATEGY), N_("Task copy"))},
  [HF_TAG_SCHEDULE] = {TAG(HfSchedule, schedule, "schedule", SCHEDULE, IN(ROOT), N_("Schedule")),
                       .single = TRUE},
  [HF_TAG_REPLICA] = {TAG(HfReplica, replica, "replica", SCHEDULE, IN(SCHEDULE), N_("Replica"))},
  [HF_TAG_FILE] = {TAG(HfFile, file, "file", PROGRAM, IN(ROOT), N_("File")), .id_prefix = "F"},
  [HF_TAG_PROGRAM] = {TAG(HfProgram, program, "program", PROGRAM, IN(ROOT), N_("Program")),
                      .id_prefix = "P"},
  [HF_TAG_UNIT] = {TAG(HfUnit, unit, "unit", NVERSION, IN(ROOT), N_("Processing unit")),
                   .id_prefix = "U"},
  [HF_TAG_VERSION] = {TAG(HfVersion, version, "version", NVERSION, IN(ROOT), N_("Version")),
                      .id_prefix = "V"},
  [HF_TAG_VOTER] = {TAG(HfVoter, voter, "voter", NVERSION, IN(ROOT), N_("Voter")), .single = TRUE},
  [HF_TAG_RISK] = {TAG(HfRisk, risk, "risk", NETWORKED | NVERSION, IN(ROOT), N_("Shared risk")),
                   .id_prefix = "risk-", .version_2 = TRUE},
  [HF_TAG_SERVER] = {TAG(HfServer, server, "server", SERVER, IN(ROOT), N_("Server")),
                     .single = TRUE},
  [HF_TAG_BASELINE_HAZARD] = {PLAIN("baseline-hazard", SERVER, IN(SERVER), N_("Baseline hazard")),
                              .single = TRUE},
  [HF_TAG_ARRIVAL_RATE] = {PLAIN("arrival-rate", SERVER, IN(SERVER), N_("Arrival rate")),
                           .single = TRUE},
  [HF_TAG_SERVICE] = {PLAIN("service", SERVER, IN(SERVER), N_("Service time")), .single = TRUE},
  [HF_TAG_DEPENDENCE] = {PLAIN("dependence", SERVER, IN(SERVER), N_("Dependence")), .single = TRUE},
  [HF_TAG_CONSTANT] = {TAG(HfConstant, constant, "constant", SERVER, IN_CURVE_SLOT,
                           N_("Constant"))},
  [HF_TAG_SINUSOID] = {TAG(HfSinusoid, sinusoid, "sinusoid", SERVER, IN_CURVE_SLOT,
                           N_("Sinusoid"))},
  [HF_TAG_POWER] = {TAG(HfPower, power, "power", SERVER, IN_CURVE_SLOT, N_("Power law"))},
  [HF_TAG_TABLE] = {PLAIN("table", SERVER, IN_CURVE_SLOT, N_("Table"))},
  [HF_TAG_POINT] = {TAG(HfPoint, point, "point", SERVER, IN(TABLE), N_("Point"))},
  [HF_TAG_EXPONENTIAL] = {TAG(HfExponential, exponential, "exponential", SERVER, IN(SERVICE),
                              N_("Exponential"))},
  [HF_TAG_WEIBULL] = {TAG(HfWeibull, weibull, "weibull", SERVER, IN(SERVICE), N_("Weibull"))},
  [HF_TAG_GAMMA] = {TAG(HfGamma, gamma_law, "gamma", SERVER, IN(SERVICE), N_("Gamma"))},
  [HF_TAG_LOGNORMAL] = {TAG(HfLognormal, lognormal, "lognormal", SERVER, IN(SERVICE),
                            N_("Lognormal"))},
  [HF_TAG_MARKOV_CHAIN] = {TAG(HfMarkovChain, markov_chain, "markov-chain", SERVER, IN(DEPENDENCE),
                               N_("Markov chain"))},
  [HF_TAG_MARKOV_PROCESS] = {PLAIN("markov-process", SERVER, IN(DEPENDENCE), N_("Markov process"))},
  [HF_TAG_STATE] = {TAG(HfState, state, "state", SERVER, IN(MARKOV_CHAIN) | IN(MARKOV_PROCESS),
                        N_("State"))},
  [HF_TAG_SWEEP] = {TAG(HfSweep, sweep, "sweep", ALL_KINDS, IN(ROOT), N_("Sweep")),
                    .id_prefix = "sweep-"},
  [HF_TAG_AXIS] = {TAG(HfAxis, axis, "axis", ALL_KINDS, IN(SWEEP), N_("Axis"))},
};
/* clang-format on */

G_STATIC_ASSERT(HF_N_TAGS <= 1 << HF_KEY_TAG_BITS);

const HfTagInfo *hf_tag_info(HfTag tag)
{
  return &tags[tag];
}

HfTag hf_tag_find(const char *name)
{
  for (HfTag tag = HF_TAG_ROOT; tag < HF_N_TAGS; tag++)
    if (tags[tag].name[0] == name[0] && g_str_equal(tags[tag].name, name))
      return tag;
  return HF_TAG_NONE;
}

gboolean hf_tag_in_kind(HfTag tag, HfKind kind)
{
  return (tags[tag].kinds >> kind & 1) != 0;
}

gboolean hf_tag_allows_parent(HfTag tag, HfTag parent)
{
  return hf_tag_set_has(tags[tag].parents, parent);
}

const HfProperty *hf_property_find(HfTag tag, const char *name)
{
  for (guint i = 0; i < tags[tag].n_properties; i++)
    if (g_str_equal(tags[tag].properties[i].name, name))
      return &tags[tag].properties[i];
  return NULL;
}

gboolean hf_kind_has_property(HfKind kind, HfTag tag, const char *name)
{
  const HfProperty *property = hf_property_find(tag, name);
  return property && hf_tag_in_kind(tag, kind) && hf_property_applies(property, kind, NULL);
}

gboolean hf_property_applies(const HfProperty *property, HfKind kind, const HfElement *element)
{
  if (property->kinds != 0 && (property->kinds >> kind & 1) == 0)
    return FALSE;
  const HfNode *as_node = hf_as_node(element);
  return !as_node || !(property->flags & SERVERS) || as_node->role == HF_ROLE_SERVER;
}
