/* Seeded shared risks and ageing for any replicated task. */
#pragma once

#include "model/model.h"

/* Each has a few nodes and links, most of them servers, and a rate like theirs. */
void add_random_risks(HfModel *model, guint seed, guint count);
/* Gives most of what can fail a shape, and some an age. Hazards over `time` keep their size. */
void add_random_ageing(HfModel *model, guint seed, double time);
