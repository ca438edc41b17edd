/* What the steps of hf_import_build() share. */
#pragma once

#include "io/import/builder/network-shape.h"
#include "io/import/import.h"
#include "model/kind.h"
#include "model/names.h"
#include "model/schema.h"

#include <math.h>

typedef struct {
  const HfImportRequest *request;
  HfModel *model;
  HfKind kind;
  HfNames *names;
  GArray *notes;
  GHashTable *dropped; /* the names of properties whose values did not fit */
  gboolean told_idle_shape, told_idle_age, told_rate_with_shape;
  double speed;                    /* of a server on which tasks take their recorded time */
  double stated[HF_N_ASSUMPTIONS]; /* as their properties hold them, or NAN */
  HfAssumptionUse uses[HF_N_ASSUMPTIONS];
  HfKey *nodes, *links; /* for each vertex and edge of the network, once that is built */
} HfBuilder;

/* Replaces the elements of `tag` by one with default values for each vertex, except those that
 * `skipped`, which may be NULL, marks. An element whose id stays keeps its key, and so whatever
 * refers to it. Returns the key for each vertex. */
HfKey *hf_builder_replace(HfBuilder *builder, HfTag tag, const HfParsedGraph *parsed,
                          const gboolean *skipped);
/* Removes the elements of `tag`, except those that `kept`, which may be NULL, marks. */
void hf_builder_remove(HfBuilder *builder, HfTag tag, const gboolean *kept);
/* Sets the properties that `attributes` has values for, in the model's time unit. */
gboolean hf_builder_set(HfBuilder *builder, HfKey key, const HfParsedGraph *parsed,
                        const HfAttributes *attributes, guint line, GError **error);
HfKey hf_builder_add_link(HfBuilder *builder, HfKey from, HfKey to, const char *id);
void hf_builder_note_similar_names(HfBuilder *builder, const HfParsedGraph *parsed);

/* The steps. Arrays of keys have one, or HF_NO_KEY, for each vertex. */

/* Returns whether the unit has changed. */
gboolean hf_build_time_unit(HfBuilder *builder);
/* Returns the tasks' keys, or NULL. */
HfKey *hf_build_workflow(HfBuilder *builder, GError **error);
gboolean hf_build_task_failures(HfBuilder *builder, const HfKey *keys, GError **error);
gboolean hf_build_network(HfBuilder *builder, GError **error);
/* Gives the elements the file's coordinates. */
void hf_build_positions(HfBuilder *builder, const HfParsedGraph *parsed, HfTag tag,
                        const HfKey *keys);
/* `lacking` has the HfKey of each node and link without failure data. */
void hf_build_missing_failures(HfBuilder *builder, const GArray *lacking);
void hf_build_mission_time(HfBuilder *builder, const HfParsedGraph *parsed);
/* After the network: the risks that its file names, and those of the table. */
gboolean hf_build_risks(HfBuilder *builder, GError **error);
/* Once the network of `into` is replaced, gives its risks their links again, and removes those that
 * have lost all members. It passes over the HfKey in the set `replaced`. */
void hf_builder_keep_risks(HfBuilder *builder, GHashTable *replaced);
void hf_build_control(HfBuilder *builder, const HfNetworkShape *shape, const HfRole *roles,
                      const HfKey *keys);
void hf_build_program(HfBuilder *builder, const HfNetworkShape *shape, const HfKey *keys);

/* Units and failure data */

/* The one that it names or implies. HF_N_TIME_UNITS for none, and for NULL. */
HfTimeUnit hf_parsed_graph_time_unit(const HfParsedGraph *parsed);
/* From the file's time unit to the model's. */
double hf_builder_convert(const HfBuilder *builder, const HfParsedGraph *parsed,
                          HfDimension dimension, double value);
gboolean hf_attributes_tell_failures(const HfAttributes *attributes);
gboolean hf_builder_set_failures(HfBuilder *builder, HfKey key, const HfParsedGraph *parsed,
                                 const HfAttributes *attributes, guint line, GError **error);
/* Comes first, since the rate that a mean life or a probability stands for depends on it. */
gboolean hf_builder_set_ageing(HfBuilder *builder, HfKey key, const HfParsedGraph *parsed,
                               const HfAttributes *attributes, guint line, GError **error);
/* Warns if nothing can fail. */
void hf_builder_note_perfect(HfBuilder *builder);

/* Values that are stated, or else made up */

gboolean hf_builder_read_stated(HfBuilder *builder, GError **error);

static inline gboolean hf_builder_is_stated(const HfBuilder *builder, HfAssumption assumption)
{
  return !isnan(builder->stated[assumption]);
}

/* The stated value or `fallback`, for one more element. `fallback_text` may be NULL. */
double hf_builder_value(HfBuilder *builder, HfAssumption assumption, double fallback,
                        const char *fallback_text);
/* Gives it to the element, marked as assumed unless it was stated. */
void hf_builder_assume(HfBuilder *builder, HfKey key, HfAssumption assumption, double fallback,
                       const char *fallback_text);
void hf_builder_note_unused(HfBuilder *builder);

/* Sets `speed`: that of the machine on which the runtimes were measured. Work in flop or the like
 * gets the power of ten that takes the longest path through it in 1,000 to 10,000 seconds. The
 * speeds that an earlier import assumed follow. */
void hf_assume_reference_speed(HfBuilder *builder, gboolean unit_changed);
/* These take a GArray of HfKey. */
void hf_assume_speeds(HfBuilder *builder, const GArray *servers);
void hf_assume_failures(HfBuilder *builder, const GArray *keys);
/* Those of `tag` fail only if a value was stated for them. Returns how many never fail. */
guint hf_assume_no_failures(HfBuilder *builder, const GArray *keys, HfTag tag);
HfNode *hf_assume_node(HfBuilder *builder, HfRole role);
/* Racks of servers, for a workflow that came without a network. */
void hf_assume_cluster(HfBuilder *builder);
/* An hour’s work, for a network that came without a workflow. */
void hf_assume_task(HfBuilder *builder);
