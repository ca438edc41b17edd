#include "support/support.h"

#include "io/import/life/reading.h"

static HfRecords *estimate(const char *text, HfRecordNames names, GError **error)
{
  return hf_test_read_records(text, names, (HfRecordReading){0}, error);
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
        estimate(tables[i], (HfRecordNames){.columns = {"hours", "failures"}}, &error);
    g_assert_no_error(error);
    g_assert_cmpfloat(records->all.time, ==, 2000);
    g_assert_cmpfloat(records->all.failures, ==, 2);
    g_assert_cmpuint(records->notes->len, ==, i >= 5);
  }
}

typedef struct {
  const char *text;
  double time, failures, survivors;
  const char *warning; /* a part of it, or NULL if there must be none */
} Expected;

static void check(const Expected *cases, guint n_cases)
{
  for (const Expected *wanted = cases; wanted < cases + n_cases; wanted++) {
    g_autoptr(GError) error = NULL;
    g_autoptr(HfRecords) records = estimate(wanted->text, (HfRecordNames){0}, &error);

    g_test_message("%s", wanted->text);
    g_assert_no_error(error);
    g_assert_cmpfloat(records->all.time, ==, wanted->time);
    g_assert_cmpfloat(records->all.failures, ==, wanted->failures);
    if (isnan(wanted->survivors))
      g_assert_nonnull(records->no_lifetimes);
    else
      g_assert_cmpfloat(records->all.survivors, ==, wanted->survivors);

    g_autofree char *warnings = hf_test_notes(records, HF_NOTE_CHANGED);
    if (wanted->warning)
      hf_assert_contains(warnings, wanted->warning);
    else
      g_assert_cmpstr(warnings, ==, "");
  }
}

static void test_plain_codes(void)
{
  static const Expected cases[] = {
      {"hours,censored\n1,True\n2,False\n3,False\n", 6, 2, 1, NULL},
      {"hours,is_censored\n1,1\n2,0\n3,0\n", 6, 2, 1, NULL},
      {"hours,Suspensions\n1,1\n2,1\n3,0\n", 6, 1, 2, NULL},
      {"hours,suspended\n1,x\n2,\n3,\n", 6, 2, 1, NULL},
      {"hours,censored\n1,Censored\n2,Censored\n3,Failed\n", 6, 1, 2, NULL},
      {"hours,censored\n1,1.00\n2,yes\n3,failed\n", 6, 1, 2, NULL},
      {"hours,is_alive\n1,1\n2,1\n3,0\n", 6, 1, 2, NULL},
      {"hours,still running\n1,yes\n2,yes\n3,no\n", 6, 1, 2, NULL},
      {"hours,not_failed\n1,1\n2,1\n3,0\n", 6, 1, 2, NULL},
      {"hours,Suspended units\n1,1\n2,1\n3,0\n", 6, 1, 2, NULL},
      {"hours,has_failed\n1,1\n2,1\n3,0\n", 6, 2, 1, NULL},
      {"cycles,result\n1,Failed\n2,run-out\n3,Did not fail\n", 6, 1, 2, NULL},
      {"hours,state\n1,F\n2,S\n3,f\n", 6, 2, 1, NULL},
      {"Months,Censor\n1,F\n2,C\n3,C\n", 6, 1, 2, NULL},
      {"hours,dead\n1,F\n2,T\n3,F\n", 6, 1, 2, NULL},
      {"hours,status\n1,Failure\n2,Right censored\n3,in service\n", 6, 1, 2, NULL},
      {"hours,how it went\n1,broken\n2,Running\n3,OK\n", 6, 1, 2, NULL},
      {"system,hours,status\na,1,failed\na,2,ok\nb,3,ok\n", 6, 1, 2, NULL},
      {"T,E,group\n1,1,a\n2,0,a\n3,1,b\n", 6, 2, 1, NULL},
      {"time,status,age\n1,1,70\n2,0,60\n3,1,50\n", 6, 2, 1, NULL},
      {"hours,failures\n1,1\n2,2\n3,2\n", 6, 5, NAN, NULL},
  };

  check(cases, G_N_ELEMENTS(cases));
}

