#include "app/risk-menu.h"

#include "config.h"

static GMenuModel *load(const char *name)
{
  g_autoptr(GtkBuilder) builder =
      gtk_builder_new_from_resource(HF_RESOURCE_PATH "/ui/risk-menu.ui");
  return g_object_ref(G_MENU_MODEL(gtk_builder_get_object(builder, name)));
}

GMenuModel *hf_risk_main_menu_new(void)
{
  return load("main");
}

GMenuModel *hf_risk_context_menu_new(void)
{
  return load("context");
}
