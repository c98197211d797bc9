/* Verdicts and formulas. */
#include "check.h"

/* One step, which is named "a" and has another number than the step of make_small. */
static taumin_lts *make_step(void) {
    const taumin_transition step = {0, 3, 1};
    taumin_lts *lts = make_lts(2, &step, 1);
    OK(taumin_lts_set_label_name(lts, 3, "a"));
    return lts;
}

static bool equivalent(const taumin_lts *first, const taumin_options *options) {
    taumin_comparison *comparison;
    taumin_lts *second = make_step();
    OK(taumin_compare(first, second, options, &comparison));
    bool verdict = taumin_comparison_equivalent(comparison);
    const char *formula;
    FAILS(taumin_comparison_formula(comparison, &formula), NOT_FOUND,
          verdict ? "equivalent" : "asked for");
    taumin_comparison_free(comparison);
    taumin_lts_free(second);
    return verdict;
}

int main(void) {
    taumin_lts *lts = make_small();
    CHECK(!equivalent(lts, NULL));
    OK(taumin_lts_set_label_name(lts, 7, "a"));
    CHECK(equivalent(lts, NULL));

    taumin_options *options = make_options();
    OK(taumin_options_set_rooted(options, true));
    CHECK(!equivalent(lts, options));
    OK(taumin_options_set_rooted(options, false));
    CHECK(equivalent(lts, options));
    OK(taumin_options_set_equivalence(options, TAUMIN_EQUIVALENCE_STRONG));
    CHECK(!equivalent(lts, options));
    taumin_lts_free(lts);

    taumin_comparison *comparison;
    const char *formula;
    OK(taumin_options_set_formula(options, true));
    OK(taumin_compare_consuming(make_step(), make_lts(1, NULL, 0), options, &comparison));
    CHECK(!taumin_comparison_equivalent(comparison));
    OK(taumin_comparison_formula(comparison, &formula));
    CHECK(strstr(formula, "true") && formula[0] == '<');
    taumin_comparison_free(comparison);
    taumin_options_free(options);
    return 0;
}
