/* Numbers as text. */
#pragma once

#include <glib.h>

/* Which decimal mark a source is known to use. Both marks are always read; this settles only
 * "1,234" and "1.234". */
typedef enum {
  HF_DECIMAL_POINT, /* "1.234" is a fraction and "1,234" is refused as ambiguous */
  HF_DECIMAL_COMMA, /* the other way round */
} HfDecimalMark;

HfDecimalMark hf_locale_decimal_mark(void);

/* Reads a finite number such as "1e-5", "0,5", "0.5" or "1/3", with white space around it. */
gboolean hf_number_parse(const char *text, HfDecimalMark mark, double *value, GError **error);
/* The same, or a percentage: "99.9%" is 0.999. */
gboolean hf_number_parse_share(const char *text, HfDecimalMark mark, double *value, GError **error);
/* These also refuse what is out of range. On failure they leave `*value` alone. */
gboolean hf_number_parse_between(const char *text, HfDecimalMark mark, double min, double max,
                                 double *value, GError **error);
gboolean hf_number_parse_whole(const char *text, HfDecimalMark mark, guint64 min, guint64 max,
                               guint64 *value, GError **error);

/* Orders two double, for sorting. */
int hf_number_compare(gconstpointer a, gconstpointer b);

/* Rounds away the last digits of a value such as 0.30000000000000004. */
double hf_number_trim(double value);

typedef struct {
  char text[48];
} HfNumberText;

/* The shortest text that reads back as the same number, the same in every locale. */
HfNumberText hf_number_exact(double value);
/* For people: rounded to `digits` significant digits, with the locale's decimal mark, an exponent
 * without padding ("2.4e-8"), "∞" for infinity and "–" for NAN. */
HfNumberText hf_number_rounded(double value, int digits);
