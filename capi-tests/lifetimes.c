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
    return 0;
}
