/* Building, reducing and reading back, as a host would. */
#include "check.h"

static void versions_agree(void) {
    char version[64];
    snprintf(version, sizeof version, "%d.%d.%d", TAUMIN_VERSION_MAJOR, TAUMIN_VERSION_MINOR,
             TAUMIN_VERSION_PATCH);
    CHECK(strncmp(TAUMIN_VERSION, version, strlen(version)) == 0);
    CHECK(strcmp(taumin_version(), TAUMIN_VERSION) == 0);
    CHECK(strcmp(taumin_last_error(), "") == 0);
}

static void every_status_has_its_own_message(void) {
    for (taumin_status status = TAUMIN_OK; status <= TAUMIN_ERROR_WRONG_QUOTIENT; status++) {
        for (taumin_status other = -1; other < status; other++) {
            CHECK(strcmp(taumin_status_message(status), taumin_status_message(other)) != 0);
        }
    }
}

static void states_are_added_as_they_are_found(void) {
    taumin_lts *lts = make_lts(0, NULL, 0);
    OK(taumin_lts_reserve_transitions(lts, 600));
    for (uint32_t expected = 0; expected <= 600; expected++) {
        uint32_t state;
        OK(taumin_lts_add_states(lts, 1, &state));
        CHECK(state == expected);
        if (state > 0) {
            OK(taumin_lts_add_transition(lts, state - 1, state % 2 == 1 ? 1 : UINT32_MAX, state));
        }
    }
    OK(taumin_lts_hide_label(lts, UINT32_MAX));
    CHECK(taumin_lts_state_count(lts) == 601 && taumin_lts_transition_count(lts) == 600);
    taumin_transition steps[600];
    OK(taumin_lts_copy_transitions(lts, steps, 600));
    CHECK(is_step(steps[598], 598, 1, 599) && is_step(steps[599], 599, TAUMIN_TAU, 600));

    taumin_result *result;
    OK(taumin_reduce_consuming(lts, NULL, &result));
    check_chain(result, 300);
    taumin_result_free(result);
}

static void each_equivalence_and_engine_is_the_one_named(void) {
    /* 1 and 2 differ by divergence, 2 and 3 by an inert step, 4 and 5 only in their branching. */
    const taumin_transition steps[] = {{1, 0, 1}, {1, 1, 0}, {2, 1, 0}, {3, 0, 2}, {4, 0, 2},
                                       {4, 2, 0}, {5, 0, 2}, {5, 2, 0}, {5, 1, 0}};
    const struct {
        uint32_t equivalence, blocks[6];
    } cases[] = {
        {TAUMIN_EQUIVALENCE_STRONG, {0, 1, 2, 3, 4, 5}},
        {TAUMIN_EQUIVALENCE_BRANCHING, {0, 1, 1, 1, 2, 3}},
        {TAUMIN_EQUIVALENCE_DP_BRANCHING, {0, 1, 2, 2, 3, 4}},
        {TAUMIN_EQUIVALENCE_WEAK, {0, 1, 1, 1, 2, 2}},
        {TAUMIN_EQUIVALENCE_DP_WEAK, {0, 1, 2, 2, 3, 3}},
    };
    taumin_lts *lts = make_lts(6, steps, COUNT(steps));
    taumin_options *options = make_options();
    for (size_t i = 0; i < 2 * COUNT(cases); i++) {
        bool jgkw = i % 2 == 1;
        OK(taumin_options_set_equivalence(options, cases[i / 2].equivalence));
        OK(taumin_options_set_engine(options, jgkw ? TAUMIN_ENGINE_JGKW : TAUMIN_ENGINE_AUTO));
        taumin_result *result = make_result(lts, options);
        uint32_t blocks[6];
        OK(taumin_result_copy_blocks(result, 0, blocks, 6));
        CHECK(memcmp(blocks, cases[i / 2].blocks, sizeof blocks) == 0);
        uint64_t used_jgkw;
        OK(taumin_result_statistic(result, TAUMIN_STATISTIC_USED_JGKW, &used_jgkw));
        CHECK(used_jgkw == jgkw);
        taumin_result_free(result);
    }
    taumin_options_free(options);
    taumin_lts_free(lts);
}

