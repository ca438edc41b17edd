#include "model/kind.h"
#include "model/schedule/replicas.h"
#include "support/support.h"

/* A takes 0.2 and B takes 1; B needs A, whose output takes 2 to reach another processor. */
static HfModel *schedule_of(const char *replicas)
{
  g_autofree char *xml = g_strconcat(
      "<holdfast version='1' kind='schedule'><network><node id='P' role='server'/>"
      "<node id='Q' role='server'/></network><workflow><task id='A' work='0.2'/>"
      "<task id='B' work='1'/><dependency from='A' to='B' transfer-time='2'/></workflow>"
      "<schedule failures='fail-stop'>",
      replicas, "</schedule></holdfast>", NULL);
  return hf_test_parse(xml);
}

static void assert_problem(const char *replicas, const char *part)
{
  g_autoptr(HfModel) model = schedule_of(replicas);
  g_autoptr(GArray) problems = hf_model_problems(model);
  g_assert_cmpuint(problems->len, ==, part ? 1 : 0);
  if (part)
    hf_assert_contains(g_array_index(problems, HfProblem, 0).message, part);
}

#define A_ON_P "<replica task='A' node='P' start='0.1'/>"

static void test_problems(void)
{
  assert_problem(A_ON_P, "Task B has no replica");
  assert_problem(A_ON_P "<replica task='B' node='P' start='0.3'/>", NULL); /* 0.1 + 0.2 */
  assert_problem(A_ON_P "<replica task='B' node='P' start='0.29'/>", "overlap on P");
  assert_problem(A_ON_P "<replica task='B' node='P' start='0'/>", "overlap on P");
  assert_problem(A_ON_P "<replica task='B' node='P' start='0.2' duration='0'/>", "overlap on P");
  assert_problem(A_ON_P "<replica task='B' node='P' start='0.1' duration='0'/>", NULL);
  assert_problem(A_ON_P "<replica task='B' node='Q' start='0'/>", NULL);

  g_autoptr(HfModel) starter = hf_model_new_starter(HF_KIND_SCHEDULE);
  g_autoptr(GArray) none = hf_model_problems(starter);
  g_assert_cmpuint(none->len, ==, 0);
  hf_test_assert_round_trip(starter);
  const HfReplica *replica = hf_model_replica_at(starter, 0);
  hf_schedule_add_replica(starter, replica->task, replica->node, 100);
  g_autoptr(GArray) twice = hf_model_problems(starter);
  hf_assert_contains(g_array_index(twice, HfProblem, 0).message, "more than one replica");
}

static void test_class(void)
{
  g_autoptr(HfModel) model = schedule_of(A_ON_P "<replica task='B' node='P' start='0.3'/>"
                                                "<replica task='B' node='Q' start='2.3'/>");
  g_autoptr(HfTimeline) strict = hf_timeline_new(model);
  g_assert_true(hf_timeline_is_strict(strict));
  hf_assert_near(strict->makespan, 3.3, 1e-15);

  g_autoptr(HfModel) early = hf_model_copy(model);
  hf_test_set(early, "B@Q.start=2");
  g_autoptr(HfTimeline) general = hf_timeline_new(early);
  g_autofree char *sentence = hf_timeline_describe_class(general);
  hf_assert_contains(sentence, "B@Q starts at 2 s, but the output of A@P arrives at 2.3 s");
  g_assert_cmpuint(general->slots[1].starved_of, ==, HF_NO_INDEX);
  g_assert_cmpuint(general->slots[2].starved_of, ==, 0);
}

static void test_snapping(void)
{
  g_autoptr(HfModel) model = schedule_of(A_ON_P "<replica task='A' node='Q' start='5'/>");
  g_autoptr(HfTimeline) timeline = hf_timeline_new(model);
  HfBooking on_q = {1, 1, HF_NO_INDEX};
  hf_assert_near(hf_booking_snap(timeline, on_q, 0, 0.1), 2.3, 1e-15);    /* the first input */
  hf_assert_near(hf_booking_snap(timeline, on_q, 2.35, 0.1), 2.3, 1e-15); /* pulled back to it */
  hf_assert_near(hf_booking_snap(timeline, on_q, 3, 0.1), 3.0, 1e-15);
  hf_assert_near(hf_booking_snap(timeline, on_q, 4.05, 0.1), 4.0, 1e-15); /* up against A */
  hf_assert_near(hf_booking_snap(timeline, on_q, 4.5, 0.1), 5.2, 1e-15);  /* past it */
  hf_assert_near(hf_booking_default_start(timeline, on_q), 5.2, 1e-15);   /* staying strict */
  g_assert_false(hf_booking_is_open(timeline, (HfBooking){0, 1, 0}));
  g_assert_true(hf_booking_is_open(timeline, (HfBooking){0, 1, 1}));
}

static void test_nudging(void)
{
  g_autoptr(HfModel) model = schedule_of(A_ON_P "<replica task='A' node='Q' start='5'/>"
                                                "<replica task='B' node='Q' start='5.2'/>");
  const double steps[][2] = {{-1, 4}, {-1, 3}, {-1, 2.3}, {-1, 2.3}, {9, 4}, {1, 5.2}, {1, 6.2}};
  for (guint i = 0; i < G_N_ELEMENTS(steps); i++) {
    g_autoptr(HfModel) before = hf_model_copy(model);
    g_autoptr(HfTimeline) timeline = hf_timeline_new(before);
    HfBooking booking = {1, 1, 2};
    double start = hf_booking_nudge(timeline, booking, steps[i][0]);
    hf_assert_near(start, steps[i][1], 1e-15);
    hf_booking_place(timeline, booking, start, model);
  }
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  g_test_add_func("/schedule/timeline/problems", test_problems);
  g_test_add_func("/schedule/timeline/class", test_class);
  g_test_add_func("/schedule/timeline/snapping", test_snapping);
  g_test_add_func("/schedule/timeline/nudging", test_nudging);
  return g_test_run();
}
