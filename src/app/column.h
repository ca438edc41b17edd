/* A value of an element as editable text: what a table's column and an inspector's row show. */
#pragma once

#include "model/rates.h"
#include "model/schema.h"

typedef struct HfColumn HfColumn;

struct HfColumn {
  const char *label; /* marked for translation */
  /* Empty for none. */
  char *(*unit)(const HfColumn *column, const HfModel *model, const HfElement *element);
  /* NULL where the element has no such value. */
  char *(*text)(const HfColumn *column, const HfModel *model, const HfElement *element);
  /* NULL for a column that is only read. */
  gboolean (*set)(const HfColumn *column, HfModel *model, HfKey key, const char *text,
                  GError **error);
  gboolean is_number;
  const HfProperty *property; /* stands for the property of this name in each element's tag */
  guint variant;              /* for the functions' own use, such as an HfRateForm */
};

HfColumn hf_column_for(const HfProperty *property);
/* A risk’s members, by their labels where those are plain. */
HfColumn hf_column_for_members(void);
/* The failure rate in one of its forms. */
HfColumn hf_column_for_rate(HfRateForm form);
/* The element's name and its type, both only read. */
HfColumn hf_column_for_name(void);
HfColumn hf_column_for_type(void);

/* What an element is, such as "Server" or "Link"; translated. */
const char *hf_element_type_label(const HfModel *model, const HfElement *element);
/* Its label or id, or "A → B" for one that joins two others; NULL if it has no name. */
char *hf_element_display_name(const HfModel *model, const HfElement *element);
