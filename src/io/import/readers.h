/* The reader of each format. They take decoded text, and fill a fresh HfParsedGraph. */
#pragma once

#include "io/import/parsed-graph.h"

typedef gboolean (*HfReader)(HfParsedGraph *parsed, const char *text, GError **error);

gboolean hf_read_dax(HfParsedGraph *parsed, const char *text, GError **error);
gboolean hf_read_dot(HfParsedGraph *parsed, const char *text, GError **error);
gboolean hf_read_edge_list(HfParsedGraph *parsed, const char *text, GError **error);
gboolean hf_read_gml(HfParsedGraph *parsed, const char *text, GError **error);
gboolean hf_read_graphml(HfParsedGraph *parsed, const char *text, GError **error);
gboolean hf_read_mermaid(HfParsedGraph *parsed, const char *text, GError **error);
gboolean hf_read_node_link(HfParsedGraph *parsed, const char *text, GError **error);
gboolean hf_read_pegasus(HfParsedGraph *parsed, const char *text, GError **error);
gboolean hf_read_runs(HfParsedGraph *parsed, const char *text, GError **error);
gboolean hf_read_slurm(HfParsedGraph *parsed, const char *text, GError **error);
gboolean hf_read_slurm_yaml(HfParsedGraph *parsed, const char *text, GError **error);
gboolean hf_read_sndlib(HfParsedGraph *parsed, const char *text, GError **error);
gboolean hf_read_sndlib_xml(HfParsedGraph *parsed, const char *text, GError **error);
gboolean hf_read_stg(HfParsedGraph *parsed, const char *text, GError **error);
gboolean hf_read_table(HfParsedGraph *parsed, const char *text, GError **error);
gboolean hf_read_wfformat(HfParsedGraph *parsed, const char *text, GError **error);

/* hf_import_read() with a given reader, or with NULL the one that the content calls for. */
HfParsedGraph *hf_import_read_with(HfReader reader, GBytes *bytes, const char *name,
                                   HfContent content, GCancellable *cancellable, GError **error);

/* Whether text starts as that format does. */
gboolean hf_is_adjacency_matrix(const char *text);
gboolean hf_is_dot(const char *text);
gboolean hf_is_gml(const char *text);
gboolean hf_is_mermaid(const char *text);
gboolean hf_is_node_link(const char *text);
gboolean hf_is_pegasus(const char *text);
gboolean hf_is_runs(const char *text);
gboolean hf_is_slurm(const char *text);
gboolean hf_is_slurm_yaml(const char *text);
gboolean hf_is_sndlib(const char *text);
gboolean hf_is_stg(const char *text);
/* Only if its first line is a header that we know. */
gboolean hf_is_table(const char *text);
/* Rows without a header are more likely to be edges if a network is asked for. */
gboolean hf_is_edge_list(const char *text, HfContent content);
/* Whether a regular expression matches in the first 32 kB. In it, ^ and $ match at each line. */
gboolean hf_head_matches(const char *text, const char *pattern);

/* For readers: names the format and what it holds, and refuses if the other content was asked for.
 * With `either`, `usual` is only what is taken when any was asked for. */
gboolean hf_parsed_graph_identify(HfParsedGraph *parsed, const char *format, HfContent usual,
                                  gboolean either, GError **error);
/* For readers: makes labels short, and numbers those that repeat. */
void hf_parsed_graph_shorten_labels(HfParsedGraph *parsed);
/* For readers: replaces each path through marked vertices by one edge, and removes those. */
gboolean hf_parsed_graph_bypass(HfParsedGraph *parsed, const gboolean *marked, GError **error);
/* For readers: removes the frames that editors draw around nodes, unless an edge ends at one.
 * `groups` has the guint indices of their vertices. */
void hf_parsed_graph_remove_groups(HfParsedGraph *parsed, const GArray *groups);
/* For readers: notes that only the first graph was read, if there were more. */
void hf_parsed_graph_note_graphs(HfParsedGraph *parsed, guint n_graphs);
/* For readers of formats in which files could imply the dependencies: warns if none is stated. */
void hf_parsed_graph_note_no_dependencies(HfParsedGraph *parsed);
/* Whether x and y are given, and could be a longitude and a latitude. */
gboolean hf_attributes_fit_globe(const HfAttributes *attributes);
/* For readers: takes the x and y of each vertex as its longitude and latitude. */
void hf_parsed_graph_take_degrees(HfParsedGraph *parsed);
