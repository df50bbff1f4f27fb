//! The thresholds that steer a solve. Each counts work, never time, and none can make an answer wrong.

// The choice of method.

/// Up to this degree, all roots cost less than a few Pellet tests in a box.
pub(crate) const ALWAYS_GLOBAL_DEGREE: usize = 32;
/// Up to this degree, Descartes' rule is as fast as Pellet tests on coarse coefficients.
pub(crate) const DESCARTES_DEGREE: usize = 32;
/// Inexact coefficients count as known to any precision if their first balls have this many bits.
pub(crate) const UNMEASURED_BITS: i64 = 100;
/// Up to this degree, the test for square-freeness costs under a millisecond.
pub(crate) const CHEAP_GCD_DEGREE: usize = 1500;
/// Until that test is made, a cluster that needs more bits than this may be a multiple root.
pub(crate) const UNFACTORED_MARGIN: u64 = 1000;
/// With gaps this long between its terms, a polynomial has its real roots found from those alone.
pub(crate) const SPARSE_GAP: usize = 32;
/// Real roots count as crowded if their moduli span at most this many bits, and one more for each root.
pub(crate) const SPREAD_BITS: f64 = 32.0;
/// From this degree on, crowded real roots get their discs sooner from the line than from the iteration.
pub(crate) const LINE_DEGREE: usize = 800;
/// And from this degree on their intervals.
pub(crate) const REAL_LINE_DEGREE: usize = 320;
/// Rational roots are worth dividing out if one root in so many is rational.
pub(crate) const RATIONAL_SHARE: usize = 4;

// Moving the origin.

/// Below this degree, the move saves less than it costs to weigh it.
pub(crate) const LEAST_CENTRED_DEGREE: usize = 16;
/// Roots whose moduli are this many bits above the rest are left out of the mean.
pub(crate) const OUTLIER_GAP_BITS: f64 = 12.0;
/// A centre that is off by `2^this / degree` of the roots' spread costs only a few bits.
pub(crate) const MEAN_SWAY_BITS: f64 = 2.0;
/// The move must divide the bits that cancel by this.
pub(crate) const CENTRING_RATIO: f64 = 1.5;
/// And spare this many more.
pub(crate) const CENTRING_BITS: f64 = 32.0;
/// Roots get this many more bits about the centre, so that few lack digits once it is added.
pub(crate) const CENTRED_SPARE_BITS: i64 = 6;
/// The same for real roots.
pub(crate) const CENTRED_SPARE_DIGITS: u64 = 2;

// The cost of searching a box, in units of what a pair of well-conditioned roots costs the iteration.

/// The terms that a Taylor expansion keeps on a tiny disc.
pub(crate) const LEAST_TERMS: f64 = 30.0;
/// The digit operations of all the Taylor shifts in a search, over those of one.
pub(crate) const SHIFTS_IN_A_SEARCH: f64 = 5.0;
/// The tests for each root in or near the box.
pub(crate) const TESTS_FOR_A_ROOT: f64 = 20_000.0;
/// How many times dearer the iteration is when it needs many rounds at high precision.
pub(crate) const ILL_CONDITIONED_ROUNDS: f64 = 30.0;

// The iteration.

/// Rounds in which no further node settles, before subdivision takes over. A high degree adds to it.
pub(crate) const PATIENCE: usize = 60;
/// Each this many roots add a round to [`PATIENCE`]: nodes can travel along a line of roots.
pub(crate) const ROOTS_FOR_A_ROUND: usize = 8;
/// Rounds on coefficients too coarse for some node. Later ones prove no more.
pub(crate) const MOST_COARSE_ROUNDS: usize = 3;
/// With at most this many nodes adrift, a certificate proves most roots or finds their clusters.
pub(crate) const FEW_ADRIFT: usize = 48;
/// With more, clusters are looked for once in this many rounds while nodes keep settling.
pub(crate) const PERIOD_WHILE_SETTLING: usize = 16;
/// And once in this many when none settles, which is what clusters cause.
pub(crate) const PERIOD_WHILE_STALLED: usize = 4;
/// A restart discards a round's progress, so its cluster must be this many bits narrower than its
/// clearance, and than it was at its last restart.
pub(crate) const RESTART_GAIN_BITS: i64 = 6;
/// A restart aims this many bits below the goal, so that the next certificate meets it.
pub(crate) const RESTART_SPARE_BITS: i64 = 8;
/// A correction places its root to this many bits: the default 16 digits, with room to spare.
pub(crate) const CORRECTION_BITS: i64 = 70;
/// A correction is this many bits below the distance to the next node, so exact to doubles there.
pub(crate) const CORRECTION_GAP_BITS: i64 = 58;
/// A value known to this many bits is as good as doubles can use.
pub(crate) const VALUE_BITS: i64 = 54;
/// A value this many bits wider than asked shows that the coefficients have run out of bits.
pub(crate) const COARSE_BITS: i64 = 8;

