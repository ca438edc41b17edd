#include "io/import/attribute.h"

#include <string.h>

static const struct {
  HfAttribute attribute;
  gboolean on_vertices, on_edges;
  const char *names;
} known[] = {
    {HF_ATTRIBUTE_WORK, TRUE, FALSE, "work workload arbeit aufwand"},
    {HF_ATTRIBUTE_RUNTIME, TRUE, FALSE,
     "runtime duration executiontime exectime processingtime runningtime walltime time dauer "
     "laufzeit"},
    {HF_ATTRIBUTE_SIZE, TRUE, FALSE, "size flop flops"},
    {HF_ATTRIBUTE_WEIGHT, TRUE, FALSE, "weight effort cost"},
    {HF_ATTRIBUTE_FAILURE_RATE, TRUE, TRUE, "failurerate ausfallrate"},
    {HF_ATTRIBUTE_MTBF, TRUE, TRUE, "mtbf mttf"},
    {HF_ATTRIBUTE_FIT, TRUE, TRUE, "fit fits fitrate failureratefit failuresintime"},
    {HF_ATTRIBUTE_SCALE, TRUE, TRUE, "weibullscale weibulleta characteristiclife"},
    {HF_ATTRIBUTE_RELIABILITY, TRUE, TRUE, "reliability zuverlässigkeit"},
    {HF_ATTRIBUTE_FAILURE_PROBABILITY, TRUE, TRUE,
     "failureprobability failureprob failprob probabilityoffailure pfail pfailure unreliability "
     "ausfallwahrscheinlichkeit"},
    {HF_ATTRIBUTE_TRANSFER_TIME, FALSE, TRUE, "transfertime"},
    {HF_ATTRIBUTE_TRANSFER_FAILURE, FALSE, TRUE, "transferfailure"},
    {HF_ATTRIBUTE_SPEED, TRUE, FALSE, "speed"},
    {HF_ATTRIBUTE_CORES, TRUE, FALSE, "cores"},
    {HF_ATTRIBUTE_UTILIZATION, TRUE, FALSE, "utilization utilisation"},
    {HF_ATTRIBUTE_X, TRUE, FALSE, "x"},
    {HF_ATTRIBUTE_Y, TRUE, FALSE, "y"},
    {HF_ATTRIBUTE_LONGITUDE, TRUE, FALSE, "longitude lon lng long"},
    {HF_ATTRIBUTE_LATITUDE, TRUE, FALSE, "latitude lat"},
    {HF_ATTRIBUTE_LENGTH, FALSE, TRUE, "length lengthkm dist distance distancekm km länge"},
    {HF_ATTRIBUTE_SHAPE, TRUE, TRUE, "weibullshape weibullbeta shape shapeparameter formparameter"},
    {HF_ATTRIBUTE_AGE, TRUE, TRUE, "age alter"},
    {HF_ATTRIBUTE_LABEL, TRUE, TRUE, "label"},
    {HF_ATTRIBUTE_NAME, TRUE, TRUE, "name linklabel"},
    {HF_ATTRIBUTE_ID, TRUE, TRUE, "id"},
    {HF_ATTRIBUTE_ROLE, TRUE, FALSE, "role type devicetype nodetype kind function"},
    {HF_ATTRIBUTE_JUNCTION, TRUE, FALSE, "hyperedge"},
};

char *hf_name_caseless(const char *name)
{
  /* The time to normalize can grow with the square of the length. */
  if (g_str_is_ascii(name) || strlen(name) > HF_IMPORT_MAX_NAME)
    return g_ascii_strdown(name, -1);

  g_autofree char *plain = g_utf8_normalize(name, -1, G_NORMALIZE_NFKC);
  return g_utf8_casefold(plain, -1);
}

char *hf_name_fold(const char *name)
{
  g_autofree char *plain =
      g_str_is_ascii(name) ? NULL : g_utf8_normalize(name, -1, G_NORMALIZE_NFKC);
  GString *folded = g_string_new(NULL);

  for (name = plain ? plain : name; *name; name = g_utf8_next_char(name))
    if (g_unichar_isalnum(g_utf8_get_char(name)))
      g_string_append_unichar(folded, g_unichar_tolower(g_utf8_get_char(name)));
  return g_string_free(folded, FALSE);
}

guint hf_name_rank(const char *folded, const char *list)
{
  gsize length = strlen(folded);

  for (guint rank = 1; *list; rank++) {
    gsize word = strcspn(list, " ");
    if (word == length && memcmp(list, folded, length) == 0)
      return rank;
    list += word + (list[word] == ' ');
  }
  return 0;
}

