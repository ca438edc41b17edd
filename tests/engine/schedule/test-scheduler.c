#include <json-glib/json-glib.h>

#include "engine/schedule/builder/scheduler.h"
#include "engine/schedule/samples.h"
#include "io/format.h"
#include "model/error.h"
#include "model/schedule/timeline.h"

static HfModel *build(const HfModel *source, HfScheduleRequest request, GPtrArray *notes)
{
  g_autoptr(GError) error = NULL;
  HfModel *model = hf_schedule_build(source, &request, notes, NULL, &error);
  g_assert_no_error(error);
  g_autoptr(GArray) problems = hf_model_problems(model);
  g_assert_cmpuint(problems->len, ==, 0);
  hf_test_assert_round_trip(model);
  return model;
}

static void test_even(void)
{
  double makespans[2] = {0};
  for (guint32 seed = 0; seed < 8; seed++) {
    g_autoptr(HfModel) source = sample_schedule(seed / 2, (Shape){25, 5, 1, .rate = 0.01});
    HfScheduleRequest request = hf_schedule_request_default(source);
    request.replicas = 1 + seed / 2 % 4;
    request.strictness = seed & 1 ? HF_STRICTNESS_GENERAL : HF_STRICTNESS_STRICT;
    g_autoptr(HfModel) model = build(source, request, NULL);
    g_autoptr(HfTimeline) timeline = hf_timeline_new(model);
    g_assert_cmpint(hf_schedule_failures(model), ==, HF_FAILURES_TRANSIENT);
    g_assert_cmpuint(timeline->n_slots, ==, 25 * request.replicas);
    g_assert_true(seed & 1 || hf_timeline_is_strict(timeline));
    for (guint s = 0; s < timeline->n_slots; s++)
      g_assert_cmpuint(timeline->slots[s].starved_of, ==, HF_NO_INDEX);
    makespans[seed & 1] += timeline->makespan;
  }
  g_assert_cmpfloat(makespans[1], <, makespans[0]);
}

/* The long branch has the higher rank and takes the fast processor. The short one ends first on
 * the slow one, at 1 + 1 + 4, and the join waits for its transfer. */
static void test_by_hand(void)
{
  g_autoptr(HfModel) source = hf_test_parse(
      "<holdfast version='1' kind='schedule'><network><node id='slow' role='server'/>"
      "<node id='fast' role='server' speed='2'/></network><workflow><task id='fork' work='2'/>"
      "<task id='short' work='4'/><task id='long' work='10'/><task id='join' work='2'/>"
      "<dependency from='fork' to='short' transfer-time='1'/><dependency from='fork' to='long'/>"
      "<dependency from='short' to='join' transfer-time='0.5'/><dependency from='long' to='join'/>"
      "</workflow><schedule failures='fail-stop'/></holdfast>");
  g_autoptr(HfModel) model = build(source, hf_schedule_request_default(source), NULL);
  g_assert_cmpfloat(hf_model_get_replica(model, hf_test_key(model, "long@fast"))->start, ==, 1);
  g_assert_cmpfloat(hf_model_get_replica(model, hf_test_key(model, "short@slow"))->start, ==, 2);
  g_assert_cmpfloat(hf_model_get_replica(model, hf_test_key(model, "join@fast"))->start, ==, 6.5);
}

static void test_target(void)
{
  for (guint32 seed = 0; seed < 4; seed++) {
    g_autoptr(HfModel) source = sample_schedule(seed, (Shape){14, 6, 1, seed & 1, .rate = 1e-3});
    HfScheduleRequest request = hf_schedule_request_default(source);
    request.replicas = 2;
    g_autoptr(HfModel) twice = build(source, request, NULL);
    request.replicas = 3;
    g_autoptr(HfModel) thrice = build(source, request, NULL);
    request.replication = HF_REPLICATE_TO_TARGET;
    request.unreliability = (exact_unreliability(twice) + exact_unreliability(thrice)) / 2;
    g_autoptr(HfModel) model = build(source, request, NULL);
    g_assert_cmpfloat(exact_unreliability(model), <=, request.unreliability);
    g_assert_cmpuint(hf_model_count(model, HF_TAG_REPLICA), <, 14 * 3 - 2);

    g_autoptr(GError) error = NULL;
    request.unreliability = 1e-40;
    g_assert_null(hf_schedule_build(source, &request, NULL, NULL, &error));
    hf_assert_contains(error->message, "out of reach");
  }
}