static void test_doubtful_codes(void)
{
  static const Expected cases[] = {
      {"hours,Censoring\n1,1\n2,1\n3,0\n", 6, 1, 2, "--failed-when"},
      {"hours,censor\n1,1\n2,1\n3,0\n", 6, 1, 2, "as failed: 0; as not failed: 1"},
      {"hours,censor_status\n1,1\n2,1\n3,0\n", 6, 1, 2, "--failed-when"},
      {"x,c\n1,1\n2,1\n3,0\n", 6, 1, 2, "--failed-when"},
      {"hours,cens\n1,1\n2,1\n3,0\n", 6, 2, 1, "--failed-when"},
      {"hours,status\n1,1\n2,2\n3,2\n", 6, 2, 1, "as failed: 2; as not failed: 1"},
      {"hours,censor\n1,1\n2,1\n3,2\n", 6, 1, 2, "--failed-when"},
      {"hours,failed\n1,1\n2,2\n3,2\n", 6, 5, NAN, "--failed-when"},
      {"hours,state\n1,F\n2,F\n3,F\n", 6, 3, 0, "F may stand"},
      {"hours,dead\n1,F\n2,F\n3,F\n", 6, 0, 3, "F may stand"},
      {"hours,status\n1,failed\n2,retired\n3,running\n", 6, 1, 2, "retired, running"},
      {"Last Inspected,State,Time\n0,F,1\n1,S,5\n", 6, 1, 1, "“Last Inspected” was not used"},
  };

  check(cases, G_N_ELEMENTS(cases));
}

static void test_quantities(void)
{
  static const Expected cases[] = {
      {"hours,event,qty\n1,1,3\n2,0,40\n3,0,1\n", 86, 3, 41, NULL},
      {"Number in State,State F or S,State End Time\n2,F,5\n7,S,10\n", 80, 2, 7, NULL},
      {"Number in State,State (F or S),Time to F or S\n2,F,5\n7,S,10\n", 80, 2, 7, NULL},
      {"x,c,n\n5,0,2\n10,1,7\n", 80, 2, 7, "--failed-when"},
      {"hours,event,no_of_units\n5,1,2\n10,0,7\n", 80, 2, 7, NULL},
      {"hours,event,number\n5,1,2\n10,0,7\n20,0,2\n", 120, 2, 9, "--no-quantity"},
      {"hours,event,number\n5,1,2\n10,0,7\n", 15, 1, 1, "“number” was not used"},
      {"hours,event,cases\n5,1,2\n10,0,7\n", 15, 1, 1, "“cases” was not used"},
      {"hours,Freq\n5,2\n10,7\n", 80, 9, 0, NULL},
      {"hours,failures,suspensions\n5,2,\n10,1,6\n20,,1\n", 100, 3, 7, NULL},
      {"hours,failed,censored\n5,1,0\n10,0,1\n", 15, 1, 1, NULL},
      {"hours,failures,units\n5,1,2\n10,0,7\n", 80, 2, 7, "--no-quantity"},
      {"hours,event,qty\n1,1,3\n2,0,\n", 3, 3, 0, "line 3"},
      {"n,hours,event\n1,5,1\n2,5,0\n3,5,0\n", 15, 1, 2, "“n” was not used"},
      {"hours,failed,count\n1,7,90\n5,0,40\n", 6, 7, NAN, "--quantity"},
      {"model,count,drive_days,failed\na,90,500,1\nb,40,100,0\n", 600, 1, NAN, NULL},
      {"model,n_unique,drive_days,failed\na,90,500,7\nb,40,100,0\n", 600, 7, NAN, NULL},
  };

  check(cases, G_N_ELEMENTS(cases));

  g_autoptr(HfRecords) tested =
      estimate("hours,failed,lot\n1,7,90\n5,0,40\n",
               (HfRecordNames){.columns[HF_RECORD_QUANTITY] = "lot"}, NULL);
  g_assert_cmpfloat(tested->all.time, ==, 290);
  g_assert_cmpfloat(tested->all.failures, ==, 7);
  hf_assert_contains(tested->no_lifetimes->message, "but not when");
}

