#include "io/import/networks/hostlist.h"

#include "io/import/limits.h"
#include "io/import/notes.h"
#include "model/error.h"

#include <glib/gi18n.h>
#include <string.h>

typedef struct {
  guint64 low, high;
  int width; /* leading zeros are kept */
} Range;

/* Text, and the ranges in the brackets after it, if any. */
typedef struct {
  const char *text;
  gsize length;
  guint first_range, n_ranges;
  gboolean ends_name;
  guint range; /* with `value`, where the expansion stands */
  guint64 value;
} HostlistPart;

static gboolean parse_number(const char **at, guint64 *number, int *width)
{
  *at += strspn(*at, " ");
  *width = strspn(*at, "0123456789");
  *number = g_ascii_strtoull(*at, NULL, 10);
  *at += *width;
  *at += strspn(*at, " ");
  return *width > 0 && *width < 19;
}

/* Parses from [ to ], and adds up the numbers there. */
static gboolean parse_ranges(const char **at, GArray *ranges, double *count)
{
  do {
    Range range;
    int width;
    (*at)++;
    if (!parse_number(at, &range.low, &range.width))
      return FALSE;
    range.high = range.low;
    if (**at == '-') {
      (*at)++;
      if (!parse_number(at, &range.high, &width) || range.high < range.low)
        return FALSE;
    }
    *count += range.high - range.low + 1;
    g_array_append_val(ranges, range);
  } while (**at == ',');
  return *(*at)++ == ']';
}

static gboolean parse(const char *list, GArray *parts, GArray *ranges, guint limit, GError **error)
{
  double total = 0;

  for (const char *at = list + strspn(list, ", \t"); *at; at += strspn(at, ", \t")) {
    double names = 1;
    gsize length = 0;
    for (gboolean ended = FALSE; !ended;) {
      HostlistPart part = {.text = at, .length = strcspn(at, "[], \t"), .first_range = ranges->len};
      double count = 0;
      at += part.length;
      if (*at == ']' || (*at == '[' && !parse_ranges(&at, ranges, &count)))
        return hf_fail(error, HF_ERROR_INVALID,
                       _("“%s” has a bad host range; write one as in node[1-4,7]"),
                       hf_excerpt(list).text);
      part.n_ranges = ranges->len - part.first_range;
      part.ends_name = ended = !*at || strchr(", \t", *at);
      names *= MAX(count, 1);
      length += part.length + (part.n_ranges > 0);
      if (length > HF_IMPORT_MAX_NAME)
        return hf_fail(error, HF_ERROR_INVALID, _("“%s” is too long: the limit is %u bytes"),
                       hf_excerpt(list).text, HF_IMPORT_MAX_NAME);
      g_array_append_val(parts, part);
    }
    total += names;
    if (total > limit)
      return hf_fail(error, HF_ERROR_TOO_LARGE,
                     _("the host range “%s” has too many names: the limit is %u"),
                     hf_excerpt(list).text, limit);
  }
  return TRUE;
}

/* Steps a part on as the wheel of an odometer; FALSE when it has come round. */
static gboolean advance(HostlistPart *part, const Range *ranges)
{
  if (!part->n_ranges)
    return FALSE;
  ranges += part->first_range;
  if (ranges[part->range].low + part->value < ranges[part->range].high) {
    part->value++;
    return TRUE;
  }
  part->value = 0;
  part->range = (part->range + 1) % part->n_ranges;
  return part->range > 0;
}

static char *spell(const HostlistPart *parts, guint n_parts, const Range *ranges)
{
  GString *name = g_string_sized_new(16);

  for (const HostlistPart *part = parts; part < parts + n_parts; part++) {
    g_string_append_len(name, part->text, part->length);
    if (part->n_ranges) {
      const Range *range = &ranges[part->first_range + part->range];
      g_string_append_printf(name, "%0*" G_GUINT64_FORMAT, range->width, range->low + part->value);
    }
  }
  return g_string_free(name, FALSE);
}

GPtrArray *hf_hostlist_expand(const char *list, guint limit, GError **error)
{
  g_autoptr(GArray) part_array = g_array_new(FALSE, FALSE, sizeof(HostlistPart));
  g_autoptr(GArray) range_array = g_array_sized_new(FALSE, FALSE, sizeof(Range), 1);

  if (!parse(list, part_array, range_array, limit, error))
    return NULL;

  GPtrArray *names = g_ptr_array_new_with_free_func(g_free);
  const Range *ranges = &g_array_index(range_array, Range, 0);
  for (guint first = 0, n_parts; first < part_array->len; first += n_parts) {
    HostlistPart *parts = &g_array_index(part_array, HostlistPart, first);
    for (n_parts = 1; !parts[n_parts - 1].ends_name;)
      n_parts++;
    for (guint wheel = n_parts; wheel > 0;) {
      g_ptr_array_add(names, spell(parts, n_parts, ranges));
      for (wheel = n_parts; wheel > 0 && !advance(&parts[wheel - 1], ranges);)
        wheel--;
    }
  }
  return names;
}
