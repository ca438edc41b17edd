#include "io/startup.h"

#include <glib/gi18n.h>
#include <gsl/gsl_errno.h>
#include <locale.h>
#include <signal.h>

#include "config.h"

void hf_startup(void)
{
  setlocale(LC_ALL, "");
  /* Plain "C" would print every name that is not ASCII as question marks. */
  if (g_str_equal(setlocale(LC_CTYPE, NULL), "C"))
    setlocale(LC_CTYPE, "C.UTF-8");
  /* The variable lets a program that is not installed find its translations. */
  const char *folder = g_getenv("HOLDFAST_LOCALEDIR");
  bindtextdomain(GETTEXT_PACKAGE, folder ? folder : HF_LOCALEDIR);
  bind_textdomain_codeset(GETTEXT_PACKAGE, "UTF-8");
  textdomain(GETTEXT_PACKAGE);
  gsl_set_error_handler_off();
  /* A write past a quota is to fail with a message, not to end the process. */
  signal(SIGXFSZ, SIG_IGN);
}
