/* The attribute lists of DOT, and what the tools that write it mean by them. */
#pragma once

#include "io/import/dot/dot-lexer.h"
#include "io/import/parsed-graph.h"

typedef enum { HF_DOT_OF_GRAPH, HF_DOT_OF_SUBGRAPH, HF_DOT_OF_NODE, HF_DOT_OF_EDGE } HfDotOwner;

/* Refuses the current token. */
gboolean hf_dot_unexpected(const HfParsedGraph *parsed, const HfDotLexer *lexer, GError **error);

/* Reads NAME=VALUE. Those of graphs leave `attributes` alone. */
gboolean hf_dot_read_attribute(HfParsedGraph *parsed, HfDotLexer *lexer, HfDotOwner owner,
                               HfAttributes *attributes, GError **error);
/* Reads any number of lists in brackets. */
gboolean hf_dot_read_attributes(HfParsedGraph *parsed, HfDotLexer *lexer, HfDotOwner owner,
                                HfAttributes *attributes, GError **error);

/* Once all is read: applies the conventions of Snakemake, Nextflow and SimGrid. */
gboolean hf_dot_interpret(HfParsedGraph *parsed, const char *graph_name, GError **error);
