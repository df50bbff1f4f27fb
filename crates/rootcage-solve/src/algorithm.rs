//! The algorithms that a user may name.

/// How complex roots are found. Every choice proves its answer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Algorithm {
    /// For the whole plane, iteration and a certificate; for a box, subdivision, unless the box is
    /// so large that finding all roots is cheaper.
    #[default]
    Auto,
    /// Subdivision with Pellet tests and Newton steps (Becker, Sagraloff, Sharma, Xu and Yap).
    Ccluster,
    /// The same, with root radii to spare exclusion tests (Imbach and Pan).
    CclusterRadii,
    /// Pan's grid of root radii, then subdivision for the roots it misses.
    RadiiGrid,
}

/// How real roots are isolated. All give the same guarantee.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RealAlgorithm {
    /// Uses exact structure, then picks a method for what is left.
    #[default]
    Auto,
    /// `Newton-Isol` with Descartes' rule of signs.
    Descartes,
    /// `Newton-Isol` with Sturm sequences. It needs exact coefficients.
    Sturm,
    /// `Newton-Isol` with the centred forms of Eval.
    Eval,
    /// Pellet tests on segments, with Newton steps.
    Risolate,
    /// Risolate, with most tests answered from the root radii.
    RisolateRadii,
}

impl Algorithm {
    /// Each with the name that the command line and `stats` give it.
    pub const NAMED: &'static [(&'static str, Algorithm)] = &[
        ("auto", Algorithm::Auto),
        ("ccluster", Algorithm::Ccluster),
        ("ccluster-radii", Algorithm::CclusterRadii),
        ("radii-grid", Algorithm::RadiiGrid),
    ];

    pub(crate) fn name(self) -> &'static str {
        name_in(Algorithm::NAMED, self)
    }
}

impl RealAlgorithm {
    /// Each with the name that the command line and `stats` give it.
    pub const NAMED: &'static [(&'static str, RealAlgorithm)] = &[
        ("auto", RealAlgorithm::Auto),
        ("descartes", RealAlgorithm::Descartes),
        ("sturm", RealAlgorithm::Sturm),
        ("eval", RealAlgorithm::Eval),
        ("risolate", RealAlgorithm::Risolate),
        ("risolate-radii", RealAlgorithm::RisolateRadii),
    ];

    pub(crate) fn name(self) -> &'static str {
        name_in(RealAlgorithm::NAMED, self)
    }
}

fn name_in<T: PartialEq>(table: &[(&'static str, T)], algorithm: T) -> &'static str {
    table.iter().find(|entry| entry.1 == algorithm).expect("each has a name").0
}
