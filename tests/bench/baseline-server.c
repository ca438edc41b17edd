/* The plain way to a server's survival curve: adaptive quadrature of Eq. (5) of Traylor and
 * Korzeniowski (2017) at each time, with a sum over the number of channels inside. The server has
 * selection 0.5, baseline hazard 0.01, and unit arrival rate and exponential service.
 *
 *   baseline-server CHANNELS STRESS DEPENDENCE HORIZON
 *
 * Prints the survival at 200 even times up to the horizon. */
#include <gsl/gsl_integration.h>
#include <gsl/gsl_randist.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define POINTS 200
#define MOST_INTERVALS 1000

typedef struct {
  unsigned channels;
  double stress, time;
  const double *pmf;
} Server;

static double integrand(double age, void *data)
{
  const Server *server = data;
  double sum = 0, discount = exp(-server->stress * age), power = 1;
  for (unsigned n = 1; n <= server->channels && power > 1e-200; n++) {
    power *= discount;
    sum += server->pmf[n] * n * power;
  }
  return server->stress * sum * (server->time - age) * exp(-age);
}

int main(int argc, char **argv)
{
  if (argc != 5)
    return 2;
  unsigned channels = (unsigned)strtoul(argv[1], NULL, 10);
  double dependence = strtod(argv[3], NULL), horizon = strtod(argv[4], NULL);
  double *pmf = calloc(channels + 1, sizeof *pmf);
  for (unsigned n = 1; n <= channels; n++) {
    pmf[n] = (gsl_ran_binomial_pdf(n, (1 - dependence) / 2, channels - 1) +
              gsl_ran_binomial_pdf(n - 1, (1 + dependence) / 2, channels - 1)) /
             2;
    /* Subnormal products would slow the sum down. */
    pmf[n] = pmf[n] > 1e-100 ? pmf[n] : 0;
  }

  Server server = {channels, strtod(argv[2], NULL), 0, pmf};
  gsl_function function = {integrand, &server};
  gsl_integration_workspace *workspace = gsl_integration_workspace_alloc(MOST_INTERVALS);
  for (unsigned i = 1; i <= POINTS; i++) {
    double cumulative, error;
    server.time = horizon * i / POINTS;
    gsl_integration_qag(&function, 0, server.time, 0, 1e-9, MOST_INTERVALS, GSL_INTEG_GAUSS21,
                        workspace, &cumulative, &error);
    printf("%.17g\n", exp(-0.01 * server.time - cumulative));
  }
  gsl_integration_workspace_free(workspace);
  free(pmf);
  return 0;
}