static void test_lists_and_durations(void)
{
  static const Expected cases[] = {
      {"hours\n10\n10\n25\n", 45, 3, 0, NULL},
      {"Pump test\nfailures\n10\n10\n25\n", 45, 3, 0, NULL},
      {"10\n10\n25\n", 45, 3, 0, NULL},
      {"10\n10\nNA\n25\n", 45, 3, 0, "line 3"},
      {"10 10.0 25\n", 45, 3, 0, NULL},
      {"[10,10,\n 2.5e1]\n", 45, 3, 0, NULL},
      {"JobID|Elapsed|State\n1|30:00|FAILED\n2|01:00:00|COMPLETED\n", 5400, 1, 1, NULL},
      {"10, 10, 25\n", 45, 3, 0, NULL},
      {"10,5\n9,5\n25\n", 45, 3, 0, NULL},
      {"Stunden\n10,5\n9,5\n", 20, 2, 0, NULL},
      {"id,cycles\na,10\nb,35\n", 45, 2, 0, NULL},
      {"1m 30s\n01:00:00\n2 days\n", 176490, 3, 0, NULL},
      {"time,failed\n1-00:00:00,1\n0,0\n57m,0\n", 89820, 1, 2, NULL},
      {"hours,failed\n2,1\n30m,0\n", 9000, 1, 1, NULL},
  };

  check(cases, G_N_ELEMENTS(cases));
}

static void test_sacct(void)
{
  static const char text[] = "JobID|Elapsed|State\n"
                             "7|00:10:00|FAILED\n7.batch|00:10:00|FAILED\n7.0|00:09:00|FAILED\n"
                             "8_1|00:20:00|CANCELLED by 123\n8_1.extern|00:20:00|COMPLETED\n"
                             "8_2|00:05:00|CANCELLED by 45\n9|01:00:00|NODE_FAIL\n";
  const Expected usual = {text, 5700, 2, 2, "as failed: FAILED, NODE_FAIL"};
  const Expected aligned = {"$ sacct -o JobID,Elapsed,State\n"
                            "JobID           Elapsed      State \n"
                            "------------ ---------- ---------- \n"
                            "7              00:10:00 OUT_OF_ME+ \n"
                            "7.batch        00:10:00 OUT_OF_ME+ \n"
                            "8            1-00:00:00 CANCELLED+ \n",
                            87000, 1, 1, "OUT_OF_MEMORY; as not failed: CANCELLED."};
  g_autoptr(HfRecords) told = hf_test_read_records(
      text, (HfRecordNames){0},
      (HfRecordReading){.failed_when = (const char *[]){"cancelled", "NODE_FAIL", NULL}}, NULL);

  check(&usual, 1);
  check(&aligned, 1);
  g_assert_cmpfloat(told->all.failures, ==, 3);
  g_assert_cmpfloat(told->seconds, ==, 1);
}

static void test_raw_trace(void)
{
  g_autoptr(HfRecords) records = estimate(
      "name\tstatus\trealtime\nA\tFAILED\t1500\nB\tCOMPLETED\t500\n", (HfRecordNames){0}, NULL);

  g_assert_cmpfloat(records->all.time * records->seconds, ==, 2);
}

static void test_unknown_heading(void)
{
  g_autoptr(HfRecords) records =
      estimate("hours,spared\n1,1\n2,0\n", (HfRecordNames){.columns = {"hours", "spared"}}, NULL);
  g_autofree char *notes = hf_test_notes(records, HF_NOTE_ASSUMED);

  hf_assert_contains(notes, "as failed: 1; as not failed: 0");
}

static void test_failed_when(void)
{
  HfRecordReading reading = {.failed_when = (const char *[]){"1", " Seal", "bearing", NULL}};
  g_autoptr(HfRecords) records =
      hf_test_read_records("hours,mode\n1,1.0\n2,seal\n3,\n4,2\n5,NA\n",
                           (HfRecordNames){.columns[HF_RECORD_FAILURES] = "mode"}, reading, NULL);
  g_autofree char *warnings = hf_test_notes(records, HF_NOTE_CHANGED);

  g_assert_cmpfloat(records->all.time, ==, 10);
  g_assert_cmpfloat(records->all.failures, ==, 2);
  hf_assert_contains(warnings, "No row has “bearing”");
  hf_assert_contains(warnings, "line 6");
}

