#include "support/support.h"

#include "io/import/life/records.h"
#include "io/import/notes.h"

static HfRecords *estimate(const char *text, HfRecordNames names, GError **error)
{
  g_autoptr(GBytes) bytes = g_bytes_new_static(text, strlen(text));
  g_autoptr(GArray) notes = hf_notes_new();
  g_autoptr(HfCsv) csv = hf_records_parse(bytes, "log.csv", &names, notes, error);
  HfRecordColumns columns;

  if (!csv || !hf_records_find_columns(csv, &names, &columns, error))
    return NULL;
  return hf_records_estimate(csv, columns, error);
}

static double poisson_at_most(double count, double mean)
{
  double sum = 0;

  for (guint k = 0; k <= count; k++)
    sum += exp(k * log(mean) - mean - lgamma(k + 1.0));
  return sum;
}

/* The definition: at each end, a count as extreme as the one seen has a chance of 2.5%. */
static void test_interval(void)
{
  static const double counts[] = {0, 1, 2, 12, 150, 998, 999, 1000, 1001, 21512};

  for (guint i = 0; i < G_N_ELEMENTS(counts); i++) {
    HfMeasure rate = hf_poisson_rate(counts[i], 8);
    g_assert_cmpfloat(rate.value, ==, counts[i] / 8);
    hf_assert_near(poisson_at_most(counts[i], rate.high * 8), 0.025, 1e-7);
    if (counts[i])
      hf_assert_near(1 - poisson_at_most(counts[i] - 1, rate.low * 8), 0.025, 1e-7);
    else
      g_assert_cmpfloat(rate.low, ==, 0);
  }
}

static void test_spellings(void)
{
  static const char *const tables[] = {
      "unit,hours,failures\na,1200.5,2\nb,799.5,0\n",
      "Fleet, 2024;;\r\n\r\nUnit; HOURS ;Failures\r\na;1.200,5;2\r\n;;\r\nb;799,5;0\r\n",
      "hours\tfailures\n600\tTRUE\n600.5\ttrue\n799.5\tFALSE\n",
      "unit,hours,failures\nAll Flash,1000,1\nAll Flash,1000,1\n",
      "hours;failures\n600;WAHR\n600,5;WAHR\n799,5;FALSCH\n",
      "hours,failures\n600,x\n600.5,x\n799.5,\n",
      "unit,hours,failures\na,\"1,200.5\",2.0\nb,799.5,0\nTotal,2000,2\n",
      "unit,hours,failures\na,1200.5,2\nb,799.5,0\n,2000,2\n",
      "unit,hours,failures\na,1200.5,2\nb,799.5,0\nAll drives,2000,2\n",
      "hours,failures,unit\n1200.5,2,a\n799.5,0,b\n2000,2,Total\n",
      "unit,hours,failures\na,600,2\na,600.5,0\na Total,1200.5,2\nb,799.5,0\n",
      "hours,failures\n600,✓\n600.5,✔\n799.5,\n",
      "unit,hours,failures\na,1200.5,2\nunit,hours,failures\nb,799.5,0\nc,NA,4\nd,70,\n",
  };

  for (guint i = 0; i < G_N_ELEMENTS(tables); i++) {
    g_autoptr(GError) error = NULL;
    g_autoptr(HfRecords) records =
        estimate(tables[i], (HfRecordNames){"hours", "failures", NULL}, &error);
    g_assert_no_error(error);
    g_assert_cmpfloat(records->all.time, ==, 2000);
    g_assert_cmpfloat(records->all.failures, ==, 2);
    g_assert_cmpuint(records->notes->len, ==, i >= 5);
  }
}

static void test_life_data(void)
{
  static const struct {
    const char *text, *column;
    double failures;
    const char *note;
  } cases[] = {
      {"hours,censored\n1,True\n2,False\n3,False\n", "censored", 2, "has not failed"},
      {"hours,is_censored\n1,1\n2,0\n3,0\n", "is_censored", 2, "has not failed"},
      {"hours,censored\n1,Censored\n2,Censored\n3,Failed\n", "censored", 1, "has not failed"},
      {"hours,censored\n1,1.00\n2,yes\n3,failed\n", "censored", 1, "has not failed"},
      {"hours,state\n1,F\n2,F\n3,F\n", "state", 0, "only F"},
      {"hours,cens\n1,1\n2,0\n3,0\n", "cens", 1, NULL},
      {"hours,state\n1,F\n2,S\n3,F\n", "state", 2, "F counts as a failure"},
      {"hours,state\n1,F\n2,T\n3,F\n", "state", 1, NULL},
      {"hours,state\n1,Failure\n2,Suspension\n3,Failure\n", "state", 2, NULL},
      {"hours,status\n1,1\n2,2\n3,2\n", "status", 5, "only 1 and 2"},
      {"hours,event,qty\n1,1,1\n2,0,40\n3,0,1\n", "event", 1, "“qty” was not used"},
      {"hours,event,qty\n1,1,1\n2,0,1\n3,0,1\n", "event", 1, NULL},
      {"hours,failed,count\n1,7,90\n5,0,40\n", "failed", 7, NULL},
  };

  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(GError) error = NULL;
    g_autoptr(HfRecords) records =
        estimate(cases[i].text, (HfRecordNames){"hours", cases[i].column, NULL}, &error);
    g_assert_no_error(error);
    g_assert_cmpfloat(records->all.time, ==, 6);
    g_assert_cmpfloat(records->all.failures, ==, cases[i].failures);
    g_assert_cmpuint(records->notes->len, ==, cases[i].note != NULL);
    if (cases[i].note)
      hf_assert_contains(g_array_index(records->notes, HfNote, 0).text, cases[i].note);
  }
}

