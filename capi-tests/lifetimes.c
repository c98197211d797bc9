/* No handle borrows another: they are freed in every order, and those left still work. */
#include "check.h"

enum { LTS, OPTIONS, RESULT, ITER, OTHER_ITER, QUOTIENT, HANDLES };

static void check_name(const taumin_lts *lts) {
    const char *name;
    size_t length;
    OK(taumin_lts_label_name(lts, 1, &name, &length));
    CHECK(strcmp(name, "a") == 0);
}

static void free_in_order(const int *order) {
    char name[] = "a";
    taumin_lts *lts = make_chain(HANDLES), *quotient;
    OK(taumin_lts_set_label_name(lts, 1, name));
    name[0] = 'b';
    taumin_options *options = make_options();
    taumin_result *result = make_result(lts, options);
    taumin_quotient_iter *iters[2];
    OK(taumin_quotient_iter_new(result, &iters[0]));
    OK(taumin_quotient_iter_new(result, &iters[1]));
    OK(taumin_result_to_lts(result, &quotient));

    for (uint32_t turn = 0; turn < HANDLES; turn++) {
        if (lts) check_name(lts);
        if (quotient) check_name(quotient);
        if (result) check_chain(result, HANDLES);
        for (int i = 0; i < 2; i++) {
            taumin_transition step;
            if (iters[i]) {
                CHECK(taumin_quotient_iter_next(iters[i], &step));
                CHECK(is_step(step, turn, 1, turn + 1));
            }
        }
        switch (order[turn]) {
        case LTS: taumin_lts_free(lts), lts = NULL; break;
        case OPTIONS: taumin_options_free(options); break;
        case RESULT: taumin_result_free(result), result = NULL; break;
        case ITER: taumin_quotient_iter_free(iters[0]), iters[0] = NULL; break;
        case OTHER_ITER: taumin_quotient_iter_free(iters[1]), iters[1] = NULL; break;
        case QUOTIENT: taumin_lts_free(quotient), quotient = NULL; break;
        }
    }
}

static void try_orders(int *order, int chosen, unsigned used) {
    if (chosen == HANDLES) {
        free_in_order(order);
    }
    for (int handle = 0; handle < HANDLES; handle++) {
        if (!(used & 1u << handle)) {
            order[chosen] = handle;
            try_orders(order, chosen + 1, used | 1u << handle);
        }
    }
}

/* Each name is the end of the one before, and makes the store of names grow. */
static void lent_names_come_back(void) {
    char text[600] = "";
    for (size_t i = 0; i + 1 < sizeof text; i++) text[i] = (char)('a' + i % 23);
    taumin_lts *lts = make_chain(2);
    OK(taumin_lts_set_label_name(lts, 1, text));
    for (uint32_t label = 1; label < 100; label++) {
        const char *name;
        size_t length;
        OK(taumin_lts_label_name(lts, label, &name, &length));
        CHECK(strcmp(name, text + 5 * (label - 1)) == 0);
        OK(taumin_lts_set_label_name(lts, label + 1, name + 5));
    }
    taumin_lts_free(lts);
}

static int fail_a_call(void *user_data, uint32_t stage, uint64_t done, uint64_t total) {
    (void)user_data, (void)stage, (void)done, (void)total;
    FAILS(taumin_lts_hide_label(NULL, 1), NULL_ARGUMENT, "`lts` is NULL");
    return 0;
}

static const char *lend_an_error(void) {
    FAILS(taumin_options_new(NULL), NULL_ARGUMENT, "`out` is NULL");
    return taumin_last_error();
}

/* The callback replaces the last error while the call still needs it. */
static void the_last_error_comes_back(void) {
    taumin_lts *lts = make_chain(2), *copy;
    taumin_options *options = make_options();
    OK(taumin_options_set_progress_callback(options, fail_a_call, NULL));
    FAILS(taumin_lts_read_aut_memory(lend_an_error(), 5, options, &copy), MALFORMED, "`out`");
    fclose(fopen("`out` is NULL", "w"));
    FAILS(taumin_lts_read_aut_file(lend_an_error(), options, &copy), MALFORMED, "`out` is NULL: ");
    OK(taumin_lts_set_label_name(lts, 1, "line\nbreak"));
    FAILS(taumin_lts_write_aut_file(lts, lend_an_error(), options), INVALID_ARGUMENT, "`out` is");
    taumin_options_free(options);
    taumin_lts_free(lts);
}

int main(void) {
    taumin_lts_free(NULL);
    taumin_options_free(NULL);
    taumin_result_free(NULL);
    taumin_quotient_iter_free(NULL);
    taumin_comparison_free(NULL);
    taumin_text_free(NULL);
    CHECK(strcmp(taumin_last_error(), "") == 0);

    int order[HANDLES];
    try_orders(order, 0, 0);
    lent_names_come_back();
    the_last_error_comes_back();
    return 0;
}