static void unreachable_states_get_no_block(void) {
    taumin_lts *lts = make_small();
    OK(taumin_lts_set_initial_state(lts, 2));
    CHECK(taumin_lts_initial_state(lts) == 2);
    taumin_options *options = make_options();
    taumin_result *all = make_result(lts, options);
    CHECK(block_of(all, 0) == 1 && block_of(all, 2) == 0);

    OK(taumin_options_set_reachable_only(options, true));
    taumin_result *reachable = make_result(lts, options);
    CHECK(block_of(reachable, 0) == TAUMIN_NO_BLOCK && block_of(reachable, 2) == 0);
    CHECK(taumin_result_state_count(reachable) == 3 && taumin_result_block_count(reachable) == 1);
    CHECK(taumin_result_transition_count(reachable) == 0);
    taumin_result_free(all);
    taumin_result_free(reachable);
    taumin_options_free(options);
    taumin_lts_free(lts);
}

static void the_quotient_comes_in_three_forms(void) {
    taumin_lts *lts = make_chain(3), *quotient;
    OK(taumin_lts_set_label_name(lts, 1, "send(1, \xff)"));
    taumin_result *result = make_result(lts, NULL);
    taumin_quotient_iter *iter;
    OK(taumin_quotient_iter_new(result, &iter));
    OK(taumin_result_to_lts(result, &quotient));
    taumin_transition step, copied[3];
    OK(taumin_lts_copy_transitions(quotient, copied, 3));
    for (uint32_t i = 0; i < 3; i++) {
        CHECK(taumin_quotient_iter_next(iter, &step) && is_step(step, i, 1, i + 1));
        CHECK(is_step(taumin_result_transitions(result)[i], i, 1, i + 1));
        CHECK(is_step(copied[i], i, 1, i + 1));
    }
    CHECK(!taumin_quotient_iter_next(iter, &step) && !taumin_quotient_iter_next(iter, &step));

    const char *name;
    size_t length;
    uint32_t label;
    OK(taumin_result_label_name(result, 1, &name, &length));
    CHECK(strcmp(name, "send(1, \xff)") == 0 && length == strlen(name));
    OK(taumin_lts_find_label(quotient, name, &label));
    OK(taumin_lts_label_name(quotient, label, &name, &length));
    CHECK(label == 1 && strcmp(name, "send(1, \xff)") == 0);

    uint64_t figures[TAUMIN_STATISTIC_QUOTIENT_NANOSECONDS + 1];
    for (uint32_t statistic = 0; statistic < COUNT(figures); statistic++) {
        OK(taumin_result_statistic(result, statistic, &figures[statistic]));
    }
    CHECK(figures[TAUMIN_STATISTIC_INPUT_TRANSITIONS] == 6 && figures[TAUMIN_STATISTIC_WORK] >= 6);
    taumin_quotient_iter_free(iter);
    taumin_result_free(result);
    taumin_lts_free(quotient);
    taumin_lts_free(lts);
}

static void an_empty_system_has_no_blocks(void) {
    taumin_result *result;
    OK(taumin_reduce_consuming(make_lts(0, NULL, 0), NULL, &result));
    CHECK(taumin_result_block_count(result) == 0 && taumin_result_transition_count(result) == 0);
    OK(taumin_result_copy_blocks(result, 0, NULL, 0));
    taumin_result_free(result);
}

static void two_billion_states_fit_a_megabyte(void) {
    const uint32_t last = TAUMIN_MAX_STATES - 1;
    const taumin_transition steps[] = {{0, TAUMIN_TAU, last}, {last, 1, 5}, {2, 1, 9}};
    taumin_options *options = make_options();
    OK(taumin_options_set_memory_limit(options, 1 << 20));
    taumin_result *result;
    OK(taumin_reduce_consuming(make_lts(TAUMIN_MAX_STATES, steps, 3), options, &result));

    uint32_t count, three[3];
    OK(taumin_result_copy_blocks(result, last - 2, three, 3));
    CHECK(three[0] == 1 && three[1] == 1 && three[2] == 0);
    OK(taumin_result_copy_members(result, 0, 0, three, 3));
    CHECK(three[0] == 0 && three[1] == 2 && three[2] == last);
    OK(taumin_result_member_count(result, 1, &count));
    CHECK(count == TAUMIN_MAX_STATES - 3);
    OK(taumin_result_copy_members(result, 1, count - 2, three, 2));
    CHECK(three[0] == last - 2 && three[1] == last - 1);
    taumin_result_free(result);
    taumin_options_free(options);
}

int main(void) {
    versions_agree();
    every_status_has_its_own_message();
    states_are_added_as_they_are_found();
    each_equivalence_and_engine_is_the_one_named();
    unreachable_states_get_no_block();
    the_quotient_comes_in_three_forms();
    an_empty_system_has_no_blocks();
    two_billion_states_fit_a_megabyte();
    return 0;
}