static void test_groups(void)
{
  g_autoptr(HfRecords) records =
      estimate("model,drive_days,failed\n007,10,1\nB,0,0\n007,30,1\n7,5,0\n",
               (HfRecordNames){.group = "Model"}, NULL);
  const HfRateEstimate *groups = &g_array_index(records->groups, HfRateEstimate, 0);

  g_assert_cmpuint(records->groups->len, ==, 3);
  g_assert_cmpstr(groups[0].group, ==, "007");
  g_assert_cmpfloat(groups[0].rate.value, ==, 0.05);
  g_assert_true(isnan(groups[1].rate.value));
  hf_assert_near(groups[2].rate.high, -log(0.025) / 5, 1e-9);
}

static void test_dates_are_no_times(void)
{
  static const char *const tables[] = {"year,drive_days,failures\n2020,50,1\n",
                                       "install month,age,failures\n11,50,1\n",
                                       "week,failures\n50,1\n"};

  for (guint i = 0; i < G_N_ELEMENTS(tables); i++) {
    g_autoptr(HfRecords) records = estimate(tables[i], (HfRecordNames){0}, NULL);
    g_assert_cmpfloat(records->all.time, ==, 50);
  }
}

static void test_refusals(void)
{
  static const char *const cases[][2] = {
      {"time,failures\n1,0\n", "no column is called “hours”; the columns are: time, failures"},
      {"hours,failures,hours\n1,0,2\n", "more than one column"},
      {"hours,failures\n-1,0\n", "log.csv:2: “-1” cannot be a time"},
      {"hours,failures\n1,S\n", "“S” in the column “failures” is not a number"},
      {"hours,failures\n1,0.5\n", "neither a count"},
      {"hours,failures\n1,maybe\n", "“maybe” in the column “failures” is not a number"},
      {"hours,failures\n\"1,200\",0\n", "ambiguous"},
      {"hours,failures\n1,5,0\n", "more cells"},
      {"hours,failures\n0,1\n", "above 0"},
  };

  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(GError) error = NULL;
    g_assert_null(estimate(cases[i][0], (HfRecordNames){"hours", "failures", NULL}, &error));
    hf_assert_contains(error->message, cases[i][1]);
  }
}

static void test_pasted(void)
{
  static const struct {
    const char *text, *last_cell;
    guint n_cells;
  } cases[] = {{"a\t1,5\r\n\r\nb\t\"2\t5\"\r\n", "2\t5", 2},
               {"1,5\n2,5\n", "2,5", 1},
               {"a,1\nb,'=2", "=2", 2},
               {"a;1,5\nb;2,5", "2,5", 2}};

  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(HfCsv) csv = hf_csv_parse_pasted(cases[i].text, NULL);
    g_assert_cmpuint(hf_csv_n_rows(csv), ==, 2);
    g_assert_cmpuint(hf_csv_n_cells(csv, 1), ==, cases[i].n_cells);
    g_assert_cmpstr(hf_csv_cell(csv, 1, cases[i].n_cells - 1), ==, cases[i].last_cell);
  }
}

static void test_sums_of_survivors(void)
{
  HfRecordNames names = {.time = "hours", .failures = "censored"};
  g_autoptr(HfRecords) records =
      estimate("unit,hours,censored\na,1,1\nb,2,1\nc,3,0\n,6,2\n", names, NULL);
  g_assert_cmpfloat(records->all.failures, ==, 1);
  g_assert_cmpfloat(records->all.time, ==, 6);

  g_autoptr(GError) error = NULL;
  g_assert_null(estimate("batch,hours,censored\na,100,7\nb,200,9\n", names, &error));
  hf_assert_contains(error->message, "log.csv:2: “7” counts what has not failed");
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  g_test_add_func("/import/records/interval", test_interval);
  g_test_add_func("/import/records/spellings", test_spellings);
  g_test_add_func("/import/records/life-data", test_life_data);
  g_test_add_func("/import/records/groups", test_groups);
  g_test_add_func("/import/records/dates-are-no-times", test_dates_are_no_times);
  g_test_add_func("/import/records/refusals", test_refusals);
  g_test_add_func("/import/pasted", test_pasted);
  g_test_add_func("/import/records/sums-of-survivors", test_sums_of_survivors);
  return g_test_run();
}
