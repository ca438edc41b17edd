/* What the lengths of a network's links and the positions of its nodes tell of each other. */
#pragma once

#include "io/import/parsed-graph.h"

/* Takes x and y as degrees, or lengths as metres, where most links fit the great circle then. */
void hf_network_settle_geography(HfParsedGraph *parsed);
