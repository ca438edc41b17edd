/* The tables of tags and properties, which drive reading, writing, the inspector, the tables,
 * --set and sweeps. A new attribute is a member in element.h and a row in schema.c. */
#pragma once

#include "model/model.h"

typedef enum {
  HF_VALUE_ID,
  HF_VALUE_TEXT,
  HF_VALUE_NUMBER,
  HF_VALUE_CHOICE,
  HF_VALUE_REFERENCE,  /* HfKey of an element with a tag in `refers_to`, written as its id */
  HF_VALUE_TARGET,     /* HfKey of any element, written as in model/target.h */
  HF_VALUE_REFERENCES, /* HfKeyList */
  HF_VALUE_NUMBERS,    /* HfNumberList */
} HfValueType;

typedef enum {
  HF_DIMENSION_NONE,
  HF_DIMENSION_TIME,
  HF_DIMENSION_LOG_TIME,
  HF_DIMENSION_RATE,
  HF_DIMENSION_SPEED,
  HF_DIMENSION_WORK,
  HF_DIMENSION_LENGTH, /* in km */
  HF_DIMENSION_CURVE,  /* a rate, except under the dependence: see hf_property_dimension() */
} HfDimension;

typedef enum {
  HF_PROPERTY_REQUIRED = 1 << 0,
  HF_PROPERTY_WHOLE = 1 << 1,
  HF_PROPERTY_ABOVE_MIN = 1 << 2,    /* the minimum itself is out of range */
  HF_PROPERTY_SERVERS_ONLY = 1 << 3, /* among nodes */
  HF_PROPERTY_COSMETIC = 1 << 4,     /* no result depends on it */
  HF_PROPERTY_POSITION = 1 << 5,
  HF_PROPERTY_VERSION_2 = 1 << 6, /* a file that gives it has version 2 of the format */
  HF_PROPERTY_IF_GIVEN = 1 << 7,  /* the window shows it only where it has a value */
  HF_PROPERTY_AGEING = 1 << 8,    /* it makes a failure rate change with time */
} HfPropertyFlags;

typedef struct {
  const char *name; /* in files; NULL ends a list */
  const char *label;
} HfChoice;

/* Labels and hints are marked for translation: pass them through _(). */
typedef struct {
  const char *name;
  const char *label;
  const char *hint;
  HfValueType type;
  guint offset;
  guint kinds; /* a bit for each HfKind, or 0 for all that have the tag */
  HfPropertyFlags flags;
  HfDimension dimension;
  HfTagSet refers_to;
  double min, max;
  double initial; /* the default, or what a new element starts with when it is required */
  const HfChoice *choices;
  const char *excludes; /* the name of a property that may not be given together with this one */
} HfProperty;

typedef struct {
  const char *name;
  const char *label;
  const char *id_prefix; /* for new ids; NULL for tags without one */
  guint size;
  guint kinds;
  HfTagSet parents;
  gboolean single;    /* every model of its kinds has exactly one */
  gboolean version_2; /* a file that has one has version 2 of the format */
  const HfProperty *properties;
  guint n_properties;
} HfTagInfo;

const HfTagInfo *hf_tag_info(HfTag tag);
/* HF_TAG_NONE if there is none of that name. */
HfTag hf_tag_find(const char *name);
gboolean hf_tag_in_kind(HfTag tag, HfKind kind);
gboolean hf_tag_allows_parent(HfTag tag, HfTag parent);

const HfProperty *hf_property_find(HfTag tag, const char *name);
gboolean hf_kind_has_property(HfKind kind, HfTag tag, const char *name);
/* Whether an element has the property in a model of this kind. `element` may be NULL. */
gboolean hf_property_applies(const HfProperty *property, HfKind kind, const HfElement *element);
