#include "engine/options.h"

#include <glib/gi18n.h>
#include <math.h>

#include "engine/describe.h"
#include "model/error.h"
#include "model/labels.h"
#include "model/quantity.h"
#include "model/what-if.h"

#define MEMBER(Type) G_STRUCT_MEMBER(Type, options, option->offset)
#define ANALYSES (HF_FOR_ANALYZE | HF_FOR_FIGURES)
#define EVERYWHERE (ANALYSES | HF_FOR_OPTIMIZE)

/* clang-format off */
#define ROW(member, name_, type_, uses_, argument_) \
  .name = (name_), .type = HF_OPTION_##type_, .offset = offsetof(HfOptions, member), \
  .size = G_SIZEOF_MEMBER(HfOptions, member), .uses = (uses_), .argument = (argument_)
#define RANGE(min_, max_, initial_) .min = (min_), .max = (max_), .initial = (initial_)

const HfOption hf_option_table[] = {
  {ROW(importance, "importance", FLAG, HF_FOR_ANALYZE, NULL),
   .help = N_("Rank the elements by the unreliability that they cause")},
  {ROW(realized_path, "realized-path", FLAG, HF_FOR_ANALYZE, NULL),
   .help = N_("Also follow one path of a server’s Markov dependence")},
  {ROW(strategy, "strategy", ELEMENT, ANALYSES, "ID"), .refers_to = HF_TAG_BIT(HF_TAG_STRATEGY),
   .help = N_("The strategy to analyze (the first)")},
  {ROW(method, "method", METHOD, ANALYSES, "NAME"), .initial = HF_METHOD_AUTO,
   .help = N_("auto, exact, bounds, simulate or paper (auto)")},
  {ROW(time_limit, "time-limit", SECONDS, EVERYWHERE, "SECONDS"), RANGE(0, INFINITY, NAN),
   .help = N_("How long it may take (10; none for exact, paper or --samples)"),
   .optimize_help = N_("How long it may take (10; none for exhaustive or with --restarts)"),
   .label = N_("_Time limit (s)"), .placeholder = N_("10, or none if forced"),
   .rule = N_("The time limit is a number of seconds, 0 or more.")},
  {ROW(samples, "samples", WHOLE, ANALYSES, "N"), RANGE(1, 0x1p48, 0),
   .help = N_("How many runs to simulate (until the intervals are narrow)"),
   .label = N_("Simulated _runs"), .placeholder = N_("Until within 1%"),
   .rule = N_("The number of runs is a whole number, 1 or more.")},
  {ROW(seed, "seed", WHOLE, EVERYWHERE, "N"), RANGE(0, INFINITY, 1),
   .help = N_("The seed of the random numbers (1)"),
   .label = N_("_Seed"), .placeholder = N_("1"),
   .rule = N_("The seed is a whole number, 0 or more.")},
  {ROW(threads, "threads", WHOLE, EVERYWHERE, "N"), RANGE(1, 1024, 0),
   .help = N_("How many threads to use (all)")},
  {ROW(memory_cap, "memory", MEBIBYTES, ANALYSES, "MIB"), RANGE(1, G_MAXSIZE >> 20, 1024),
   .help = N_("The memory that tables may take (1024)")},
  {ROW(k, "k", WHOLE, ANALYSES, "N"), RANGE(0, G_MAXINT, -1), .kinds = 1U << HF_KIND_SCHEDULE,
   .help = N_("Events in the paper’s recursion on schedules (all)"),
   .label = N_("_Events (k)"), .placeholder = N_("All"),
   .rule = N_("The number of events is a whole number, 0 or more.")},
  {ROW(at, "at", TIMES, ANALYSES, "T,T,..."), RANGE(0, INFINITY, 0),
   .count_offset = offsetof(HfOptions, n_at),
   .help = N_("Times at which to give survival or reliability")},
  {ROW(cut_sets, "cut-sets", WHOLE, ANALYSES, "N"), RANGE(1, 100000, 0),
   .help = N_("List the N likeliest minimal cut sets"),
   .kinds = 1U << HF_KIND_REPLICATED | 1U << HF_KIND_SCHEDULE | 1U << HF_KIND_PROGRAM,
   .label = N_("_Cut sets"), .placeholder = N_("100"),
   .rule = N_("The number of cut sets is a whole number from 1 to 100,000.")},
  {ROW(cut_order, "cut-order", WHOLE, ANALYSES, "N"), RANGE(1, 100000, 0),
   .help = N_("List only cut sets of at most N members (any)")},
  {ROW(down, "down", ELEMENTS, HF_FOR_ANALYZE, "ID,ID,..."), .refers_to = HF_TAKEN_DOWN,
   .count_offset = offsetof(HfOptions, n_down),
   .help = N_("What if these elements or risks are down from the start?")},
};
/* clang-format on */

const guint hf_n_options = G_N_ELEMENTS(hf_option_table);

static void set_integer(const HfOption *option, HfOptions *options, guint64 value)
{
  if (option->type == HF_OPTION_MEBIBYTES)
    value <<= 20;
  if (option->size == sizeof(guint64))
    MEMBER(guint64) = value;
  else
    MEMBER(guint32) = (guint32)value;
}

static void set_numbers(const HfOption *option, HfOptions *options, const double *numbers, guint n)
{
  MEMBER(const double *) = numbers;
  G_STRUCT_MEMBER(guint, options, option->count_offset) = n;
}

