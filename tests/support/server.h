/* Server models for tests, from the XML of their parts. */
#pragma once

#include "model/model.h"

/* A part that is NULL is that of the paper's studies: five channels selected at 0.5 with stress
 * 0.1 up to the time 10, baseline 0.01, one arrival and service in unit time, dependence 0.3. */
typedef struct {
  const char *attributes, *baseline, *arrivals, *service, *dependence;
} HfTestServer;

HfModel *hf_test_server(HfTestServer parts);
