/* A graph as a reader found it in a file, before it becomes part of a model. */
#pragma once

#include "io/import/attribute.h"
#include "io/import/notes.h"
#include "model/element.h"

#include <gio/gio.h>

typedef enum { HF_CONTENT_ANY, HF_CONTENT_WORKFLOW, HF_CONTENT_NETWORK } HfContent;

/* Tasks or nodes. */
typedef struct {
  const char *name;
  guint line;
  gboolean declared; /* not only named by an edge */
  gboolean top;      /* the format says that no switch is above this one */
  HfAttributes attributes;
} HfFoundVertex;

/* Dependencies or links. */
typedef struct {
  guint from, to; /* indices of vertices */
  guint line;
  guint attributes; /* for hf_found_edge_attributes() */
} HfFoundEdge;

typedef struct {
  char *file;   /* for messages */
  char *format; /* for people */
  const char *title;
  /* What was asked for; a reader that was asked for any says what it found. */
  HfContent content;
  gboolean either; /* the file can be read as the other content too */
  gboolean undirected;
  gboolean fits_canvas; /* its coordinates need no scaling */
  gboolean work_is_time;
  double missing_work;  /* of a task without any, among others that have it */
  HfTimeUnit time_unit; /* of rates, speeds and work; HF_N_TIME_UNITS if the file does not say */
  double mission_time;
  GArray *vertices, *edges, *notes;
  GCancellable *cancellable;

  /* private */
  GArray *edge_attributes;
  GHashTable *indices;
  GStringChunk *strings;
  GPtrArray *unused;
} HfFound;

#define HF_NO_VERTEX G_MAXUINT

HfFound *hf_found_new(const char *file, HfContent content, GCancellable *cancellable);
HfFound *hf_found_ref(HfFound *found);
void hf_found_unref(HfFound *found);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfFound, hf_found_unref)

static inline HfFoundVertex *hf_found_vertex(const HfFound *found, guint index)
{
  return &g_array_index(found->vertices, HfFoundVertex, index);
}

static inline HfFoundEdge *hf_found_edge(const HfFound *found, guint index)
{
  return &g_array_index(found->edges, HfFoundEdge, index);
}

const HfAttributes *hf_found_edge_attributes(const HfFound *found, const HfFoundEdge *edge);

/* A copy that lives as long as `found`. */
const char *hf_found_keep(HfFound *found, const char *text);

guint hf_found_lookup(const HfFound *found, const char *name);
/* The vertex of that name, added if it is new. HF_NO_VERTEX with an error past a limit. */
guint hf_found_mention(HfFound *found, const char *name, guint line, GError **error);
/* The same, but refuses a name that was declared before. */
guint hf_found_declare(HfFound *found, const char *name, guint line, GError **error);
/* Refuses a vertex that only edges name. */
gboolean hf_found_check_declared(const HfFound *found, GError **error);

/* `attributes` may be NULL. */
gboolean hf_found_connect(HfFound *found, guint from, guint to, guint line,
                          const HfAttributes *attributes, GError **error);
gboolean hf_found_connect_names(HfFound *found, const char *from, const char *to, guint line,
                                const HfAttributes *attributes, GError **error);
/* Refuse ahead of time what would pass a limit. */
gboolean hf_found_room_for_vertices(const HfFound *found, double more, guint line, GError **error);
gboolean hf_found_room_for_edges(const HfFound *found, double more, guint line, GError **error);
gboolean hf_found_check_depth(const HfFound *found, guint depth, guint line, GError **error);

/* For each edge, whether an earlier one joins the same vertices. */
gboolean *hf_found_find_parallel(const HfFound *found, gboolean undirected);
/* Keeps the first edge of each pair of vertices, and returns how many went. */
guint hf_found_merge_parallel(HfFound *found);
/* Removes the marked vertices with their edges. Names can no longer be looked up. */
void hf_found_remove(HfFound *found, const gboolean *marked);

/* Sets an attribute from the file's text. One that no model has is noted as left out. */
gboolean hf_found_set(HfFound *found, HfAttributes *attributes, HfAttribute attribute,
                      const char *name, const char *text, guint line, GError **error);
/* Takes the title, time unit or mission time, if `name` is one of those. */
void hf_found_set_graph(HfFound *found, const char *name, const char *text);
void hf_found_leave_out(HfFound *found, const char *name);
/* Once all is read: notes the names that were left out. */
void hf_found_note_left_out(HfFound *found);
