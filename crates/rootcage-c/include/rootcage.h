// rootcage finds the roots of a polynomial and proves every answer.
//
// - A function that can fail returns a rootcage_status, and rootcage_last_error has the message.
// - A null pointer is an error, except that freeing one does nothing. Any other pointer must be
//   valid: a handle not yet freed, a string that ends in a zero byte, an array of the length given.
//   An output must overlap no other argument.
// - A function that makes a handle writes it to `out`, or null if there is none.
// - Any number of threads may use a handle through a const pointer at once.
//
// cbindgen writes this file from the crate's source; `.ci/c --write-header` runs it.

#ifndef ROOTCAGE_H
#define ROOTCAGE_H

#include <stddef.h>
#include <stdint.h>

// A format: aligned lines for people.
#define ROOTCAGE_TEXT 11

// A format: one line of JSON, with the regions that an incomplete answer leaves open.
#define ROOTCAGE_JSON 12

// A format: a header and a record for each root.
#define ROOTCAGE_CSV 13

// A region for a batch: moduli below 1.
#define ROOTCAGE_UNIT_DISC 31

// A region for a batch: negative real parts.
#define ROOTCAGE_LEFT_HALF_PLANE 32

// A side: smaller real parts.
#define ROOTCAGE_LEFT 21

// A side: larger real parts.
#define ROOTCAGE_RIGHT 22

// A side: smaller imaginary parts.
#define ROOTCAGE_LOWER 23

// A side: larger imaginary parts.
#define ROOTCAGE_UPPER 24

// An order of coefficients: the constant comes first.
#define ROOTCAGE_ASCENDING 1

// An order of coefficients: the constant comes last.
#define ROOTCAGE_DESCENDING 2

// How a call ended. After any but the first, `rootcage_last_error` has a message.
typedef enum {
  // Done, and proved.
  ROOTCAGE_STATUS_OK = 0,
  // A limit of time or precision was reached, or the call was cancelled. The output has what
  // was proved.
  ROOTCAGE_STATUS_INCOMPLETE = 1,
  // An argument is a null pointer.
  ROOTCAGE_STATUS_NULL_POINTER = 2,
  // An argument has a bad value.
  ROOTCAGE_STATUS_BAD_INPUT = 3,
  // The input or the question is larger than the library takes.
  ROOTCAGE_STATUS_TOO_LARGE = 4,
  // A bug in the library. The process and the other handles are unharmed.
  ROOTCAGE_STATUS_INTERNAL = 5,
} rootcage_status;

// Proved roots, by the real and then the imaginary part.
typedef struct rootcage_answer rootcage_answer;

// What to compute, and within which limits. One set can serve any number of calls.
typedef struct rootcage_options rootcage_options;

// A polynomial in one variable, other than zero.
typedef struct rootcage_polynomial rootcage_polynomial;

// A complex number, laid out as C's `double _Complex` and C++'s `std::complex<double>` are.
typedef struct {
  // The real part.
  double re;
  // The imaginary part.
  double im;
} rootcage_complex;

// One distinct root in doubles. For inexact coefficients it may be a cluster of roots.
typedef struct {
  // The centre, which is finite.
  rootcage_complex center;
  // A proved bound on the distance from the centre to the root, rounding included. It is
  // infinite for a root far beyond the range of doubles.
  double radius;
  // The number of roots, with multiplicity.
  size_t multiplicity;
  // 1 if it is proved real, 0 if it is proved not to be, and else -1.
  int is_real;
} rootcage_root;

// A closed disc with all its digits, as exact decimals. The answer owns the strings.
typedef struct {
  // The real part of the centre.
  const char *re;
  // The imaginary part of the centre.
  const char *im;
  // The radius. The disc of three times this radius holds no other root.
  const char *radius;
} rootcage_disc;

