//! The numerators of an exact polynomial: one for each power, or only its few terms.

use std::hash::{Hash, Hasher};
use std::sync::{Arc, OnceLock};

use malachite::Integer;
use malachite::base::num::basic::traits::Zero;

/// From gaps this long on average, the terms are kept alone.
const SPARSE_GAP: usize = 64;

/// A power, and the real and the imaginary part of its numerator.
pub(super) type Term = (usize, [Integer; 2]);

/// The real parts and as many imaginary parts, without a leading zero.
type Parts = [Arc<[Integer]>; 2];

#[derive(Clone, Debug)]
pub(super) enum Numerators {
    Dense(Parts),
    Sparse(Arc<Sparse>),
}

#[derive(Debug)]
pub(super) struct Sparse {
    terms: Vec<Term>,
    /// Filled in for the first method that wants a number for each power.
    parts: OnceLock<Parts>,
}

impl Numerators {
    pub fn from_parts(mut re: Vec<Integer>, mut im: Vec<Integer>) -> Numerators {
        let used = |part: &[Integer]| -> usize {
            part.iter().rposition(|c| *c != 0u32).map_or(0, |k| k + 1)
        };
        let length = used(&re).max(used(&im));
        re.resize(length, Integer::ZERO);
        im.resize(length, Integer::ZERO);
        Numerators::Dense([re.into(), im.into()])
    }

    /// The powers must ascend.
    pub fn from_terms(mut terms: Vec<Term>) -> Numerators {
        terms.retain(|(_, [re, im])| *re != 0u32 || *im != 0u32);
        match SPARSE_GAP * terms.len() < length_of(&terms) {
            true => Numerators::Sparse(Sparse { terms, parts: OnceLock::new() }.into()),
            false => Numerators::Dense(spread(terms)),
        }
    }

    pub fn len(&self) -> usize {
        match self {
            Numerators::Dense([re, _]) => re.len(),
            Numerators::Sparse(sparse) => length_of(&sparse.terms),
        }
    }

    #[inline]
    pub fn parts(&self) -> &Parts {
        match self {
            Numerators::Dense(parts) => parts,
            Numerators::Sparse(sparse) => sparse.parts.get_or_init(|| spread(sparse.terms.clone())),
        }
    }

    pub fn at(&self, power: usize) -> Option<[&Integer; 2]> {
        match self {
            Numerators::Dense([re, im]) => Some([re.get(power)?, im.get(power)?]),
            Numerators::Sparse(sparse) => {
                let place = sparse.terms.binary_search_by_key(&power, |term| term.0).ok()?;
                Some(sparse.terms[place].1.each_ref())
            }
        }
    }

    pub fn terms(&self) -> impl DoubleEndedIterator<Item = (usize, [&Integer; 2])> + Clone {
        let (re, im, few): (&[Integer], &[Integer], &[Term]) = match self {
            Numerators::Dense([re, im]) => (re, im, &[]),
            Numerators::Sparse(sparse) => (&[], &[], &sparse.terms),
        };
        let all = re.iter().zip(im).map(|(re, im)| [re, im]).enumerate();
        all.filter(|(_, [re, im])| **re != 0u32 || **im != 0u32)
            .chain(few.iter().map(|(power, parts)| (*power, parts.each_ref())))
    }
}

fn length_of(terms: &[Term]) -> usize {
    terms.last().map_or(0, |(power, _)| power + 1)
}

fn spread(mut terms: Vec<Term>) -> Parts {
    let length = length_of(&terms);
    [0, 1].map(|part| {
        let mut terms = terms.iter_mut().peekable();
        let mut take = |k: usize| Some(std::mem::take(&mut terms.next_if(|t| t.0 == k)?.1[part]));
        (0..length).map(|k| take(k).unwrap_or_default()).collect()
    })
}

impl PartialEq for Numerators {
    fn eq(&self, other: &Numerators) -> bool {
        self.terms().eq(other.terms())
    }
}

impl Eq for Numerators {}

impl Hash for Numerators {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.len().hash(state);
        self.terms().for_each(|term| term.hash(state));
    }
}
