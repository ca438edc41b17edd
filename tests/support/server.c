#include "support/server.h"

#include "support/support.h"

HfModel *hf_test_server(HfTestServer parts)
{
  g_autofree char *xml = g_strdup_printf(
      "<holdfast version='1' kind='server'><server %s><baseline-hazard>%s</baseline-hazard>"
      "<arrival-rate>%s</arrival-rate><service>%s</service><dependence>%s</dependence>"
      "</server></holdfast>",
      parts.attributes ?: "channels='5' selection='0.5' stress='0.1' horizon='10'",
      parts.baseline ?: "<constant value='0.01'/>", parts.arrivals ?: "<constant value='1'/>",
      parts.service ?: "<exponential mean='1'/>", parts.dependence ?: "<constant value='0.3'/>");
  return hf_test_parse(xml);
}