// A closed interval with all its digits, as exact decimals or "p/q". The answer owns the strings.
typedef struct {
  // The lower end.
  const char *lo;
  // The upper end.
  const char *hi;
} rootcage_interval;

// Polynomials in the rows of one array.
//
// Each row gets a status in the array `statuses`, and a row that fails does not harm the others.
// The call returns the status of the first row that fails. A row whose highest coefficients are
// zero has fewer roots. The timeout is for the whole batch.
typedef struct {
  // The rows, one after another.
  const double *coefficients;
  // The number of polynomials.
  size_t rows;
  // The coefficients in a row: one more than the degree.
  size_t columns;
  // `ROOTCAGE_ASCENDING` or `ROOTCAGE_DESCENDING`.
  int order;
  // If not 0, a coefficient is two doubles: its real and its imaginary part.
  int is_complex;
} rootcage_batch;

// Where the roots lie in relation to a region, with multiplicity.
typedef struct {
  // Roots strictly inside.
  size_t inside;
  // Roots exactly on the boundary.
  size_t boundary;
  // Roots strictly outside.
  size_t outside;
  // Roots that were not placed; none if the count is complete.
  size_t undecided;
} rootcage_count;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// Finds the complex roots. An incomplete answer is handed over too, and must be freed.
rootcage_status rootcage_roots(const rootcage_polynomial *polynomial,
                               const rootcage_options *options,
                               rootcage_answer **out);

// Finds the real roots. An incomplete answer is handed over too, and must be freed.
rootcage_status rootcage_real_roots(const rootcage_polynomial *polynomial,
                                    const rootcage_options *options,
                                    rootcage_answer **out);

// How many roots are listed. A multiple root counts once.
rootcage_status rootcage_answer_length(const rootcage_answer *answer, size_t *out);

// A root of either kind of answer, in doubles.
rootcage_status rootcage_answer_root(const rootcage_answer *answer,
                                     size_t index,
                                     rootcage_root *out);

// A root from `rootcage_roots`, with all its digits.
rootcage_status rootcage_answer_disc(const rootcage_answer *answer,
                                     size_t index,
                                     rootcage_disc *out);

// A root from `rootcage_real_roots`, with all its digits.
rootcage_status rootcage_answer_interval(const rootcage_answer *answer,
                                         size_t index,
                                         rootcage_interval *out);

// The whole answer in a format, as the command line writes it. The answer owns the string.
rootcage_status rootcage_answer_write(const rootcage_answer *answer, int format, const char **out);

// Frees an answer, and the strings that it gave.
void rootcage_answer_free(rootcage_answer *answer);

// The complex roots of each row, by the real and then the imaginary part, with a proved radius.
//
// `centers` and `radii` have `columns - 1` places for each row, and `counts` and `statuses` one.
// A multiple root is repeated. The first `counts[row]` places hold roots, and the others NaN.
rootcage_status rootcage_batch_roots(const rootcage_batch *batch,
                                     const rootcage_options *options,
                                     rootcage_complex *centers,
                                     double *radii,
                                     size_t *counts,
                                     rootcage_status *statuses);

// As `rootcage_batch_roots`, for the real roots in the interval of the options, ascending. Each
// lies between its places in `lo` and `hi`.
rootcage_status rootcage_batch_real_roots(const rootcage_batch *batch,
                                          const rootcage_options *options,
                                          double *lo,
                                          double *hi,
                                          size_t *counts,
                                          rootcage_status *statuses);

// Counts the roots of each row in a region. `counts` and `statuses` have a place for each row. A
// row that fails has counts of zero.
rootcage_status rootcage_batch_count(const rootcage_batch *batch,
                                     const rootcage_options *options,
                                     int region,
                                     rootcage_count *counts,
                                     rootcage_status *statuses);

// Counts the roots in the disc about re + i im.
rootcage_status rootcage_count_in_disc(const rootcage_polynomial *polynomial,
                                       const rootcage_options *options,
                                       double re,
                                       double im,
                                       double radius,
                                       rootcage_count *out);

