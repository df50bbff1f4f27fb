// Every function of the header, as a C program calls it. `.ci/c` runs it, also under valgrind.

#include <math.h>
#include <stdio.h>
#include <string.h>

#include <rootcage.h>

static int passed, failed;

static void expect(int holds, int line, const char *claim) {
    *(holds ? &passed : &failed) += 1;
    if (!holds) printf("line %d: %s (last error: %s)\n", line, claim, rootcage_last_error());
}

#define EXPECT(claim) expect(claim, __LINE__, #claim)
#define OK(call) EXPECT((call) == ROOTCAGE_STATUS_OK)
#define FAILS(call, code, words) \
    EXPECT((call) == ROOTCAGE_STATUS_##code && strstr(rootcage_last_error(), words))
#define IS_NULL(call, name) FAILS(call, NULL_POINTER, "`" name "`")

static rootcage_polynomial *parsed(const char *text) {
    rootcage_polynomial *polynomial;
    OK(rootcage_polynomial_parse(text, &polynomial));
    return polynomial;
}

static rootcage_options *defaults(void) {
    rootcage_options *options;
    OK(rootcage_options_new(&options));
    return options;
}

static int holds(rootcage_root root, double re, double im, size_t multiplicity) {
    return hypot(root.center.re - re, root.center.im - im) <= root.radius && root.radius < 1e-14 &&
           root.multiplicity == multiplicity;
}

static void every_source_gives_the_same_roots(void) {
    const double doubles[] = {-4, 4, -1, 1};
    const rootcage_complex turned[] = {{0, 1}, {0, -1}, {0, 4}, {0, -4}};
    const char *strings[] = {"1/3", "-1/3", "4/3", "-4/3"};
    rootcage_polynomial *all[4] = {parsed("(x^2 + 4)(x - 1)")};
    rootcage_options *options = defaults();
    OK(rootcage_polynomial_from_doubles(doubles, 4, ROOTCAGE_ASCENDING, &all[1]));
    OK(rootcage_polynomial_from_complex(turned, 4, ROOTCAGE_DESCENDING, &all[2]));
    OK(rootcage_polynomial_from_strings(strings, 4, ROOTCAGE_DESCENDING, &all[3]));
    for (int k = 0; k < 4; k++) {
        rootcage_answer *answer;
        rootcage_root root;
        size_t degree, length;
        OK(rootcage_polynomial_degree(all[k], &degree));
        OK(rootcage_roots(all[k], options, &answer));
        rootcage_polynomial_free(all[k]);
        OK(rootcage_answer_length(answer, &length));
        EXPECT(degree == 3 && length == 3);
        OK(rootcage_answer_root(answer, 0, &root));
        EXPECT(holds(root, 0, -2, 1) && root.is_real == 0);
        OK(rootcage_answer_root(answer, 2, &root));
        EXPECT(holds(root, 1, 0, 1));
        FAILS(rootcage_answer_root(answer, 3, &root), BAD_INPUT, "no root 3");
        rootcage_answer_free(answer);
    }
    rootcage_options_free(options);
}

static void options_choose_the_digits_and_the_roots(void) {
    const char *sqrt_2 = "1.414213562373095048801688724209698078569", *text;
    rootcage_polynomial *p = parsed("(x^2 - 2)^2 (x^2 + 1)");
    rootcage_options *options = defaults();
    rootcage_answer *discs, *intervals;
    rootcage_disc disc;
    rootcage_interval interval;
    rootcage_root root;
    size_t length;
    OK(rootcage_options_set_digits(options, 50));
    OK(rootcage_options_set_box(options, 1.5, 0, 0.5));
    OK(rootcage_options_set_interval(options, 0, INFINITY));
    OK(rootcage_options_set_threads(options, 2));
    OK(rootcage_roots(p, options, &discs));
    OK(rootcage_real_roots(p, options, &intervals));
    EXPECT(!rootcage_answer_length(discs, &length) && length == 1);
    EXPECT(!rootcage_answer_length(intervals, &length) && length == 1);
    EXPECT(!rootcage_answer_disc(discs, 0, &disc) && strstr(disc.re, sqrt_2) == disc.re);
    EXPECT(!rootcage_answer_interval(intervals, 0, &interval) && strstr(interval.hi, sqrt_2));
    EXPECT(!rootcage_answer_root(intervals, 0, &root) && holds(root, sqrt(2), 0, 2));
    EXPECT(!rootcage_answer_write(discs, ROOTCAGE_JSON, &text) && strstr(text, "\"clusters\""));
    EXPECT(!rootcage_answer_write(discs, ROOTCAGE_TEXT, &text) && strstr(text, "(proved)"));
    EXPECT(!rootcage_answer_write(intervals, ROOTCAGE_CSV, &text) && strstr(text, "lo,hi"));
    FAILS(rootcage_answer_write(discs, 0, &text), BAD_INPUT, "format");
    FAILS(rootcage_answer_disc(intervals, 0, &disc), BAD_INPUT, "not discs");
    FAILS(rootcage_answer_interval(discs, 0, &interval), BAD_INPUT, "not intervals");
    IS_NULL(rootcage_answer_length(discs, NULL), "out");
    IS_NULL(rootcage_answer_root(discs, 0, NULL), "out");
    IS_NULL(rootcage_answer_disc(discs, 0, NULL), "out");
    IS_NULL(rootcage_answer_interval(intervals, 0, NULL), "out");
    IS_NULL(rootcage_answer_write(discs, ROOTCAGE_CSV, NULL), "out");
    rootcage_answer_free(discs);
    rootcage_answer_free(intervals);
    rootcage_options_free(options);
    rootcage_polynomial_free(p);
}

static int is(rootcage_count count, size_t inside, size_t boundary, size_t outside) {
    return count.inside == inside && count.boundary == boundary && count.outside == outside &&
           count.undecided == 0;
}

static void counts_are_exact_on_the_boundary(void) {
    rootcage_polynomial *p = parsed("(z^2 + 1)(2z - 1)(z + 3)");
    rootcage_options *options = defaults();
    rootcage_count count;
    EXPECT(!rootcage_count_in_disc(p, options, 0, 0, 1, &count) && is(count, 1, 2, 1));
    EXPECT(!rootcage_count_in_box(p, options, 0, 0, 1, &count) && is(count, 0, 1, 3));
    EXPECT(!rootcage_count_in_interval(p, options, -INFINITY, 0.5, &count) && is(count, 1, 1, 2));
    EXPECT(!rootcage_count_in_half_plane(p, options, ROOTCAGE_LEFT, -1, &count) && is(count, 1, 0, 3));
    EXPECT(!rootcage_count_in_half_plane(p, options, ROOTCAGE_RIGHT, -1, &count) && is(count, 3, 0, 1));
    EXPECT(!rootcage_count_in_half_plane(p, options, ROOTCAGE_LOWER, 1, &count) && is(count, 3, 1, 0));
    EXPECT(!rootcage_count_in_half_plane(p, options, ROOTCAGE_UPPER, 1, &count) && is(count, 0, 1, 3));
    FAILS(rootcage_count_in_half_plane(p, options, 5, 0, &count), BAD_INPUT, "side");
    FAILS(rootcage_count_in_half_plane(p, options, ROOTCAGE_LEFT_HALF_PLANE, 0, &count), BAD_INPUT, "side");
    FAILS(rootcage_count_in_disc(p, options, 0, 0, -1, &count), BAD_INPUT, "positive");
    IS_NULL(rootcage_count_in_disc(NULL, options, 0, 0, 1, &count), "polynomial");
    IS_NULL(rootcage_count_in_box(p, NULL, 0, 0, 1, &count), "options");
    IS_NULL(rootcage_count_in_interval(p, options, 0, 1, NULL), "out");
    rootcage_options_free(options);
    rootcage_polynomial_free(p);
}

static void a_bad_row_does_not_harm_the_others(void) {
    const double rows[] = {1, -2, 1, 1, NAN, 1, 0, 2, -1, 0, 0, 0, 1, 0, 4}, turned[] = {1, 0, 0, -3};
    rootcage_batch batch = {rows, 5, 3, ROOTCAGE_DESCENDING, 0};
    const rootcage_batch complex_batch = {turned, 1, 2, ROOTCAGE_DESCENDING, 1};
    rootcage_options *options = defaults();
    rootcage_complex centers[10];
    double radii[10], lo[10], hi[10];
    size_t counts[5];
    rootcage_count poles[5];
    rootcage_status statuses[5];
    FAILS(rootcage_batch_roots(&batch, options, centers, radii, counts, statuses), BAD_INPUT, "row 1");
    EXPECT(!statuses[0] && statuses[1] && !statuses[2] && statuses[3] && !statuses[4]);
    EXPECT(counts[0] == 2 && counts[1] == 0 && counts[2] == 1 && counts[3] == 0 && counts[4] == 2);
    EXPECT(centers[0].re == 1 && centers[1].re == 1 && isnan(centers[2].re) && centers[4].re == 0.5);
    EXPECT(isnan(radii[5]) && centers[9].im == 2 && radii[9] < 1e-14);
    OK(rootcage_options_set_interval(options, 0, 0.75));
    FAILS(rootcage_batch_real_roots(&batch, options, lo, hi, counts, statuses), BAD_INPUT, "row 1");
    EXPECT(counts[0] == 0 && counts[2] == 1 && lo[4] <= 0.5 && 0.5 <= hi[4] && counts[4] == 0);
    FAILS(rootcage_batch_count(&batch, options, ROOTCAGE_UNIT_DISC, poles, statuses), BAD_INPUT, "NaN");
    EXPECT(is(poles[0], 0, 2, 0) && is(poles[2], 1, 0, 0) && is(poles[4], 0, 0, 2));
    FAILS(rootcage_batch_count(&complex_batch, options, ROOTCAGE_LEFT, poles, statuses), BAD_INPUT, "region");
    OK(rootcage_batch_count(&complex_batch, options, ROOTCAGE_LEFT_HALF_PLANE, poles, statuses));
    OK(rootcage_batch_roots(&complex_batch, options, centers, radii, counts, statuses));
    EXPECT(is(poles[0], 0, 1, 0) && centers[0].re == 0 && centers[0].im == 3);
    IS_NULL(rootcage_batch_roots(NULL, options, centers, radii, counts, statuses), "batch");
    IS_NULL(rootcage_batch_roots(&batch, NULL, centers, radii, counts, statuses), "options");
    IS_NULL(rootcage_batch_roots(&batch, options, NULL, radii, counts, statuses), "centers");
    IS_NULL(rootcage_batch_roots(&batch, options, centers, NULL, counts, statuses), "radii");
    IS_NULL(rootcage_batch_roots(&batch, options, centers, radii, NULL, statuses), "counts");
    IS_NULL(rootcage_batch_roots(&batch, options, centers, radii, counts, NULL), "statuses");
    IS_NULL(rootcage_batch_real_roots(&batch, options, lo, NULL, counts, statuses), "hi");
    IS_NULL(rootcage_batch_count(&batch, options, ROOTCAGE_UNIT_DISC, NULL, statuses), "counts");
    batch.columns = 0;
    FAILS(rootcage_batch_roots(&batch, options, centers, radii, counts, statuses), BAD_INPUT, "rows");
    batch.columns = SIZE_MAX / 2;
    FAILS(rootcage_batch_roots(&batch, options, centers, radii, counts, statuses), TOO_LARGE, "memory");
    rootcage_options_free(options);
}

static void a_stop_hands_over_what_was_proved(void) {
    rootcage_polynomial *p = parsed("x^300 - 3x^7 - x - 1");
    for (int way = 0; way < 3; way++) {
        const char *words[] = {"time limit", "precision limit", "interrupted"}, *json;
        rootcage_options *options = defaults();
        rootcage_answer *answer;
        OK(rootcage_options_set_digits(options, 1000));
        OK(way == 0   ? rootcage_options_set_timeout(options, 0)
           : way == 1 ? rootcage_options_set_max_precision(options, 100)
                      : rootcage_options_cancel(options));
        FAILS(rootcage_roots(p, options, &answer), INCOMPLETE, words[way]);
        EXPECT(!rootcage_answer_write(answer, ROOTCAGE_JSON, &json) && strstr(json, "\"complete\":false"));
        rootcage_answer_free(answer);
        rootcage_options_free(options);
    }
    rootcage_polynomial_free(p);
}

static void bad_arguments_are_errors(void) {
    const double zeros[] = {0, 0}, endless[] = {1, INFINITY};
    const char *holed[] = {"1", NULL}, *wordy[] = {"1", "one"}, *text;
    rootcage_polynomial *p = parsed("My title\nx^2 - 2"), *out = p;
    rootcage_options *options = defaults();
    rootcage_answer *answer;
    size_t size;
    EXPECT(!rootcage_polynomial_warnings(p, &text) && strstr(text, "line 1"));
    FAILS(rootcage_polynomial_parse("x^2 +", &out), BAD_INPUT, "column");
    EXPECT(out == NULL);
    FAILS(rootcage_polynomial_parse("x^(10^12) - 1", &out), TOO_LARGE, "limit");
    FAILS(rootcage_polynomial_from_doubles(zeros, 2, ROOTCAGE_ASCENDING, &out), BAD_INPUT, "zero");
    FAILS(rootcage_polynomial_from_doubles(zeros, 0, ROOTCAGE_ASCENDING, &out), BAD_INPUT, "zero");
    FAILS(rootcage_polynomial_from_doubles(endless, 2, ROOTCAGE_ASCENDING, &out), BAD_INPUT, "index 1");
    FAILS(rootcage_polynomial_from_doubles(endless, 1, 0, &out), BAD_INPUT, "order");
    FAILS(rootcage_polynomial_from_strings(wordy, 2, ROOTCAGE_ASCENDING, &out), BAD_INPUT, "column");
    FAILS(rootcage_options_set_timeout(options, NAN), BAD_INPUT, "timeout");
    FAILS(rootcage_options_set_interval(options, 1, 0), BAD_INPUT, "reversed");
    FAILS(rootcage_options_set_box(options, 0, 0, 0), BAD_INPUT, "positive");
    IS_NULL(rootcage_polynomial_from_strings(holed, 2, ROOTCAGE_ASCENDING, &out), "coefficients[1]");
    IS_NULL(rootcage_polynomial_from_strings(NULL, 2, ROOTCAGE_ASCENDING, &out), "coefficients");
    IS_NULL(rootcage_polynomial_from_complex(NULL, 2, ROOTCAGE_ASCENDING, &out), "coefficients");
    IS_NULL(rootcage_polynomial_from_doubles(NULL, 2, ROOTCAGE_ASCENDING, &out), "coefficients");
    IS_NULL(rootcage_polynomial_parse(NULL, &out), "text");
    IS_NULL(rootcage_polynomial_parse("x", NULL), "out");
    IS_NULL(rootcage_polynomial_degree(NULL, &size), "polynomial");
    IS_NULL(rootcage_options_new(NULL), "out");
    IS_NULL(rootcage_options_set_digits(NULL, 1), "options");
    IS_NULL(rootcage_options_cancel(NULL), "options");
    IS_NULL(rootcage_roots(NULL, options, &answer), "polynomial");
    IS_NULL(rootcage_roots(p, NULL, &answer), "options");
    IS_NULL(rootcage_real_roots(p, options, NULL), "out");
    IS_NULL(rootcage_answer_length(NULL, &size), "answer");
    FAILS(rootcage_options_set_digits(options, UINT64_MAX), TOO_LARGE, "digits");
    FAILS(rootcage_options_set_max_precision(options, UINT64_MAX), TOO_LARGE, "precision");
    FAILS(rootcage_options_set_threads(options, 0), BAD_INPUT, "threads");
    FAILS(rootcage_options_set_threads(options, SIZE_MAX), BAD_INPUT, "threads");
    OK(rootcage_roots(p, options, &answer));
    rootcage_answer_free(answer);
    rootcage_answer_free(NULL);
    rootcage_options_free(options);
    rootcage_polynomial_free(p);
}

int main(int argc, char **argv) {
    // The argument is the version that pkg-config gives.
    EXPECT(argc == 2 && strcmp(rootcage_version(), argv[1]) == 0);
    every_source_gives_the_same_roots();
    options_choose_the_digits_and_the_roots();
    counts_are_exact_on_the_boundary();
    a_bad_row_does_not_harm_the_others();
    a_stop_hands_over_what_was_proved();
    bad_arguments_are_errors();
    printf("%d passed, %d failed\n", passed, failed);
    return failed != 0;
}