static void test_from_replicated(void)
{
  g_autoptr(HfModel) source = hf_test_example("tao-qiu-sun-2021");
  g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func(g_free);
  HfScheduleRequest request = hf_schedule_request_default(source);
  request.replication = HF_REPLICATE_AS_PLACED;
  g_autoptr(HfModel) model = build(source, request, notes);
  g_assert_cmpint(hf_model_kind(model), ==, HF_KIND_SCHEDULE);
  g_assert_cmpuint(notes->len, >=, 1);
  g_assert_cmpuint(hf_model_count(model, HF_TAG_DEPENDENCY), ==,
                   hf_model_count(source, HF_TAG_DEPENDENCY));
  g_autoptr(GArray) copies = hf_model_children(source, hf_model_first(source, HF_TAG_STRATEGY));
  g_assert_cmpuint(hf_model_count(model, HF_TAG_REPLICA), ==, copies->len);
  for (guint i = 0; i < copies->len; i++) {
    const HfCopy *copy = hf_model_get_copy(source, g_array_index(copies, HfKey, i));
    g_autofree char *name = g_strdup_printf("%s@%s", hf_model_get(source, copy->task)->id,
                                            hf_model_get(source, copy->node)->id);
    g_assert_nonnull(hf_model_get_replica(model, hf_test_key(model, name)));
  }
}

static void test_command(void)
{
  g_autofree char *source = hf_test_source_path("data/examples/tao-qiu-sun-2021.holdfast");
  g_autofree char *output = hf_test_scratch_path("built.holdfast");
  g_autofree char *refusal = NULL;
  g_autofree char *printed = NULL;
  g_assert_cmpint(hf_test_run_cli((const char *[]){"schedule", source, "--replicas", "99",
                                                   "--output", output, NULL},
                                  NULL, &refusal),
                  ==, 1);
  hf_assert_contains(refusal, "99 replicas");
  g_assert_false(g_file_test(output, G_FILE_TEST_EXISTS));
  g_assert_cmpint(hf_test_run_cli((const char *[]){"schedule", source, "--replicas", "2",
                                                   "--reliability", "0.9", NULL},
                                  NULL, NULL),
                  ==, 2);

  g_assert_cmpint(
      hf_test_run_cli((const char *[]){"schedule", source, "--reliability", "0.99", "--failures",
                                       "transient", "--output", output, "--json", NULL},
                      &printed, NULL),
      ==, 0);
  g_autoptr(GFile) file = g_file_new_for_path(output);
  g_autoptr(HfModel) model = hf_format_load(file, NULL, NULL, NULL);
  g_autoptr(JsonNode) json = json_from_string(printed, NULL);
  JsonArray *replicas = json_object_get_array_member(json_node_get_object(json), "replicas");
  g_assert_cmpuint(json_array_get_length(replicas), ==, hf_model_count(model, HF_TAG_REPLICA));
  g_assert_cmpint(hf_schedule_failures(model), ==, HF_FAILURES_TRANSIENT);
  g_assert_cmpfloat(exact_unreliability(model), <=, 0.01);
}

static void test_extra_makespan(void)
{
  g_autofree char *path = hf_test_scratch_path("flaky.holdfast");
  g_assert_true(g_file_set_contents(
      path,
      "<holdfast version='1' kind='schedule'><network>"
      "<node id='flaky' role='server' speed='1.25' failure-rate='0.01'/>"
      "<node id='sound' role='server' failure-rate='1e-6'/></network><workflow>"
      "<task id='T' work='100'/></workflow><schedule failures='fail-stop'/></holdfast>",
      -1, NULL));
  g_autofree char *usual = NULL;
  g_autofree char *patient = NULL;
  g_autofree char *printed = NULL;
  hf_test_run_cli((const char *[]){"schedule", path, NULL}, &usual, NULL);
  hf_assert_contains(usual, "This is also the fastest");
  hf_test_run_cli((const char *[]){"schedule", path, "--extra-makespan", "25%", NULL}, &patient,
                  NULL);
  hf_assert_contains(patient,
                     "takes 80 s, with an unreliability of 55.07%. This one takes 25% longer");

  hf_test_run_cli((const char *[]){"schedule", path, "--extra-makespan", "0.3", "--json", NULL},
                  &printed, NULL);
  g_autoptr(JsonNode) json = json_from_string(printed, NULL);
  JsonObject *fastest = json_object_get_object_member(json_node_get_object(json), "fastest");
  JsonObject *unreliability = json_object_get_object_member(fastest, "unreliability");
  g_assert_cmpfloat(json_object_get_double_member(json_node_get_object(json), "makespan"), ==, 100);
  g_assert_cmpfloat(json_object_get_double_member(fastest, "makespan"), ==, 80);
  hf_assert_near(json_object_get_double_member(unreliability, "value"), -expm1(-0.8), 1e-12);

  const char *const refused[] = {"5", "-1%", "soon"};
  for (guint i = 0; i < G_N_ELEMENTS(refused); i++)
    g_assert_cmpint(
        hf_test_run_cli((const char *[]){"schedule", path, "--extra-makespan", refused[i], NULL},
                        NULL, NULL),
        ==, 2);
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  g_test_add_func("/schedule/scheduler/even", test_even);
  g_test_add_func("/schedule/scheduler/by-hand", test_by_hand);
  g_test_add_func("/schedule/scheduler/target", test_target);
  g_test_add_func("/schedule/scheduler/from-replicated", test_from_replicated);
  g_test_add_func("/schedule/scheduler/command", test_command);
  g_test_add_func("/schedule/scheduler/extra-makespan", test_extra_makespan);
  return g_test_run();
}