HfAttribute hf_attribute_find(const char *name, gboolean of_edge)
{
  g_autofree char *folded = hf_name_fold(name);

  for (guint i = 0; i < G_N_ELEMENTS(known); i++)
    if ((of_edge ? known[i].on_edges : known[i].on_vertices) &&
        hf_name_rank(folded, known[i].names))
      return known[i].attribute;
  return HF_ATTRIBUTE_UNKNOWN;
}

char *hf_work_names(void)
{
  return g_strjoin(" ", known[0].names, known[1].names, known[2].names, known[3].names, NULL);
}

gboolean hf_attribute_is_vital(HfAttribute attribute)
{
  return attribute == HF_ATTRIBUTE_WORK ||
         (attribute >= HF_ATTRIBUTE_FAILURE_RATE && attribute <= HF_ATTRIBUTE_TRANSFER_FAILURE);
}

HfDimension hf_attribute_dimension(HfAttribute attribute)
{
  switch (attribute) {
  case HF_ATTRIBUTE_WORK:
  case HF_ATTRIBUTE_RUNTIME:
  case HF_ATTRIBUTE_WEIGHT:
  case HF_ATTRIBUTE_MTBF:
  case HF_ATTRIBUTE_SCALE:
  case HF_ATTRIBUTE_AGE:
  case HF_ATTRIBUTE_TRANSFER_TIME:
    return HF_DIMENSION_TIME;
  case HF_ATTRIBUTE_FAILURE_RATE:
    return HF_DIMENSION_RATE;
  case HF_ATTRIBUTE_LENGTH:
    return HF_DIMENSION_LENGTH;
  case HF_ATTRIBUTE_RELIABILITY:
  case HF_ATTRIBUTE_FAILURE_PROBABILITY:
  case HF_ATTRIBUTE_TRANSFER_FAILURE:
  case HF_ATTRIBUTE_UTILIZATION:
    return HF_DIMENSION_NONE;
  default:
    return HF_DIMENSION_SPEED; /* which is only ever a bare number */
  }
}

gboolean hf_role_find(const char *name, HfRole *role)
{
  static const char *const names[] = {
      [HF_ROLE_CONTROL] = "control controlnode",
      [HF_ROLE_SWITCH] = "switch router hub tor spine superspine oobswitch",
      [HF_ROLE_SERVER] = "server host compute worker oobserver",
  };
  g_autofree char *folded = hf_name_fold(name);

  for (guint i = 0; i < G_N_ELEMENTS(names); i++) {
    if (hf_name_rank(folded, names[i])) {
      *role = i;
      return TRUE;
    }
  }
  return FALSE;
}

gboolean hf_role_is_leaf(const char *name)
{
  g_autofree char *folded = hf_name_fold(name);

  return hf_name_rank(folded, "leaf borderleaf exit internet") > 0;
}

void hf_attributes_set_number(HfAttributes *attributes, HfAttribute attribute, double value)
{
  attributes->numbers[attribute] = value;
  attributes->given |= 1U << attribute;
}

void hf_attributes_set_role(HfAttributes *attributes, HfRole role)
{
  attributes->role = role;
  attributes->given |= 1U << HF_ATTRIBUTE_ROLE;
}

void hf_attributes_set_label(HfAttributes *attributes, const char *label)
{
  attributes->label = label;
  attributes->given |= 1U << HF_ATTRIBUTE_LABEL;
}

void hf_attributes_update(HfAttributes *attributes, const HfAttributes *newer)
{
  for (guint i = 0; i < HF_N_NUMERIC_ATTRIBUTES; i++)
    if (hf_attributes_have(newer, i))
      attributes->numbers[i] = newer->numbers[i];
  if (hf_attributes_have(newer, HF_ATTRIBUTE_LABEL) ||
      (newer->label && !hf_attributes_have(attributes, HF_ATTRIBUTE_LABEL)))
    attributes->label = newer->label;
  if (newer->id)
    attributes->id = newer->id;
  if (hf_attributes_have(newer, HF_ATTRIBUTE_ROLE))
    attributes->role = newer->role;
  for (guint i = 0; i < HF_IMPORT_MAX_RISK_ATTRIBUTES; i++)
    if (newer->risks[i])
      attributes->risks[i] = newer->risks[i];
  if (hf_attributes_have(newer, HF_ATTRIBUTE_AGE))
    attributes->given &= ~(1U << HF_ATTRIBUTE_AGE_IN_SECONDS);
  attributes->given |= newer->given;
}
