/* What the test programs share: checks, and a few systems. */
#ifndef CHECK_H
#define CHECK_H

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <taumin.h>

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

#define CHECK(condition) check_at(__FILE__, __LINE__, #condition, (condition))
#define OK(call) CHECK((call) == TAUMIN_OK)
/* The call must return TAUMIN_ERROR_<error>, and its message must mention `cause`. */
#define FAILS(call, error, cause) CHECK((call) == TAUMIN_ERROR_##error && last_error_has(cause))

static inline void check_at(const char *file, int line, const char *condition, bool holds) {
    if (!holds) {
        fprintf(stderr, "%s:%d: %s\nlast error: %s\n", file, line, condition, taumin_last_error());
        exit(1);
    }
}

static inline bool last_error_has(const char *text) {
    return strstr(taumin_last_error(), text) != NULL;
}

static inline taumin_lts *make_lts(uint32_t states, const taumin_transition *items, size_t count) {
    taumin_lts *lts;
    OK(taumin_lts_new(states, &lts));
    OK(taumin_lts_add_transitions(lts, items, count));
    return lts;
}

/* 0 -tau-> 1 -7-> 2, whose blocks are {0, 1} and {2}. */
static inline taumin_lts *make_small(void) {
    const taumin_transition steps[] = {{0, TAUMIN_TAU, 1}, {1, 7, 2}};
    return make_lts(3, steps, COUNT(steps));
}

/* A path of 2n steps, 1 and tau in turn. State s is in block (s + 1) / 2. */
static inline taumin_lts *make_chain(uint32_t n) {
    taumin_lts *lts = make_lts(2 * n + 1, NULL, 0);
    for (uint32_t state = 0; state < 2 * n; state++) {
        OK(taumin_lts_add_transition(lts, state, state % 2 == 0 ? 1 : TAUMIN_TAU, state + 1));
    }
    return lts;
}

static inline taumin_options *make_options(void) {
    taumin_options *options;
    OK(taumin_options_new(&options));
    return options;
}

static inline taumin_result *make_result(const taumin_lts *lts, const taumin_options *options) {
    taumin_result *result;
    OK(taumin_reduce(lts, options, &result));
    return result;
}

static inline uint32_t block_of(const taumin_result *result, uint32_t state) {
    uint32_t block;
    OK(taumin_result_block_of(result, state, &block));
    return block;
}

static inline bool is_step(taumin_transition step, uint32_t from, uint32_t label, uint32_t to) {
    return step.source == from && step.label == label && step.target == to;
}

static inline void check_chain(const taumin_result *result, uint32_t n) {
    CHECK(taumin_result_block_count(result) == n + 1);
    CHECK(taumin_result_transition_count(result) == n);
    for (uint32_t state = 0; state <= 2 * n; state++) {
        CHECK(block_of(result, state) == (state + 1) / 2);
    }
}

#endif
