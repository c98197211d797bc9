/* Refinement and its counterexamples, reduction by traces, and determinisation. */
#include "check.h"

static const char EARLY[] = "des (0,4,4)\n(0,log(1)|coin,1)\n(0,coin,2)\n(1,tea,3)\n(2,log(2),2)\n";
static const char LATE[] = "des (0,3,3)\n(0,coin,1)\n(1,tea,2)\n(1,milk,2)\n";

static taumin_lts *parse(const char *text, const taumin_options *options) {
    taumin_lts *lts;
    OK(taumin_lts_read_aut_memory(text, strlen(text), options, &lts));
    return lts;
}

static bool is_named(taumin_label label, const char *name) {
    return label.name_length == strlen(name) && strcmp(label.name, name) == 0;
}

/* The systems are gone before the counterexample is looked at. */
static const taumin_counterexample *explain(const char *left, const char *right, uint32_t preorder,
                                            taumin_refinement **refinement) {
    taumin_options *options = make_options();
    OK(taumin_options_add_hidden_action(options, "log"));
    OK(taumin_options_set_keep_hidden(options, true));
    OK(taumin_options_set_counterexample(options, true));
    OK(taumin_check_refinement_consuming(parse(left, options), parse(right, options), preorder,
                                         options, refinement));
    taumin_options_free(options);
    const taumin_counterexample *found;
    CHECK(!taumin_refinement_holds(*refinement));
    OK(taumin_refinement_counterexample(*refinement, &found));
    return found;
}

static void each_violation_is_explained(void) {
    taumin_refinement *refinement;
    const taumin_counterexample *found =
        explain(EARLY, LATE, TAUMIN_PREORDER_WEAK_FAILURES, &refinement);
    CHECK(found->violation == TAUMIN_VIOLATION_REFUSAL && found->end_state == 1);
    CHECK(found->path_length == 1 && found->cycle_length == 0);
    CHECK(is_named(found->path[0].label, "log(1)|coin") && !found->path[0].internal);
    CHECK(found->left_acceptance.label_count == 1);
    CHECK(is_named(found->left_acceptance.labels[0], "tea"));
    CHECK(found->right_acceptance_count == 1 && found->right_acceptances[0].label_count == 2);
    const taumin_label *offered = found->right_acceptances[0].labels;
    CHECK(is_named(offered[0], "milk") && offered[0].number == 2 && is_named(offered[1], "tea"));
    taumin_refinement_free(refinement);

    found = explain(EARLY, "des (0,2,3)\n(0,coin,1)\n(1,tea,2)\n",
                    TAUMIN_PREORDER_FAILURES_DIVERGENCE, &refinement);
    CHECK(found->violation == TAUMIN_VIOLATION_DIVERGENCE && found->path_length == 1);
    CHECK(found->path[0].source == 0 && found->path[0].target == 2 && found->cycle_length == 1);
    CHECK(is_named(found->cycle[0].label, "log(2)") && found->cycle[0].internal);
    taumin_refinement_free(refinement);

    found = explain(LATE, EARLY, TAUMIN_PREORDER_WEAK_TRACE, &refinement);
    CHECK(found->violation == TAUMIN_VIOLATION_STEP && found->path_length == 2);
    CHECK(is_named(found->path[1].label, "milk") && found->right_acceptance_count == 0);
    taumin_refinement_free(refinement);
}

static bool refines(const taumin_lts *left, const taumin_lts *right, uint32_t preorder) {
    taumin_refinement *refinement;
    const taumin_counterexample *found;
    OK(taumin_check_refinement(left, right, preorder, NULL, &refinement));
    const bool holds = taumin_refinement_holds(refinement);
    FAILS(taumin_refinement_counterexample(refinement, &found), NOT_FOUND,
          holds ? "holds" : "asked for");
    FAILS(taumin_refinement_counterexample(refinement, NULL), NULL_ARGUMENT, "counterexample");
    taumin_refinement_free(refinement);
    return holds;
}

static void verdicts_and_misuse(void) {
    taumin_lts *small = make_small(), *stop = make_lts(1, NULL, 0);
    CHECK(refines(stop, small, TAUMIN_PREORDER_TRACE));
    CHECK(!refines(stop, small, TAUMIN_PREORDER_FAILURES));
    OK(taumin_lts_hide_label(small, 7));
    CHECK(!refines(small, stop, TAUMIN_PREORDER_TRACE));
    CHECK(refines(small, stop, TAUMIN_PREORDER_WEAK_TRACE));

    taumin_refinement *none = NULL;
    const uint32_t trace = TAUMIN_PREORDER_TRACE, classes[] = {0, 1, 0};
    FAILS(taumin_check_refinement(small, stop, 99, NULL, &none), INVALID_ARGUMENT, "preorder 99");
    FAILS(taumin_check_refinement(small, NULL, trace, NULL, &none), NULL_ARGUMENT, "right");
    FAILS(taumin_check_refinement(small, stop, trace, NULL, NULL), NULL_ARGUMENT, "out");
    OK(taumin_lts_set_state_classes(small, classes, COUNT(classes)));
    FAILS(taumin_check_refinement(stop, small, trace, NULL, &none), UNSUPPORTED, "classes");
    FAILS(taumin_determinise(small, NULL, &stop), UNSUPPORTED, "classes");
    FAILS(taumin_check_refinement_consuming(small, make_small(), 99, NULL, &none),
          INVALID_ARGUMENT, "preorder 99");
    FAILS(taumin_check_refinement_consuming(stop, stop, trace, NULL, &none), INVALID_ARGUMENT,
          "same handle");
    CHECK(none == NULL && !taumin_refinement_holds(NULL));
    taumin_refinement_free(NULL);
}

static void deterministic_systems_have_no_blocks(void) {
    const taumin_transition steps[] = {{0, 1, 1}, {0, 1, 2}, {1, TAUMIN_TAU, 3}, {2, 2, 4}};
    taumin_lts *lts = make_lts(5, steps, COUNT(steps)), *deterministic;
    OK(taumin_determinise(lts, NULL, &deterministic));
    CHECK(taumin_lts_state_count(deterministic) == 4);
    taumin_lts_free(deterministic);

    taumin_options *options = make_options();
    for (uint32_t is_weak = 0; is_weak <= 1; is_weak++) {
        OK(taumin_options_set_equivalence(options, is_weak ? TAUMIN_EQUIVALENCE_WEAK_TRACE
                                                           : TAUMIN_EQUIVALENCE_TRACE));
        taumin_result *result = make_result(lts, options);
        CHECK(taumin_result_state_count(result) == 5 && taumin_result_block_count(result) == 3);
        CHECK(taumin_result_transition_count(result) == 3 - is_weak);
        uint32_t number;
        FAILS(taumin_result_block_of(result, 0, &number), UNSUPPORTED, "no blocks");
        FAILS(taumin_result_copy_blocks(result, 0, &number, 1), UNSUPPORTED, "no blocks");
        FAILS(taumin_result_member_count(result, 0, &number), UNSUPPORTED, "no blocks");
        FAILS(taumin_result_copy_members(result, 0, 0, &number, 1), UNSUPPORTED, "no blocks");
        taumin_result_free(result);
    }
    taumin_options_free(options);
    taumin_lts_free(lts);
}

int main(void) {
    each_violation_is_explained();
    verdicts_and_misuse();
    deterministic_systems_have_no_blocks();
    return 0;
}
