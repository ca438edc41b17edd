#include "app/settings.h"

#include "config.h"
#include "io/startup.h"

GSettings *hf_settings(void)
{
  static GSettings *settings;
  if (settings)
    return settings;
  g_autofree char *folder = hf_uninstalled_path("data");
  GSettingsSchemaSource *installed = g_settings_schema_source_get_default();
  GSettingsSchemaSource *own =
      folder ? g_settings_schema_source_new_from_directory(folder, installed, FALSE, NULL) : NULL;
  if (!own)
    return settings = g_settings_new(HF_APP_ID);
  g_autoptr(GSettingsSchema) schema = g_settings_schema_source_lookup(own, HF_APP_ID, TRUE);
  g_settings_schema_source_unref(own);
  return settings = g_settings_new_full(schema, NULL, NULL);
}
