/* A model: the elements of one document, in a list for each tag.
 *
 * A `const HfModel *` is a snapshot, which never changes and may be read from any thread. To edit,
 * take hf_model_copy(), which shares everything until it is changed. */
#pragma once

#include "model/element.h"

typedef struct HfModel HfModel;

/* A model that has only the elements that occur exactly once in its kind, such as the root, the
 * network and the workflow. */
HfModel *hf_model_new(HfKind kind);
/* O(number of tags). */
HfModel *hf_model_copy(const HfModel *model);
HfModel *hf_model_ref(const HfModel *model);
void hf_model_unref(HfModel *model);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfModel, hf_model_unref)

HfKind hf_model_kind(const HfModel *model);
const HfRoot *hf_model_root(const HfModel *model);

/* The elements of a tag, in the order of their keys. A pointer into a model under edit holds until
 * that element is next edited or removed. */
guint hf_model_count(const HfModel *model, HfTag tag);
const HfElement *hf_model_at(const HfModel *model, HfTag tag, guint index);
/* The key of the tag's first element, or HF_NO_KEY. */
HfKey hf_model_first(const HfModel *model, HfTag tag);
/* NULL if the model has no such element. O(log n). */
const HfElement *hf_model_get(const HfModel *model, HfKey key);
/* The position of an element in its tag's list, or HF_NO_INDEX. O(log n). */
guint hf_model_index(const HfModel *model, HfKey key);
#define HF_NO_INDEX G_MAXUINT
/* O(n): for many look-ups, see model/names.h. */
const HfElement *hf_model_find_id(const HfModel *model, const char *id);
/* The HfKey of each child, in order. */
GArray *hf_model_children(const HfModel *model, HfKey parent);

/* Appends an element with default values, and without an id or references yet. HF_NO_KEY as
 * `parent` means the tag's only possible one, such as the network for a node. */
HfElement *hf_model_add(HfModel *model, HfTag tag, HfKey parent);
/* The element, unshared so that its numbers, enums and keys may be assigned. */
HfElement *hf_model_edit(HfModel *model, HfKey key);
/* Removes the elements with their children, and whatever cannot exist without them: a node takes
 * its links, copies and replicas along, and leaves the files that it held. O(n) for each call. */
void hf_model_remove(HfModel *model, const HfKey *keys, guint n_keys);

/* Whether two snapshots of one document still share a tag's whole list. O(1). */
gboolean hf_model_shares(const HfModel *a, const HfModel *b, HfTag tag);

/* For each struct in element.h, such as HfNode:
 *   hf_as_node(element)               the element as a node, or NULL if it is none
 *   hf_model_node_at(model, index)    hf_model_get_node(model, key)
 *   hf_model_add_node(model, parent)  hf_model_edit_node(model, key) */
#define HF_DEFINE_ELEMENT(Type, name, TAG)                                                         \
  static inline const Type *hf_as_##name(const HfElement *element)                                 \
  {                                                                                                \
    return element && hf_key_tag(element->key) == (TAG) ? (const Type *)element : NULL;            \
  }                                                                                                \
  static inline const Type *hf_model_##name##_at(const HfModel *model, guint index)                \
  {                                                                                                \
    return (const Type *)hf_model_at(model, TAG, index);                                           \
  }                                                                                                \
  static inline const Type *hf_model_get_##name(const HfModel *model, HfKey key)                   \
  {                                                                                                \
    return hf_key_tag(key) == (TAG) ? (const Type *)hf_model_get(model, key) : NULL;               \
  }                                                                                                \
  static inline Type *hf_model_add_##name(HfModel *model, HfKey parent)                            \
  {                                                                                                \
    return (Type *)hf_model_add(model, TAG, parent);                                               \
  }                                                                                                \
  static inline Type *hf_model_edit_##name(HfModel *model, HfKey key)                              \
  {                                                                                                \
    g_assert(hf_key_tag(key) == (TAG));                                                            \
    return (Type *)hf_model_edit(model, key);                                                      \
  }

HF_DEFINE_ELEMENT(HfRoot, root, HF_TAG_ROOT)
HF_DEFINE_ELEMENT(HfNode, node, HF_TAG_NODE)
HF_DEFINE_ELEMENT(HfLink, link, HF_TAG_LINK)
HF_DEFINE_ELEMENT(HfTask, task, HF_TAG_TASK)
HF_DEFINE_ELEMENT(HfDependency, dependency, HF_TAG_DEPENDENCY)
HF_DEFINE_ELEMENT(HfCopy, copy, HF_TAG_COPY)
HF_DEFINE_ELEMENT(HfSchedule, schedule, HF_TAG_SCHEDULE)
HF_DEFINE_ELEMENT(HfReplica, replica, HF_TAG_REPLICA)
HF_DEFINE_ELEMENT(HfFile, file, HF_TAG_FILE)
HF_DEFINE_ELEMENT(HfProgram, program, HF_TAG_PROGRAM)
HF_DEFINE_ELEMENT(HfUnit, unit, HF_TAG_UNIT)
HF_DEFINE_ELEMENT(HfVersion, version, HF_TAG_VERSION)
HF_DEFINE_ELEMENT(HfVoter, voter, HF_TAG_VOTER)
HF_DEFINE_ELEMENT(HfRisk, risk, HF_TAG_RISK)
HF_DEFINE_ELEMENT(HfServer, server, HF_TAG_SERVER)
HF_DEFINE_ELEMENT(HfConstant, constant, HF_TAG_CONSTANT)
HF_DEFINE_ELEMENT(HfSinusoid, sinusoid, HF_TAG_SINUSOID)
HF_DEFINE_ELEMENT(HfPower, power, HF_TAG_POWER)
HF_DEFINE_ELEMENT(HfPoint, point, HF_TAG_POINT)
HF_DEFINE_ELEMENT(HfExponential, exponential, HF_TAG_EXPONENTIAL)
HF_DEFINE_ELEMENT(HfWeibull, weibull, HF_TAG_WEIBULL)
HF_DEFINE_ELEMENT(HfGamma, gamma, HF_TAG_GAMMA)
HF_DEFINE_ELEMENT(HfLognormal, lognormal, HF_TAG_LOGNORMAL)
HF_DEFINE_ELEMENT(HfMarkovChain, markov_chain, HF_TAG_MARKOV_CHAIN)
HF_DEFINE_ELEMENT(HfState, state, HF_TAG_STATE)
HF_DEFINE_ELEMENT(HfSweep, sweep, HF_TAG_SWEEP)
HF_DEFINE_ELEMENT(HfAxis, axis, HF_TAG_AXIS)
