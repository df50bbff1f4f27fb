// Roots, real roots, a count and a batch. It compiles as C99 and as C++.
//
//     cc roots.c $(pkg-config --cflags --libs rootcage)

#include <stdio.h>
#include <stdlib.h>

#include <rootcage.h>

static void check(rootcage_status status) {
    if (status != ROOTCAGE_STATUS_OK) {
        fprintf(stderr, "rootcage: %s\n", rootcage_last_error());
        exit(EXIT_FAILURE);
    }
}

static void print_roots(const char *expression, const rootcage_options *options) {
    rootcage_polynomial *polynomial;
    rootcage_answer *answer;
    size_t length;
    check(rootcage_polynomial_parse(expression, &polynomial));
    check(rootcage_roots(polynomial, options, &answer));
    check(rootcage_answer_length(answer, &length));
    printf("The roots of %s:\n", expression);
    for (size_t k = 0; k < length; k++) {
        rootcage_root root;
        check(rootcage_answer_root(answer, k, &root));
        printf("  %.17g %+.17gi, within about %.1e, of multiplicity %zu\n", root.center.re,
               root.center.im, root.radius, root.multiplicity);
    }
    rootcage_answer_free(answer);
    rootcage_polynomial_free(polynomial);
}

static void print_real_roots(const rootcage_options *options) {
    const char *coefficients[] = {"1", "0", "-1/3"};
    rootcage_polynomial *polynomial;
    rootcage_answer *answer;
    rootcage_interval larger;
    check(rootcage_polynomial_from_strings(coefficients, 3, ROOTCAGE_DESCENDING, &polynomial));
    check(rootcage_real_roots(polynomial, options, &answer));
    check(rootcage_answer_interval(answer, 1, &larger));
    printf("The square root of 1/3 is in [%s, %s]\n", larger.lo, larger.hi);
    rootcage_answer_free(answer);
    rootcage_polynomial_free(polynomial);
}

static void print_stability(const rootcage_options *options) {
    const double denominator[] = {1, -1.8, 0.9};
    rootcage_polynomial *polynomial;
    rootcage_count poles;
    check(rootcage_polynomial_from_doubles(denominator, 3, ROOTCAGE_DESCENDING, &polynomial));
    check(rootcage_count_in_disc(polynomial, options, 0, 0, 1, &poles));
    printf("%zu of the filter's 2 poles are inside the unit circle\n", poles.inside);
    rootcage_polynomial_free(polynomial);
}

static void print_batch(const rootcage_options *options) {
    enum { ROWS = 2, DEGREE = 2 };
    const double coefficients[ROWS * (DEGREE + 1)] = {1, 0, -2, 1, 2, 5};
    const rootcage_batch batch = {coefficients, ROWS, DEGREE + 1, ROOTCAGE_DESCENDING, 0};
    rootcage_complex centers[ROWS * DEGREE];
    double radii[ROWS * DEGREE];
    size_t counts[ROWS];
    rootcage_status statuses[ROWS];
    check(rootcage_batch_roots(&batch, options, centers, radii, counts, statuses));
    for (size_t row = 0; row < ROWS; row++) {
        for (size_t k = row * DEGREE; k < row * DEGREE + counts[row]; k++) {
            printf("Row %zu has the root %g %+gi\n", row, centers[k].re, centers[k].im);
        }
    }
}

int main(int argc, char **argv) {
    rootcage_options *options;
    check(rootcage_options_new(&options));
    check(rootcage_options_set_digits(options, 30));
    check(rootcage_options_set_timeout(options, 60));
    print_roots(argc > 1 ? argv[1] : "x^5 - x - 1", options);
    print_real_roots(options);
    print_stability(options);
    print_batch(options);
    rootcage_options_free(options);
    return EXIT_SUCCESS;
}