// Counts the roots in the square about re + i im.
rootcage_status rootcage_count_in_box(const rootcage_polynomial *polynomial,
                                      const rootcage_options *options,
                                      double re,
                                      double im,
                                      double width,
                                      rootcage_count *out);

// Counts the roots in a real interval. Its ends, which may be infinite, are its boundary.
rootcage_status rootcage_count_in_interval(const rootcage_polynomial *polynomial,
                                           const rootcage_options *options,
                                           double lo,
                                           double hi,
                                           rootcage_count *out);

// Counts the roots on one side of the line where the real part, or the imaginary part, is `at`.
rootcage_status rootcage_count_in_half_plane(const rootcage_polynomial *polynomial,
                                             const rootcage_options *options,
                                             int side,
                                             double at,
                                             rootcage_count *out);

// The defaults: 16 digits, every root, a thread for each core, and no time limit.
rootcage_status rootcage_options_new(rootcage_options **out);

// Bounds the error of each root by 10^-digits of its size. A batch always has those of a double.
rootcage_status rootcage_options_set_digits(rootcage_options *options, uint64_t digits);

// Makes `rootcage_roots` cover every root in this closed square, and only roots in the square of
// twice the width.
rootcage_status rootcage_options_set_box(rootcage_options *options,
                                         double re,
                                         double im,
                                         double width);

// Seeks real roots, also in a batch, only in this closed interval. Its ends may be infinite.
rootcage_status rootcage_options_set_interval(rootcage_options *options, double lo, double hi);

// Stops each call after this time, which may be infinite.
rootcage_status rootcage_options_set_timeout(rootcage_options *options, double seconds);

// Stops each call rather than work with more bits.
rootcage_status rootcage_options_set_max_precision(rootcage_options *options, uint64_t bits);

// Runs on this many threads, at least 1. A complete answer does not depend on it.
rootcage_status rootcage_options_set_threads(rootcage_options *options, size_t count);

// Stops the calls that use these options, now and later. Another thread may call it meanwhile.
rootcage_status rootcage_options_cancel(const rootcage_options *options);

// Frees a set of options.
void rootcage_options_free(rootcage_options *options);

// Reads an expression such as "x^5 - x - 1", or the text of a .pol file. Decimals are exact.
rootcage_status rootcage_polynomial_parse(const char *text, rootcage_polynomial **out);

// From `length` real coefficients. Each stands for the binary fraction that it is.
rootcage_status rootcage_polynomial_from_doubles(const double *coefficients,
                                                 size_t length,
                                                 int order,
                                                 rootcage_polynomial **out);

// From `length` complex coefficients.
rootcage_status rootcage_polynomial_from_complex(const rootcage_complex *coefficients,
                                                 size_t length,
                                                 int order,
                                                 rootcage_polynomial **out);

// From `length` exact numbers of any size, such as "0.1", "-1/3", "2^-53" or "1+2i".
rootcage_status rootcage_polynomial_from_strings(const char *const *coefficients,
                                                 size_t length,
                                                 int order,
                                                 rootcage_polynomial **out);

// The degree.
rootcage_status rootcage_polynomial_degree(const rootcage_polynomial *polynomial, size_t *out);

// What was skipped or assumed in its text, a line for each; mostly empty. The polynomial owns it.
rootcage_status rootcage_polynomial_warnings(const rootcage_polynomial *polynomial,
                                             const char **out);

// Frees a polynomial. Its answers stay valid.
void rootcage_polynomial_free(rootcage_polynomial *polynomial);

// The message of the last call on this thread that did not end in `ROOTCAGE_STATUS_OK`, in UTF-8.
// It is empty before the first such call, and the next one overwrites it.
const char *rootcage_last_error(void);

// The version of the library, such as "0.1.0".
const char *rootcage_version(void);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* ROOTCAGE_H */
