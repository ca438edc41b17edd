/* A file's Weibull shapes and ages. */
#include "io/import/builder/builder.h"

#include "model/edit.h"
#include "model/error.h"
#include "model/units.h"

#include <glib/gi18n.h>

static void tell_once(HfBuilder *builder, gboolean *told, HfNoteType type, const char *text)
{
  if (!*told)
    hf_notes_add(builder->notes, type, "%s", text);
  *told = TRUE;
}

static gboolean set_number(HfBuilder *builder, HfKey key, const char *name, double value,
                           const HfParsedGraph *parsed, guint line, GError **error)
{
  const HfProperty *property = hf_property_find(hf_key_tag(key), name);
  g_autoptr(GError) cause = NULL;

  if (!hf_kind_has_property(builder->kind, hf_key_tag(key), name)) {
    g_hash_table_add(builder->dropped, (char *)name);
    return TRUE;
  }
  if (!hf_property_check_number(property, value, &cause))
    return hf_fail_at(error, parsed->file, line, "%s: %s", name, cause->message);
  G_STRUCT_MEMBER(double, hf_model_edit(builder->model, key), property->offset) = value;
  return TRUE;
}

gboolean hf_builder_set_ageing(HfBuilder *builder, HfKey key, const HfParsedGraph *parsed,
                               const HfAttributes *attributes, guint line, GError **error)
{
  const gboolean has_age = hf_attributes_have(attributes, HF_ATTRIBUTE_AGE);
  const double shape = attributes->numbers[HF_ATTRIBUTE_SHAPE];
  double age = has_age ? attributes->numbers[HF_ATTRIBUTE_AGE] : 0;

  if (!hf_attributes_have(attributes, HF_ATTRIBUTE_SHAPE)) {
    if (age != 0)
      tell_once(builder, &builder->told_idle_age, HF_NOTE_LEFT_OUT,
                _("An age without a Weibull shape has no effect, and was left out."));
    return TRUE;
  }
  /* On its own, a “shape” may as well be the number of a symbol. */
  if (!hf_attributes_tell_failures(attributes)) {
    tell_once(
        builder, &builder->told_idle_shape, HF_NOTE_CHANGED,
        _("A shape was left out where the file gives no failure rate, MTBF or scale with it."));
    return TRUE;
  }
  if (shape != 1 && hf_attributes_have(attributes, HF_ATTRIBUTE_FAILURE_RATE) &&
      !parsed->fits_canvas)
    tell_once(builder, &builder->told_rate_with_shape, HF_NOTE_ASSUMED,
              _("With a Weibull shape, a failure rate was taken as 1 / the characteristic life."));
  age = hf_attributes_have(attributes, HF_ATTRIBUTE_AGE_IN_SECONDS)
            ? age / hf_time_unit_seconds(hf_model_root(builder->model)->time_unit)
            : hf_builder_convert(builder, parsed, HF_DIMENSION_TIME, age);
  return (shape == 1 || set_number(builder, key, "shape", shape, parsed, line, error)) &&
         (age == 0 || set_number(builder, key, "age", age, parsed, line, error));
}