// The piecewise method.

/// From this degree on it beats the iteration on well-conditioned roots.
pub(crate) const PIECEWISE_DEGREE: usize = 600;
/// And from this degree on in a region.
pub(crate) const PIECEWISE_REGION_DEGREE: usize = 200;
/// Before it starts, it tries this many rings.
pub(crate) const PROBED_RINGS: usize = 4;
/// It tries this many squares of each.
pub(crate) const PROBED_SQUARES: u32 = 32;
/// Most of their roots must come out to this many bits, unless fewer are asked.
pub(crate) const PROBED_BITS: u64 = 53;
/// It gives up if more than this many of them fail, or hold close roots.
pub(crate) const MOST_FAILED_PROBES: usize = 5;
/// A pass over all roots costs as much as a Newton step for this many.
pub(crate) const NEWTON_STEPS_FOR_A_PASS: usize = 1000;
/// Two doubles place a root to about this many bits.
pub(crate) const MOST_PIECEWISE_BITS: u64 = 84;
/// Series less accurate than this leave many squares in doubt.
pub(crate) const LEAST_PIECEWISE_BITS: u64 = 40;
/// Newton's method starts from this many bits, where the goal is further off.
pub(crate) const NEWTON_START_BITS: u64 = 60;
/// The series aim this many bits beyond the roots, so that few squares are split.
pub(crate) const SERIES_SPARE_BITS: u64 = 4;
/// A centre has this many bits beyond its radius. At 16 digits, it still fits one word.
pub(crate) const CENTRE_SPARE_BITS: u64 = 8;
/// A square with more roots in and near it is split.
pub(crate) const MOST_ROOTS_NEAR_A_SQUARE: usize = 16;
/// After this many splits, a series has nothing left to gain.
pub(crate) const MOST_SPLITS: usize = 2;
/// A ring with this many squares has enough work for all threads.
pub(crate) const LONG_RING: u32 = 1 << 13;
/// A root is divided out if its disc is this many bits narrower than its clearance.
pub(crate) const SHARP_BITS: i64 = 24;
/// With more than one root missing in this many, the iteration starts again on all.
pub(crate) const LEAST_ROOTS_FOR_A_MISSING_ONE: usize = 8;
/// Subdivision of one cluster costs as much as this many roots cost the iteration.
pub(crate) const ROOTS_FOR_A_SUBDIVISION: usize = 800;

// Answers.

/// A certificate often proves twice the digits asked. This many more bits are enough to read.
pub(crate) const EXTRA_BITS: i64 = 10;
/// Clusters that are worth a task of their own, when each takes a few operations.
pub(crate) const CLUSTERS_PER_TASK: usize = 4096;
/// After a timeout or a cancellation, sorting out what is proved may take this long.
pub(crate) const GRACE: std::time::Duration = std::time::Duration::from_millis(100);

// Real roots.

/// A root is tried as a fraction once it is known to this many bits.
pub(crate) const FRACTION_BITS: u64 = 48;
/// Fractions that are longer than this on average cost more to recognise than to enclose.
pub(crate) const MOST_FRACTION_BITS: u64 = 512;
/// Models give a root up to this many bits. More would lengthen every model, so they come from the
/// polynomial itself.
pub(crate) const MOST_MODEL_BITS: u64 = 256;
/// A model has this many more bits than its roots get, for what halving loses.
pub(crate) const LINE_SPARE_BITS: u64 = 32;
/// A root's interval is at least this many bits narrower than its segment, so apart from the next.
pub(crate) const LEAST_NARROWING_BITS: i64 = 20;
/// After so many halvings that left the same roots together, they are taken for a cluster.
pub(crate) const CLUSTER_STREAK: u32 = 2;
/// A model of a cluster has at least this many bits for each root, so that a jump gains as many.
pub(crate) const MARGIN_FOR_A_ROOT: u64 = 24;
/// Steps of about a nanosecond below which a generation of segments stays on one thread.
pub(crate) const LINE_WORK_PER_TASK: usize = 100_000;
/// Roots times degree times digits that pay for a task, and for its copy of the coefficients.
pub(crate) const REFINEMENT_PER_TASK: u64 = 1 << 18;
/// Each task asks the oracle for its own precise coefficients, so there are at most this many.
pub(crate) const MOST_REFINEMENT_TASKS: u64 = 32;
