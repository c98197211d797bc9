/*
 * Stuttering equivalence on a Kripke structure.
 *
 * Every step is tau, and a state's class is the set of atomic propositions that hold in it.
 * Branching bisimilarity is then divergence-blind stuttering equivalence, and its
 * divergence-preserving form is the divergence-sensitive one.
 */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include <taumin.h>

enum { WAITING = 1 << 0, SERVED = 1 << 1 };
enum { STATES = 6 };

/* Two clients wait and are then served for good, but the second may also wait for ever. */
static const uint32_t propositions[STATES] = {WAITING, WAITING, SERVED, WAITING, WAITING, SERVED};
static const taumin_transition steps[] = {
    {0, TAUMIN_TAU, 1}, {1, TAUMIN_TAU, 2}, {2, TAUMIN_TAU, 2}, {3, TAUMIN_TAU, 4},
    {4, TAUMIN_TAU, 3}, {4, TAUMIN_TAU, 5}, {5, TAUMIN_TAU, 5},
};

static void check(taumin_status status) {
    if (status != TAUMIN_OK) {
        fprintf(stderr, "taumin: %s\n", taumin_last_error());
        exit(EXIT_FAILURE);
    }
}

static void print_blocks(const char *title, const taumin_lts *kripke, uint32_t equivalence) {
    taumin_options *options;
    taumin_result *result;
    check(taumin_options_new(&options));
    check(taumin_options_set_equivalence(options, equivalence));
    check(taumin_reduce(kripke, options, &result));

    printf("%s:", title);
    for (uint32_t block = 0; block < taumin_result_block_count(result); block++) {
        uint32_t count, members[STATES];
        check(taumin_result_member_count(result, block, &count));
        check(taumin_result_copy_members(result, block, 0, members, count));
        for (uint32_t i = 0; i < count; i++) {
            printf("%s%" PRIu32, i == 0 ? " {" : " ", members[i]);
        }
        printf("}");
    }
    printf("\n");
    taumin_result_free(result);
    taumin_options_free(options);
}

int main(void) {
    taumin_lts *kripke;
    check(taumin_lts_new(STATES, &kripke));
    check(taumin_lts_add_transitions(kripke, steps, sizeof steps / sizeof steps[0]));
    check(taumin_lts_set_state_classes(kripke, propositions, STATES));

    print_blocks("divergence-blind", kripke, TAUMIN_EQUIVALENCE_BRANCHING);
    print_blocks("divergence-sensitive", kripke, TAUMIN_EQUIVALENCE_DP_BRANCHING);
    taumin_lts_free(kripke);
    return 0;
}
