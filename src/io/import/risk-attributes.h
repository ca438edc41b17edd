/* The attributes of nodes and links whose values name shared risks, such as "srlg" or "zone". Only
 * the values of those that are chosen are kept, each attribute in a slot of HfAttributes. */
#pragma once

#include "io/import/attribute.h"

/* A choice is NULL for the attributes that can mean nothing but a shared risk, or one of these two,
 * or further names between commas. */
#define HF_RISKS_BY_NONE "none"
#define HF_RISKS_BY_ALL "all" /* the likely ones too */

/* Folded names that often stand for a shared risk. */
#define HF_LIKELY_RISK_NAMES                                                                       \
  "zone availabilityzone az topologykubernetesiozone region topologykubernetesioregion rack "      \
  "rackid rackname cabinet chassis site datacenter datacentre building room power powerfeed feed " \
  "pdu duct conduit trench faultdomain failuredomain risk risks riskgroup riskgroups standort "    \
  "rechenzentrum brandabschnitt trasse risiko"

typedef struct {
  GPtrArray *chosen; /* the name of each slot, as the file spells it */
  GPtrArray *likely; /* not chosen, but with names such as "zone" */
  GPtrArray *others; /* the first few of the rest, which no model has a place for */

  /* private */
  gboolean none, all, too_many;
  GStrv named, folded;
  GHashTable *slots; /* by name; from 1, and 0 for none */
  GPtrArray *values;
} HfRiskAttributes;

void hf_risk_attributes_init(HfRiskAttributes *self);
void hf_risk_attributes_clear(HfRiskAttributes *self);
/* Before anything is read. */
void hf_risk_attributes_choose(HfRiskAttributes *self, const char *choice);

/* The slot for the values of this name, or HF_NO_INDEX. `meaning` is what else it stands for. */
guint hf_risk_attributes_find(HfRiskAttributes *self, const char *name, HfAttribute meaning);
/* Whether a folded name is a likely or a chosen one. */
gboolean hf_risk_attributes_know(const HfRiskAttributes *self, const char *folded);
/* Adds a copy of the text to the values that the slot has. */
void hf_risk_attributes_add(HfRiskAttributes *self, HfAttributes *attributes, guint slot,
                            const char *text);
/* Once all is read: fails if one that was named is missing, or if too many were chosen. */
gboolean hf_risk_attributes_check(const HfRiskAttributes *self, const char *file, GError **error);

/* Whether the attribute can mean nothing but shared risks, so that a value may list several. */
gboolean hf_risk_attribute_is_list(const char *name);
/* The names in such a value. Spaces part them only if there is no comma or the like, and every word
 * has a digit. */
GPtrArray *hf_risk_list_split(const char *text);
