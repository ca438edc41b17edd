/* Finding the best strategy of a replicated task (Tao, Qiu and Sun 2021, section IV). Its decisions
 * are copies: a task and a server each, by task and then fastest first. */
#pragma once

#include "engine/optimize/search.h"

extern const HfSearchOps hf_placement_ops;

/* The id that an optimum gets as a strategy. */
#define HF_OPTIMIZED_ID "optimized"

/* Adds the copies to the model, or a later snapshot of it, as the strategy HF_OPTIMIZED_ID with a
 * number on a clash. With `replace`, a strategy of that id gives up its copies instead. HF_NO_KEY
 * if a task or server is gone. */
HfKey hf_placement_apply(const GArray *copies, HfModel *model, gboolean replace, GError **error);
