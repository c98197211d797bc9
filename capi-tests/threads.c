/* Several threads read the same handles at once, and each has its own last error. */
#include <pthread.h>

#include "check.h"

enum { THREADS = 4, LENGTH = 500 };

static taumin_lts *lts;
static taumin_options *options;
static taumin_result *shared;

static void *reduce_and_read(void *argument) {
    uint32_t bad_state = *(uint32_t *)argument, block;
    char cause[32];
    snprintf(cause, sizeof cause, "state %u", (unsigned)bad_state);
    CHECK(strcmp(taumin_last_error(), "") == 0);
    FAILS(taumin_result_block_of(shared, bad_state, &block), STATE_OUT_OF_RANGE, cause);

    /* The threads race to build the index of members, and to share the result with iterators. */
    for (block = 1; block <= LENGTH; block++) {
        uint32_t members[2];
        OK(taumin_result_copy_members(shared, block, 0, members, 2));
        CHECK(members[0] == 2 * block - 1 && members[1] == 2 * block);
        taumin_quotient_iter *iter;
        OK(taumin_quotient_iter_new(shared, &iter));
        taumin_quotient_iter_free(iter);
    }
    for (int round = 0; round < 3; round++) {
        taumin_result *result = make_result(lts, options);
        check_chain(result, LENGTH);
        taumin_result_free(result);
    }
    CHECK(last_error_has(cause));
    return NULL;
}

int main(void) {
    lts = make_chain(LENGTH);
    options = make_options();
    OK(taumin_options_set_threads(options, 2));
    OK(taumin_options_set_memory_limit(options, 64 << 20));
    shared = make_result(lts, options);

    pthread_t threads[THREADS];
    uint32_t bad_states[THREADS];
    for (uint32_t i = 0; i < THREADS; i++) {
        bad_states[i] = 9000 + i;
        CHECK(pthread_create(&threads[i], NULL, reduce_and_read, &bad_states[i]) == 0);
    }
    for (int i = 0; i < THREADS; i++) {
        CHECK(pthread_join(threads[i], NULL) == 0);
    }
    CHECK(strcmp(taumin_last_error(), "") == 0);
    taumin_result_free(shared);
    taumin_options_free(options);
    taumin_lts_free(lts);
    return 0;
}
