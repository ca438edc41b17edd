/* The menus of the window's commands for shared risks and for taking elements down. */
#pragma once

#include <gtk/gtk.h>

/* A section for the main menu. */
GMenuModel *hf_risk_main_menu_new(void);
/* A section for context menus, with only what applies to the selection. */
GMenuModel *hf_risk_context_menu_new(void);
