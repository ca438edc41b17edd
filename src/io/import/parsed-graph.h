/* A graph as it was read from a file, before it becomes part of a model. */
#pragma once

#include "io/import/attribute.h"
#include "io/import/notes.h"
#include "io/import/risk-attributes.h"
#include "model/element.h"

#include <gio/gio.h>

typedef enum {
  HF_CONTENT_ANY,
  HF_CONTENT_WORKFLOW,
  HF_CONTENT_NETWORK,
  HF_CONTENT_RISKS
} HfContent;

/* Tasks, nodes or risks. */
typedef struct {
  const char *name;
  guint line;
  gboolean declared; /* not only named by an edge */
  gboolean top;      /* the format says that no switch is above this one */
  /* The name in full of what a task runs, where its label may be shorter; and what it runs on, in a
   * run record. Either may be NULL. */
  const char *process, *tag;
  HfAttributes attributes;
} HfParsedVertex;

/* Dependencies or links. */
typedef struct {
  guint from, to; /* indices of vertices */
  guint line;
  guint attributes; /* for hf_parsed_graph_edge_attributes() */
} HfParsedEdge;

/* Members of a risk, as a row of a table names them. */
typedef struct {
  guint risk; /* the index of its vertex */
  guint line;
  const char *names; /* a list, or with `other_end` one end of a link */
  const char *other_end;
} HfParsedMembers;

typedef struct HfParsedGraph {
  char *file;   /* for messages */
  char *format; /* for people */
  const char *title;
  /* What was asked for; a reader that was asked for any says what it found. */
  HfContent content;
  gboolean either; /* the file can be read as the other content too */
  gboolean undirected;
  gboolean fits_canvas; /* its coordinates need no scaling */
  gboolean work_is_time;
  gboolean has_records; /* its tasks are the records of a run */
  double missing_work;  /* of a task without any, among others that have it */
  HfTimeUnit time_unit; /* of rates, speeds and work; HF_N_TIME_UNITS if the file does not say */
  double mission_time;
  GArray *vertices, *edges, *notes;
  GArray *members; /* HfParsedMembers, in a table of risks */
  HfRiskAttributes risk_attributes;
  /* Its vertices are the risks that the graph's own attributes describe, as in an export of ours.
   * NULL for none. */
  struct HfParsedGraph *stated_risks;
  GCancellable *cancellable;

  /* private */
  GArray *edge_attributes;
  GHashTable *indices;
  GStringChunk *strings;
  GPtrArray *unused;
  GError *bad_risk; /* the first fault in `stated_risks` */
} HfParsedGraph;

#define HF_NO_VERTEX G_MAXUINT

HfParsedGraph *hf_parsed_graph_new(const char *file, HfContent content, GCancellable *cancellable);
HfParsedGraph *hf_parsed_graph_ref(HfParsedGraph *parsed);
void hf_parsed_graph_unref(HfParsedGraph *parsed);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfParsedGraph, hf_parsed_graph_unref)

static inline HfParsedVertex *hf_parsed_graph_vertex(const HfParsedGraph *parsed, guint index)
{
  return &g_array_index(parsed->vertices, HfParsedVertex, index);
}

static inline HfParsedEdge *hf_parsed_graph_edge(const HfParsedGraph *parsed, guint index)
{
  return &g_array_index(parsed->edges, HfParsedEdge, index);
}

const HfAttributes *hf_parsed_graph_edge_attributes(const HfParsedGraph *parsed,
                                                    const HfParsedEdge *edge);

/* A copy that lives as long as `parsed`. */
const char *hf_parsed_graph_keep(HfParsedGraph *parsed, const char *text);

guint hf_parsed_graph_lookup(const HfParsedGraph *parsed, const char *name);
/* The vertex of that name, added if it is new. HF_NO_VERTEX with an error past a limit. */
guint hf_parsed_graph_mention(HfParsedGraph *parsed, const char *name, guint line, GError **error);
/* The same, but refuses a name that was declared before. */
guint hf_parsed_graph_declare(HfParsedGraph *parsed, const char *name, guint line, GError **error);
/* Refuses a vertex that only edges name. */
gboolean hf_parsed_graph_check_declared(const HfParsedGraph *parsed, GError **error);

/* `attributes` may be NULL. */
gboolean hf_parsed_graph_connect(HfParsedGraph *parsed, guint from, guint to, guint line,
                                 const HfAttributes *attributes, GError **error);
gboolean hf_parsed_graph_connect_names(HfParsedGraph *parsed, const char *from, const char *to,
                                       guint line, const HfAttributes *attributes, GError **error);
/* Refuse ahead of time what would pass a limit. */
gboolean hf_parsed_graph_room_for_vertices(const HfParsedGraph *parsed, double more, guint line,
                                           GError **error);
gboolean hf_parsed_graph_room_for_edges(const HfParsedGraph *parsed, double more, guint line,
                                        GError **error);
gboolean hf_parsed_graph_check_length(const HfParsedGraph *parsed, const char *text, guint limit,
                                      guint line, GError **error);
gboolean hf_parsed_graph_check_depth(const HfParsedGraph *parsed, guint depth, guint line,
                                     GError **error);

/* For each edge, whether an earlier one joins the same vertices. */
gboolean *hf_parsed_graph_find_parallel(const HfParsedGraph *parsed, gboolean undirected);
/* Keeps the first edge of each pair of vertices, and returns how many went. */
guint hf_parsed_graph_merge_parallel(HfParsedGraph *parsed);
/* Puts an edge into the risks of another too. */
void hf_parsed_graph_share_risks(HfParsedGraph *parsed, guint edge, guint other);
void hf_parsed_graph_divide_lengths(HfParsedGraph *parsed, double divisor);
/* Removes the marked vertices with their edges. Names can no longer be looked up. */
void hf_parsed_graph_remove(HfParsedGraph *parsed, const gboolean *marked);

/* Sets an attribute from the file's text. One that no model has is noted as left out. */
gboolean hf_parsed_graph_set(HfParsedGraph *parsed, HfAttributes *attributes, HfAttribute attribute,
                             const char *name, const char *text, guint line, GError **error);
/* Takes the title, the time unit, the mission time or "risk:ID:ATTRIBUTE", if `name` is that. */
void hf_parsed_graph_set_graph(HfParsedGraph *parsed, const char *name, const char *text);
/* Once all is read: fails if one of those was bad. */
gboolean hf_parsed_graph_check_stated_risks(const HfParsedGraph *parsed, GError **error);
void hf_parsed_graph_leave_out(HfParsedGraph *parsed, const char *name);
/* Once all is read: notes the names that were left out. */
void hf_parsed_graph_note_left_out(HfParsedGraph *parsed);
