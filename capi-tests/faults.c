/* A call that is cancelled, short of memory or hit by a panic leaves its system as it was. */
#include <limits.h>

#include "check.h"

enum { LENGTH = 200 };

/* In the build for tests, and only there, this answer from the callback makes the library panic. */
enum { PANIC = INT_MIN };

typedef struct {
    int calls_left, answer;
    unsigned stages_seen;
} countdown;

static int count_down(void *user_data, uint32_t stage, uint64_t done, uint64_t total) {
    countdown *state = user_data;
    CHECK(state->calls_left >= 0 && (total == 0 || done <= total));
    state->stages_seen |= 1u << stage;

    /* The host may use the library from its callback. */
    taumin_result *nested;
    OK(taumin_reduce_consuming(make_small(), NULL, &nested));
    taumin_result_free(nested);
    return state->calls_left-- == 0 ? state->answer : 0;
}

static void stop_at_every_call(const taumin_lts *lts, int answer, taumin_status expected,
                               const char *cause) {
    taumin_options *options = make_options();
    taumin_result *result = NULL;
    countdown state;
    OK(taumin_options_set_progress_callback(options, count_down, &state));
    for (int calls = 0; result == NULL; calls++) {
        state = (countdown){calls, answer, 0};
        taumin_status status = taumin_reduce(lts, options, &result);
        CHECK(state.calls_left < 0 ? status == expected && last_error_has(cause) && !result
                                   : status == TAUMIN_OK);
    }
    CHECK(state.stages_seen == (1u << TAUMIN_STAGE_PREPARE | 1u << TAUMIN_STAGE_REFINE |
                                1u << TAUMIN_STAGE_QUOTIENT));
    check_chain(result, LENGTH);
    taumin_result_free(result);

    state = (countdown){1, answer, 0};
    CHECK(taumin_reduce_consuming(make_chain(LENGTH), options, &result) == expected);
    OK(taumin_options_set_progress_callback(options, NULL, NULL));
    taumin_result_free(make_result(lts, options));
    taumin_options_free(options);
}

static void raise_the_limit_until_it_is_enough(const taumin_lts *lts) {
    taumin_options *options = make_options();
    taumin_result *result = NULL;
    size_t limit = 1;
    for (; result == NULL; limit += limit / 4 + 1) {
        OK(taumin_options_set_memory_limit(options, limit));
        taumin_status status = taumin_reduce(lts, options, &result);
        CHECK(result || (status == TAUMIN_ERROR_MEMORY_LIMIT && last_error_has("memory limit")));
    }
    CHECK(limit > 2 * LENGTH * sizeof(uint32_t));
    check_chain(result, LENGTH);
    taumin_result_free(result);

    OK(taumin_options_set_memory_limit(options, 0));
    taumin_result_free(make_result(lts, options));
    taumin_options_free(options);
}

int main(void) {
    taumin_lts *lts = make_chain(LENGTH);
    stop_at_every_call(lts, 1, TAUMIN_ERROR_CANCELLED, "cancelled");
    stop_at_every_call(lts, PANIC, TAUMIN_ERROR_INTERNAL, "provoked");
    raise_the_limit_until_it_is_enough(lts);
    taumin_lts_free(lts);
    return 0;
}
