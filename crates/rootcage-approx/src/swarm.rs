//! The steps of Aberth's iteration in doubles, whatever gives `p'/p`.

use num_complex::Complex64;
use pulp::Arch;
use rootcage_ball::{Monitor, Stop};
use rootcage_poly::pairs::{Cloud, Repulsion};

use crate::sweep::sweep;

/// After a step this short beside its point, cubic convergence has reached the rounding error.
const SHORT_STEP: f64 = 1e-10;
/// Unless the roots are so close that the next step promises to be longer than this.
const ROUNDING: f64 = 1e-14;
/// Short steps that do not shrink are noise, or a search among close roots. This many are allowed.
const STALLS: u32 = 8;

/// Points on their way to the roots.
pub(crate) struct Swarm {
    arch: Arch,
    cloud: Cloud,
    open: Vec<usize>,
    members: Vec<Member>,
}

#[derive(Clone, Copy)]
struct Member {
    /// The number of roots that the point stands for.
    weight: f64,
    /// `p'/p` there; none once the value is lost in rounding.
    ratio: Option<Complex64>,
    /// The length of its last step.
    stride: f64,
    stalls: u32,
}

impl AsRef<Cloud> for Swarm {
    fn as_ref(&self) -> &Cloud {
        &self.cloud
    }
}

impl Swarm {
    /// One point for each root.
    pub fn new(arch: Arch, places: impl ExactSizeIterator<Item = Complex64>) -> Swarm {
        let members =
            vec![Member { weight: 1.0, ratio: None, stride: 0.0, stalls: 0 }; places.len()];
        let cloud = Cloud::new(places);
        Swarm { arch, open: (0..cloud.len()).filter(|&i| cloud.holds(i)).collect(), cloud, members }
    }

    /// Lets each point stand for several roots, as if they were one multiple root.
    pub fn weighted(mut self, weight: impl Fn(usize) -> f64) -> Swarm {
        self.members.iter_mut().enumerate().for_each(|(i, member)| member.weight = weight(i));
        Swarm { cloud: self.cloud.charged(|i| weight(i).into(), false), ..self }
    }

    /// Holds still all but the first `count` points.
    pub fn moving(mut self, count: usize) -> Swarm {
        self.open.retain(|&i| i < count);
        self
    }

    /// The points that still move. Each needs its ratio before a step.
    pub fn open(&self) -> &[usize] {
        &self.open
    }

    pub fn place(&self, i: usize) -> Complex64 {
        self.cloud.place(i)
    }

    pub fn move_to(&mut self, i: usize, place: Complex64) {
        self.cloud.move_to(i, place);
    }

    pub fn set_ratio(&mut self, i: usize, ratio: Option<Complex64>) {
        self.members[i].ratio = ratio.filter(|ratio| ratio.is_finite());
    }

    /// Moves each open point once.
    pub fn step(&mut self, monitor: &Monitor) -> Result<(), Stop> {
        let mut open = std::mem::take(&mut self.open);
        open.retain(|&i| self.members[i].ratio.is_some());
        let compute = |swarm: &Swarm, i: usize, others: Option<Repulsion>| -> Complex64 {
            let Member { weight, ratio, .. } = swarm.members[i];
            ratio
                .zip(others)
                .map_or(Complex64::ZERO, |(all, others)| (all - others.0).inv() * weight)
        };
        sweep(self.arch, self, &mut open, monitor, compute, |swarm, i, step| {
            let moved = swarm.place(i) - step;
            swarm.move_to(i, moved);
            let (stride, size) = (step.l1_norm(), moved.l1_norm());
            let member = &mut swarm.members[i];
            let shrinkage = (stride / std::mem::replace(&mut member.stride, stride)).min(1.0);
            let is_long = stride > SHORT_STEP * size;
            member.stalls += u32::from(!is_long && shrinkage == 1.0);
            is_long || member.stalls <= STALLS && stride * shrinkage > ROUNDING * size
        })?;
        self.open = open;
        Ok(())
    }
}
