/* The independent check, alone and as an option of reduction. */
#include "check.h"

static int note_check(void *is_checked, uint32_t stage, uint64_t done, uint64_t total) {
    (void)done, (void)total;
    if (stage == TAUMIN_STAGE_VERIFY) *(bool *)is_checked = true;
    return 0;
}

int main(void) {
    const taumin_transition step = {1, 7, 0};
    taumin_lts *lts = make_small(), *quotient = make_lts(2, &step, 1);
    const uint32_t right[] = {1, 1, 0}, misplaced[] = {1, 0, 0};
    FAILS(taumin_verify(lts, quotient, right, 3, NULL), WRONG_QUOTIENT, "initial state 0");
    OK(taumin_lts_set_initial_state(quotient, 1));
    OK(taumin_verify(lts, quotient, right, 3, NULL));
    FAILS(taumin_verify(lts, quotient, misplaced, 3, NULL), WRONG_QUOTIENT, "(1,7,2)");

    FAILS(taumin_verify(lts, quotient, right, 2, NULL), INVALID_ARGUMENT, "2 blocks");
    FAILS(taumin_verify(NULL, quotient, right, 3, NULL), NULL_ARGUMENT, "lts");
    FAILS(taumin_verify(lts, NULL, right, 3, NULL), NULL_ARGUMENT, "quotient");
    FAILS(taumin_verify(lts, quotient, NULL, 3, NULL), NULL_ARGUMENT, "blocks");
    FAILS(taumin_options_set_verify(NULL, true), NULL_ARGUMENT, "options");

    taumin_options *options = make_options();
    taumin_result *result;
    bool is_checked = false;
    OK(taumin_options_set_verify(options, true));
    OK(taumin_options_set_progress_callback(options, note_check, &is_checked));
    OK(taumin_reduce_consuming(make_chain(100), options, &result));
    check_chain(result, 100);
    CHECK(is_checked);
    taumin_result_free(result);

    OK(taumin_options_set_equivalence(options, TAUMIN_EQUIVALENCE_WEAK));
    FAILS(taumin_reduce(lts, options, &result), UNSUPPORTED, "verification");
    FAILS(taumin_verify(lts, quotient, right, 3, options), UNSUPPORTED, "verification");
    taumin_options_free(options);
    taumin_lts_free(quotient);
    taumin_lts_free(lts);
    return 0;
}