static void test_unclear_tables(void)
{
  static const char *const cases[][2] = {
      {"x,c\n1,0\n2,-1\n3,1\n", "log.csv:3: “-1” in the column “c” may mark left or interval"},
      {"x,c\n1,1\n2,2\n", "left or interval"},
      {"time,status\n1,0\n2,1\n3,2\n", "the values are: 0, 1, 2. Name the values"},
      {"time,status\n1,failed\n2,sold\n", "--failed-when"},
      {"time,arrest\n1,0\n2,1\n", "--all-failed"},
      {"unit,start,end,failed\na,1,5,1\n", "the time in service"},
      {"hours\nabout 5\n7\n9\n", "“about 5”"},
      {"100,1\n250,0\n", "no header"},
      {"100\t1\n250\t0\n", "no header"},
      {"100,F\n250,S\n", "no header"},
      {"100 250\n300 400\n", "log.csv:1"},
      {"time,failed\n5,1\n3h,0\n", "log.csv:2: the time 5 has no unit"},
      {"time,failed,qty\n5,1,2.5\n", "cannot be a number of units"},
  };

  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(GError) error = NULL;
    g_test_message("%s", cases[i][0]);
    g_assert_null(estimate(cases[i][0], (HfRecordNames){0}, &error));
    hf_assert_contains(error->message, cases[i][1]);
  }
}

static void test_groups(void)
{
  g_autoptr(HfRecords) records =
      estimate("model,drive_days,failed\n007,10,1\nB,0,0\n007,30,1\n7,5,0\n",
               (HfRecordNames){.columns[HF_RECORD_GROUP] = "Model"}, NULL);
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
      {"hours,failures\n1,0.5\n", "neither a count"},
      {"hours,failures\n1,maybe\n",
       "“maybe” in the column “failures” may or may not mean a failure"},
      {"hours,failures\n\"1,200\",0\n", "ambiguous"},
      {"hours,failures\n1,5,0\n", "more cells"},
      {"hours,failures\n0,1\n", "above 0"},
  };

  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(GError) error = NULL;
    g_assert_null(estimate(cases[i][0], (HfRecordNames){.columns = {"hours", "failures"}}, &error));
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
  HfRecordNames names = {.columns = {"hours", "censored"}};
  g_autoptr(HfRecords) records =
      estimate("unit,hours,censored\na,1,1\nb,2,1\nc,3,0\n,6,2\n", names, NULL);
  g_assert_cmpfloat(records->all.failures, ==, 1);
  g_assert_cmpfloat(records->all.time, ==, 6);

  g_autoptr(GError) error = NULL;
  g_assert_null(estimate("batch,hours,censored\na,100,7\nb,200,9\n", names, &error));
  hf_assert_contains(error->message,
                     "log.csv:2: “7” in the column “censored” counts what has not failed");
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  g_test_add_func("/import/records/spellings", test_spellings);
  g_test_add_func("/import/records/plain-codes", test_plain_codes);
  g_test_add_func("/import/records/doubtful-codes", test_doubtful_codes);
  g_test_add_func("/import/records/quantities", test_quantities);
  g_test_add_func("/import/records/lists-and-durations", test_lists_and_durations);
  g_test_add_func("/import/records/sacct", test_sacct);
  g_test_add_func("/import/records/raw-trace", test_raw_trace);
  g_test_add_func("/import/records/unknown-heading", test_unknown_heading);
  g_test_add_func("/import/records/failed-when", test_failed_when);
  g_test_add_func("/import/records/unclear-tables", test_unclear_tables);
  g_test_add_func("/import/records/groups", test_groups);
  g_test_add_func("/import/records/dates-are-no-times", test_dates_are_no_times);
  g_test_add_func("/import/records/refusals", test_refusals);
  g_test_add_func("/import/pasted", test_pasted);
  g_test_add_func("/import/records/sums-of-survivors", test_sums_of_survivors);
  return g_test_run();
}
