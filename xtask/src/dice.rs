//! Seeded choices.

use rootcage_poly::families::Draws;

pub struct Dice(Draws);

impl Dice {
    pub fn new(seed: u64) -> Dice {
        Dice(Draws::new(seed))
    }

    pub fn below(&mut self, bound: usize) -> usize {
        (self.0.word() % bound as u64) as usize
    }

    /// A number from `least` to `most`.
    pub fn between(&mut self, least: i64, most: i64) -> i64 {
        least + self.below((most - least + 1) as usize) as i64
    }

    /// A number from 1 to `most`, with every bit length about as likely.
    pub fn size(&mut self, most: i64) -> i64 {
        let bits = self.between(0, most.ilog2().into());
        self.between(1 << bits, most.min((2 << bits) - 1))
    }

    pub fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == 0
    }

    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }
}
