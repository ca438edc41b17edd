#include "app/application.h"
#include "app/worker.h"
#include "io/startup.h"

int main(int argc, char **argv)
{
  hf_startup();
  g_set_application_name("Holdfast");
  g_autoptr(GApplication) application = hf_application_new();
  const int status = g_application_run(application, argc, argv);
  hf_workers_drain();
  return status;
}