static void set_keys(const HfOption *option, HfOptions *options, const HfKey *keys, guint n)
{
  MEMBER(const HfKey *) = keys;
  G_STRUCT_MEMBER(guint, options, option->count_offset) = n;
}

void hf_option_reset(const HfOption *option, HfOptions *options)
{
  if (option->type == HF_OPTION_SECONDS)
    MEMBER(double) = option->initial;
  else if (option->type == HF_OPTION_TIMES)
    set_numbers(option, options, NULL, 0);
  else if (option->type == HF_OPTION_ELEMENTS)
    set_keys(option, options, NULL, 0);
  else
    set_integer(option, options, (guint64)(gint64)option->initial);
}

HfOptions hf_options_default(void)
{
  HfOptions options = {0};
  for (guint i = 0; i < hf_n_options; i++)
    hf_option_reset(&hf_option_table[i], &options);
  return options;
}

gboolean hf_options_agree(const HfOptions *a, const HfOptions *b)
{
  for (const HfOption *option = hf_option_table; option < hf_option_table + hf_n_options; option++)
    if (memcmp((const char *)a + option->offset, (const char *)b + option->offset, option->size) !=
        0)
      return FALSE;
  return TRUE;
}

static gboolean parse_method(const char *text, HfMethod *method, GError **error)
{
  if (hf_method_find(text, method))
    return TRUE;
  g_autoptr(GString) names = g_string_new(NULL);
  for (HfMethod other = 0; other < HF_N_METHODS; other++)
    g_string_append_printf(names, "%s%s", other ? ", " : "", hf_method_info(other)->name);
  return hf_fail(error, HF_ERROR_INVALID, _("“%s” is not one of %s"), text, names->str);
}

static gboolean parse_element(const HfModel *model, HfTag tag, const char *name, HfKey *key,
                              GError **error)
{
  if (!hf_label_exists(model, tag, name))
    /* Translators: first a tag as files spell it, such as "strategy", and then an id. */
    return hf_fail(error, HF_ERROR_INVALID, _("there is no %s “%s”; “info” lists them"),
                   hf_tag_info(tag)->name, name);
  const HfKey found = hf_label_find(model, tag, name, error);
  *key = found ? found : *key;
  return found != HF_NO_KEY;
}

static gboolean parse_elements(const HfOption *option, const char *text, const HfModel *model,
                               GPtrArray *lists, HfOptions *options, GError **error)
{
  g_autoptr(GArray) keys = hf_label_find_all(model, option->refers_to, text, error);
  if (!keys)
    return FALSE;
  if (keys->len == 0)
    return hf_fail(error, HF_ERROR_INVALID, _("--%s names no element"), option->name);
  set_keys(option, options, (const HfKey *)keys->data, keys->len);
  g_ptr_array_add(lists, g_array_steal(keys, NULL));
  return TRUE;
}

static gboolean parse_time(const HfOption *option, const char *text, HfTimeUnit unit,
                           HfDecimalMark mark, double *time, GError **error)
{
  double value = 0;
  if (!hf_quantity_parse(text, HF_DIMENSION_TIME, unit, mark, &value, error))
    return FALSE;
  if (value < option->min)
    return hf_fail(error, HF_ERROR_INVALID, _("%s is below %s"), text,
                   hf_number_rounded(option->min, 15).text);
  *time = value;
  return TRUE;
}

static gboolean parse_times(const HfOption *option, const char *text, HfTimeUnit unit,
                            GPtrArray *lists, HfOptions *options, GError **error)
{
  g_auto(GStrv) words = g_strsplit(text, ",", -1);
  const guint n = MAX(g_strv_length(words), 1);
  double *numbers = g_new(double, n);
  g_ptr_array_add(lists, numbers);
  for (guint i = 0; i < n; i++)
    if (!parse_time(option, words[i] ? words[i] : "", unit, HF_DECIMAL_POINT, &numbers[i], error))
      return FALSE;
  set_numbers(option, options, numbers, n);
  return TRUE;
}

static gboolean parse_whole(const HfOption *option, const char *text, HfDecimalMark mark,
                            HfOptions *options, GError **error)
{
  const guint64 max = isinf(option->max) ? G_MAXUINT64 : (guint64)option->max;
  guint64 value = 0;
  if (!hf_number_parse_whole(text, mark, (guint64)option->min, max, &value, error))
    return FALSE;
  set_integer(option, options, value);
  return TRUE;
}

gboolean hf_option_parse(const HfOption *option, const char *text, HfDecimalMark mark,
                         const HfModel *model, GPtrArray *lists, HfOptions *options, GError **error)
{
  switch (option->type) {
  case HF_OPTION_FLAG:
    MEMBER(gboolean) = TRUE;
    return TRUE;
  case HF_OPTION_METHOD:
    return parse_method(text, &MEMBER(HfMethod), error);
  case HF_OPTION_ELEMENT:
    return parse_element(model, (HfTag)__builtin_ctzll(option->refers_to), text, &MEMBER(HfKey),
                         error);
  case HF_OPTION_ELEMENTS:
    return parse_elements(option, text, model, lists, options, error);
  case HF_OPTION_SECONDS:
    return parse_time(option, text, HF_SECONDS, mark, &MEMBER(double), error);
  case HF_OPTION_TIMES:
    return parse_times(option, text, model ? hf_model_root(model)->time_unit : HF_SECONDS, lists,
                       options, error);
  case HF_OPTION_WHOLE:
  case HF_OPTION_MEBIBYTES:
    return parse_whole(option, text, mark, options, error);
  }
  g_assert_not_reached();
}
