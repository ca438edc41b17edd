/* Risks in the frontier table: each is decided just before its first member, and is forgotten with
 * its last. */
#pragma once

#include "engine/program/passage.h"

/* For a passage that has its steps and its shape, and nothing else yet. The states are free from
 * `first_bit` on. Returns FALSE if they would grow too long. */
gboolean hf_passage_add_risks(HfPassage *passage, const HfRiskIndex *risks, guint first_bit);
