/* The attribute lists of DOT. */
#pragma once

#include "io/import/dot/dot-lexer.h"
#include "io/import/parsed-graph.h"

typedef enum { HF_DOT_OF_GRAPH, HF_DOT_OF_SUBGRAPH, HF_DOT_OF_NODE, HF_DOT_OF_EDGE } HfDotOwner;

/* In these three, zero stands for a file that does not say. */
typedef enum {
  HF_DOT_SHAPE_POINT = 1,
  HF_DOT_SHAPE_CIRCLE,
  HF_DOT_SHAPE_BOX,
  HF_DOT_SHAPE_OCTAGON,
  HF_DOT_SHAPE_OTHER,
} HfDotShape;
typedef enum { HF_DOT_STYLE_DASHED = 1, HF_DOT_STYLE_OTHER } HfDotStyle;
typedef enum {
  HF_DOT_FILL_CWL_PARAMETER = 1,
  HF_DOT_FILL_CWL_DEFAULT,
  HF_DOT_FILL_OTHER,
} HfDotFill;

/* How a node is drawn, as far as some tool means something by it. */
typedef struct {
  HfDotShape shape;
  HfDotStyle style;
  HfDotFill fill;
} HfDotLook;

/* Takes all that `newer` says. */
void hf_dot_look_update(HfDotLook *look, const HfDotLook *newer);

typedef struct {
  HfAttributes values;       /* of a node or an edge */
  HfDotLook look;            /* of a node */
  const char *clusters[2];   /* the subgraphs that an edge is drawn from and to, or NULL */
  gboolean upwards;          /* of the graph: rankdir=BT */
  gboolean holds_parameters; /* of a subgraph: it has cwltool's label for inputs or outputs */
} HfDotAttributes;

/* Refuses the current token. */
gboolean hf_dot_unexpected(const HfParsedGraph *parsed, const HfDotLexer *lexer, GError **error);

/* Reads NAME=VALUE. */
gboolean hf_dot_read_attribute(HfParsedGraph *parsed, HfDotLexer *lexer, HfDotOwner owner,
                               HfDotAttributes *attributes, GError **error);
/* Reads any number of lists in brackets. */
gboolean hf_dot_read_attributes(HfParsedGraph *parsed, HfDotLexer *lexer, HfDotOwner owner,
                                HfDotAttributes *attributes, GError **error);

/* Once all is read: puts the node's name in the place of \N in its label. */
void hf_dot_fill_in_name(HfParsedGraph *parsed, HfParsedVertex *vertex);
