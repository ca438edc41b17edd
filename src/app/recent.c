#include "app/recent.h"

#include "app/settings.h"

#define MOST_RECENT 8

char **hf_recent_list(void)
{
  return g_settings_get_strv(hf_settings(), "recent-files");
}

static void update(GFile *file, gboolean at_front)
{
  g_autofree char *uri = g_file_get_uri(file);
  g_auto(GStrv) old = hf_recent_list();
  const char *uris[MOST_RECENT + 1] = {0};
  guint length = 0;
  if (at_front)
    uris[length++] = uri;
  for (guint i = 0; old[i] && length < MOST_RECENT; i++)
    if (!g_str_equal(old[i], uri))
      uris[length++] = old[i];
  g_settings_set_strv(hf_settings(), "recent-files", uris);
}

void hf_recent_add(GFile *file)
{
  update(file, TRUE);
}

void hf_recent_remove(GFile *file)
{
  update(file, FALSE);
}
