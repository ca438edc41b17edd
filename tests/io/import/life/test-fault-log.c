#include "support/support.h"

#include "io/import/life/reading.h"

static HfRecords *read_log(const char *text, const char *period, GError **error)
{
  return hf_test_read_records(text, (HfRecordNames){0},
                              (HfRecordReading){.machines = 5, .period = period}, error);
}

#define EVENT(node, time, type)                                                                    \
  "{\"node_id\": \"" node "\", \"event_time\": " #time ", \"event_type\": \"fault_" type           \
  "\", \"fault_type\": {\"Class\": \"GPU\"}}"
#define EVENTS(between)                                                                            \
  EVENT("a", 2, "start")                                                                           \
  between EVENT("a", 3, "start") between EVENT("a", 4, "end") between EVENT("b", 5, "start")       \
      between EVENT("a", 6, "end") between EVENT("b", 7, "end")

/* The machine a is down from 2 to 6 with two faults, and b from 5 to 7. */
static void test_forms(void)
{
  static const char *const logs[] = {
      "[" EVENTS(",") "]",
      "\xef\xbb\xbf{\"site\": \"x\", \"events\": [" EVENTS(",\n") "]}",
      EVENTS("\r\n"),
      "node_id,event_time,event_type\nb,7,fault_end\na,6,fault_end\nb,5,fault_start\n"
      "a,4,fault_end\na,3,fault_start\na,2,fault_start\n",
      "host;time;state\na;2;DOWN\nA;3;down\na;4;up\nb;5;down\na;6;up\nb;7;up\n",
      "machine,start,end\na,3,4\nb,5,7\na,2,6\n",
      "[{\"host\": \"a\", \"start\": 2, \"end\": 4}, {\"host\": \"a\", \"start\": 3, \"end\": 6},"
      " {\"end\": 7, \"host\": \"b\", \"start\": 5}]",
      "NodeName|TimeStart|TimeEnd|State\na|2024-02-28T22:00:00|2024-02-29T02:00:00|DOWN\n"
      "a|28.2.2024 23:00|2024/02/29|DOWN\nb|2024-02-29 02:00:00+01:00|2024-02-29 03:00 UTC|DOWN\n",
  };

  for (guint i = 0; i < G_N_ELEMENTS(logs); i++) {
    g_autoptr(GError) error = NULL;
    g_autoptr(HfRecords) records = read_log(logs[i], "10", &error);

    g_test_message("%s", logs[i]);
    g_assert_no_error(error);
    g_assert_cmpfloat(records->all.failures, ==, 2);
    hf_assert_near(records->all.rate.value, 2 / (50.0 - 6), 1e-9);
    hf_assert_near(records->log->outages.repair_time.value, 3.0, 1e-9);
    g_assert_cmpuint(records->log->outages.n_overlaps, ==, 1);

    g_autofree char *warnings = hf_test_notes(records, HF_NOTE_CHANGED);
    g_assert_cmpstr(warnings, ==, "");
  }
}

static void test_period(void)
{
  static const struct {
    const char *text, *period;
    double length;
  } cases[] = {
      {"host,start,end\na,2,3\nb,8,9\n", NULL, 9},
      {"host,start,end\na,1700000002,1700000003\nb,1700000008,1700000009\n", NULL, 7},
      {"host,start,end\na,2024-01-01,2024-01-03\n", NULL, 48},
      {"host,start,end\na,2024-01-01,2024-01-03\n", "1 week", 168},
      {"host,start (days),end (days)\na,2,3\n", "240h", 10},
  };

  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(HfRecords) records = read_log(cases[i].text, cases[i].period, NULL);
    hf_assert_near(records->log->period, cases[i].length, 1e-9);
  }
}

static void test_unmatched(void)
{
  g_autoptr(HfRecords) records = read_log("node,time,event\n"
                                          "a,1,end\na,2,end\n"              /* down until 1 */
                                          "b,1,start\nb,4,start\nb,6,end\n" /* an end is lost */
                                          "c,7,start\n"                     /* down until 10 */
                                          "d,3,end\nd,3,start\n"            /* for no time */
                                          "d,5,start\nd,6,start\nd,6,end\nd,8,end\nd,9,reboot\n",
                                          "10", NULL);
  const HfOutageSummary *outages = &records->log->outages;
  g_autofree char *warnings = hf_test_notes(records, HF_NOTE_CHANGED);

  g_assert_cmpuint(outages->n_outages, ==, 6);
  g_assert_cmpuint(outages->n_repaired, ==, 4);
  g_assert_cmpfloat(outages->repair_time.value, ==, (2 + 0 + 1 + 2) / 4.0);
  g_assert_cmpfloat(records->all.time, ==, 50 - (1 + 2 + 3 + 3));
  hf_assert_contains(warnings, "“reboot”");
  hf_assert_contains(warnings, "last to the end");
  hf_assert_contains(warnings, "Starts without an end");
  hf_assert_contains(warnings, "first event is an end");
  hf_assert_contains(warnings, "Ends without a start were skipped: 1.");
}

static void test_states_are_no_log(void)
{
  g_autoptr(HfRecords) records = read_log("host,time,state\na,5,down\nb,7,up\n", NULL, NULL);

  g_assert_null(records->log);
  g_assert_cmpfloat(records->all.time, ==, 12);
}

static void test_refusals(void)
{
  static const char *const cases[][3] = {
      {"host,start,end\na,5,3\n", NULL, "log.csv:2: “3” in the column “end” is before"},
      {"host,start,end\na,01/02/2024,03/02/2024\n", NULL, "no clear date"},
      {"host,start,end\na,2024-02-30,2024-03-02\n", NULL, "no clear date"},
      {"host,start,end\na,5,2024-03-02\n", NULL, "not written like"},
      {"host,start,end\na,1,2\nb,1,2\nc,1,2\nd,1,2\ne,1,2\nf,1,2\n", NULL, "names 6 machines"},
      {"host,start,end\na,1,9\n", "5", "hold the log"},
      {"host,start,end\na,1,9\n", "5 days", "bare number"},
      {"[" EVENT("a", 1, "start") "," EVENT("a", "soon", "end") "]", NULL, "of entry 2"},
      {"[" EVENT("a", 1, "end") "]", NULL, "--failed-when"},
      {"[]", NULL, "no list of faults"},
      {"[{\"a\": 1}]", NULL, "--start and --end"},
  };
  g_autoptr(GError) no_machines = NULL;

  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(GError) error = NULL;
    g_assert_null(read_log(cases[i][0], cases[i][1], &error));
    hf_assert_contains(error->message, cases[i][2]);
  }
  g_assert_null(hf_test_read_records("[" EVENTS(",") "]", (HfRecordNames){0}, (HfRecordReading){0},
                                     &no_machines));
  hf_assert_contains(no_machines->message, "--machines");
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  g_test_add_func("/import/fault-log/forms", test_forms);
  g_test_add_func("/import/fault-log/period", test_period);
  g_test_add_func("/import/fault-log/unmatched", test_unmatched);
  g_test_add_func("/import/fault-log/states-are-no-log", test_states_are_no_log);
  g_test_add_func("/import/fault-log/refusals", test_refusals);
  return g_test_run();
}
