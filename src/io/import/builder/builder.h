/* What the steps of hf_import_build() share. */
#pragma once

#include "io/import/import.h"
#include "model/kind.h"
#include "model/names.h"
#include "model/schema.h"

typedef struct {
  const HfImportRequest *request;
  HfModel *model;
  HfKind kind;
  HfNames *names;
  GArray *notes;
  GHashTable *dropped; /* the names of properties whose values did not fit */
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
gboolean hf_attributes_tell_failures(const HfAttributes *attributes);
/* Whether it does for any vertex. */
gboolean hf_parsed_graph_tells_failures(const HfParsedGraph *parsed);
/* Notes that some elements never fail, if the file has failure data for others of their tag.
 * Returns whether it has any. */
gboolean hf_builder_note_gaps(HfBuilder *builder, HfTag tag, guint n_with_data, guint n_all);
HfKey hf_builder_add_link(HfBuilder *builder, HfKey from, HfKey to, const char *id);

gboolean hf_build_workflow(HfBuilder *builder, GError **error);
gboolean hf_build_network(HfBuilder *builder, GError **error);
/* Gives the elements, with a key or HF_NO_KEY for each vertex, the file's coordinates. */
void hf_build_positions(HfBuilder *builder, const HfParsedGraph *parsed, HfTag tag,
                        const HfKey *keys);

/* Racks of servers, for a workflow that came without a network. */
void hf_assume_cluster(HfBuilder *builder);
/* For a network that came without them. */
void hf_assume_speeds(HfBuilder *builder);
void hf_assume_failures(HfBuilder *builder);
