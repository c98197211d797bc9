/* Reading and writing .aut text, in files and in memory. */
#include "check.h"

static taumin_lts *parse(const char *text, const taumin_options *options) {
    taumin_lts *lts;
    OK(taumin_lts_read_aut_memory(text, strlen(text), options, &lts));
    return lts;
}

static void check_and_free(taumin_text *text, const char *expected) {
    CHECK(strcmp(taumin_text_data(text), expected) == 0);
    CHECK(taumin_text_length(text) == strlen(expected));
    taumin_text_free(text);
}

static void check_file(const char *path, const char *expected) {
    taumin_lts *lts;
    taumin_text *text;
    OK(taumin_lts_read_aut_file(path, NULL, &lts));
    OK(taumin_lts_write_aut_memory(lts, NULL, &text));
    taumin_lts_free(lts);
    check_and_free(text, expected);
}

static void systems_and_quotients_read_back(void) {
    const char *system = "des (1,2,3)\n(1,\"tau\",0)\n(0,\"a(1, 2)\",2)\n";
    const char *quotient = "des (0,1,2)\n(0,\"a(1, 2)\",1)\n", *path = "caf\xc3\xa9.aut";
    taumin_lts *lts = parse(system, NULL);
    OK(taumin_lts_write_aut_file(lts, path, NULL));
    check_file(path, system);

    taumin_result *result = make_result(lts, NULL);
    taumin_text *text;
    OK(taumin_result_write_aut_memory(result, NULL, &text));
    check_and_free(text, quotient);
    OK(taumin_result_write_aut_file(result, path, NULL));
    check_file(path, quotient);

    OK(taumin_lts_set_label_name(lts, 2, "two\nlines"));
    OK(taumin_lts_add_transition(lts, 0, 2, 0));
    FAILS(taumin_lts_write_aut_file(lts, path, NULL), INVALID_ARGUMENT, "line break");
    check_file(path, quotient);
    taumin_result_free(result);
    taumin_lts_free(lts);
}

static void a_malformed_file_gets_its_name_and_line(void) {
    FILE *file = fopen("bad.aut", "w");
    CHECK(file && fputs("des (0,2,2)\n(0,a,1)\n(1,b,7)\n", file) >= 0 && fclose(file) == 0);
    taumin_lts *lts;
    FAILS(taumin_lts_read_aut_file("bad.aut", NULL, &lts), MALFORMED, "bad.aut: line 3");
}

static void note_warning(void *user_data, const char *message) {
    strcat(strcat(user_data, message), "\n");
}

static void the_internal_action_is_chosen(void) {
    const uint32_t choices[] = {TAUMIN_INTERNAL_ACTION_AUTO, TAUMIN_INTERNAL_ACTION_TAU,
                                TAUMIN_INTERNAL_ACTION_I};
    const char *internal[] = {"yyy", "ynn", "nyy"};
    taumin_options *options = make_options();
    for (size_t i = 0; i < COUNT(choices); i++) {
        OK(taumin_options_set_internal_action(options, choices[i]));
        taumin_lts *lts = parse("des (0,3,1)\n(0,tau,0)\n(0,i,0)\n(0,\"i\",0)\n", options);
        taumin_transition steps[3];
        OK(taumin_lts_copy_transitions(lts, steps, 3));
        for (int step = 0; step < 3; step++) {
            CHECK((steps[step].label == TAUMIN_TAU) == (internal[i][step] == 'y'));
        }
        taumin_lts_free(lts);
    }
    taumin_options_free(options);
}

static void actions_are_hidden_by_name(void) {
    char warnings[4096] = "";
    taumin_options *options = make_options();
    OK(taumin_options_add_hidden_action(options, "a"));
    OK(taumin_options_add_hidden_action(options, "typo"));
    OK(taumin_options_set_warning_callback(options, note_warning, warnings));
    taumin_lts *lts = parse("des (0,3,1)\n(0,a(1),0)\n(0,ab,0)\n(0,c|a|b,0)\n", options);
    CHECK(strstr(warnings, "typo") && strchr(warnings, '\n')[1] == '\0');

    taumin_text *text;
    OK(taumin_lts_write_aut_memory(lts, NULL, &text));
    check_and_free(text, "des (0,3,1)\n(0,\"tau\",0)\n(0,\"ab\",0)\n(0,\"c|b\",0)\n");
    const char *name;
    size_t length;
    OK(taumin_lts_label_name(lts, 2, &name, &length));
    CHECK(strcmp(name, "b|c") == 0 && length == 3);
    taumin_lts_free(lts);
    taumin_options_free(options);
}

static int cancel_stage(void *user_data, uint32_t stage, uint64_t done, uint64_t total) {
    (void)done, (void)total;
    return stage == *(uint32_t *)user_data;
}

static void limits_and_cancellation_apply(void) {
    taumin_lts *lts = make_chain(5000), *other;
    taumin_options *options = make_options();
    taumin_text *text = NULL;
    for (size_t limit = 1; text == NULL; limit += limit / 4 + 1) {
        OK(taumin_options_set_memory_limit(options, limit));
        taumin_status status = taumin_lts_write_aut_memory(lts, options, &text);
        CHECK(text ? limit > taumin_text_length(text) : status == TAUMIN_ERROR_MEMORY_LIMIT);
    }
    const char *data = taumin_text_data(text);
    OK(taumin_options_set_memory_limit(options, 1000));
    FAILS(taumin_lts_read_aut_memory(data, strlen(data), options, &other), MEMORY_LIMIT, "1000");

    uint32_t stage = TAUMIN_STAGE_READ;
    OK(taumin_options_set_memory_limit(options, 0));
    OK(taumin_options_set_progress_callback(options, cancel_stage, &stage));
    FAILS(taumin_lts_read_aut_memory(data, strlen(data), options, &other), CANCELLED, "cancelled");
    stage = TAUMIN_STAGE_WRITE;
    FAILS(taumin_lts_write_aut_file(lts, "never.aut", options), CANCELLED, "cancelled");
    CHECK(fopen("never.aut", "r") == NULL);
    taumin_text_free(text);
    taumin_options_free(options);
    taumin_lts_free(lts);
}

int main(void) {
    systems_and_quotients_read_back();
    a_malformed_file_gets_its_name_and_line();
    the_internal_action_is_chosen();
    actions_are_hidden_by_name();
    limits_and_cancellation_apply();
    return 0;
}
