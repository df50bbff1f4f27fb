//! One number, disc or interval, as cells of a table and of CSV.

use std::cmp::Ordering;

use malachite::base::num::logic::traits::SignificantBits;
use rootcage_ball::in_standard_mode;

use super::table::Table;
use crate::Number;
use crate::write::{Disc, Interval};

pub(super) fn complex(re: &Number, im: &Number) -> String {
    Table::<2>::of([&()], |(), table| table.complex(re, im)).one_line()
}

/// How an interval is shown.
#[derive(Clone, Copy)]
pub(super) enum Style {
    Ends,
    ValueAndError,
}

impl<const N: usize> Table<N> {
    pub(super) fn complex(&mut self, re: &Number, im: &Number) {
        self.number("", "-", re, "");
        match im.sign() {
            Ordering::Less => self.number("- ", "", im, "i"),
            Ordering::Equal => self.word(""),
            Ordering::Greater => self.number("+ ", "", im, "i"),
        }
    }

    pub(super) fn ends(&mut self, lo: &Number, hi: &Number) {
        self.number("[", "-", lo, ",");
        self.number("", "-", hi, "]");
    }

    pub(super) fn multiplicity(&mut self, count: usize) {
        if count == 1 { self.word("") } else { self.word(&format!("multiplicity {count}")) }
    }
}

impl Disc {
    pub(super) fn cells(&self, table: &mut Table<5>) {
        table.complex(&self.re, &self.im);
        if self.radius.sign().is_eq() {
            table.word("exact")
        } else {
            table.bound("± ", &self.radius)
        }
        table.word(if self.real == Some(true) { "real" } else { "" });
        table.multiplicity(self.multiplicity);
    }

    pub(super) fn csv(&self) -> String {
        let mut text = String::with_capacity(80);
        for number in [&self.re, &self.im, &self.radius] {
            number.push_to(&mut text, "-");
            text.push(',');
        }
        text += itoa::Buffer::new().format(self.multiplicity);
        text + self.real.map_or(",", |real| if real { ",true" } else { ",false" })
    }
}

impl Interval {
    pub(super) fn cells(&self, table: &mut Table<3>) {
        self.styled(Style::Ends, table);
    }

    /// Adds three cells.
    pub(super) fn styled<const N: usize>(&self, style: Style, table: &mut Table<N>) {
        self.place(style, table);
        table.multiplicity(self.multiplicity);
    }

    /// Adds two cells.
    pub(super) fn place<const N: usize>(&self, style: Style, table: &mut Table<N>) {
        if self.lo == self.hi {
            table.number("", "-", &self.lo, "");
            table.word("exact");
        } else if let Style::ValueAndError = style
            && let Some([value, error]) = self.value_and_error()
        {
            table.number("", "-", &value, "");
            table.bound("± ", &error);
        } else {
            table.ends(&self.lo, &self.hi);
        }
    }

    /// The very same interval, unless its half width is no short decimal.
    fn value_and_error(&self) -> Option<[Number; 2]> {
        const SHORT_BITS: u64 = 20;
        let (lo, hi) = (self.lo.to_rational(), self.hi.to_rational());
        let [value, error] =
            in_standard_mode(|| [&lo + &hi, hi - lo].map(|x| Number::from(&(x >> 1u32))));
        let is_short =
            error.denominator == 1u32 && error.numerator.significant_bits() <= SHORT_BITS;
        is_short.then_some([value, error])
    }

    pub(super) fn csv(&self) -> String {
        format!("{},{},{}", self.lo, self.hi, self.multiplicity)
    }
}
