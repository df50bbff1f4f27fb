//! `cargo xtask soak-small`: batches of doubles against Newton's method in balls.

use clap::Args;
use rootcage::small::{Batch, Count, RealRoot, Region, Root};
use rootcage::{
    Complex64, ComplexBall, ComplexDyadic, Dyadic, Mag, Order, Polynomial, RootsOptions,
};

use crate::Result;
use crate::dice::Dice;

/// The polynomials of one seed.
const ROWS: usize = 1000;
const BITS: u64 = 192;

#[derive(Args)]
pub struct Options {
    /// The number of batches, each of a thousand polynomials
    #[arg(long, default_value_t = 100)]
    count: u64,
    /// The seed of the first; each has the next
    #[arg(long, default_value_t = 0)]
    seed: u64,
}

/// A ball far narrower than a double's last place, about a root of this multiplicity.
struct Truth {
    ball: ComplexBall,
    multiplicity: usize,
    real: Option<bool>,
}

pub fn run(options: &Options) -> Result<()> {
    let mut faults: u64 = 0;
    for done in 0..options.count {
        let seed = options.seed.wrapping_add(done);
        if done > 0 && done % 500 == 0 {
            eprintln!("{faults} faults before seed {seed}");
        }
        faults += trial(seed)?;
    }
    let polynomials = options.count * ROWS as u64;
    let summary = format!("{polynomials} polynomials from seed {}, {faults} faults", options.seed);
    if faults > 0 {
        return Err(summary.into());
    }
    println!("{summary}");
    Ok(())
}

fn trial(seed: u64) -> Result<u64> {
    let dice = &mut Dice::new(seed);
    let most = if dice.one_in(40) { 34 } else { 6 };
    let (degree, is_complex) = (dice.between(1, most) as usize, dice.one_in(6));
    let flat: Vec<Complex64> = (0..ROWS).flat_map(|_| draw(dice, degree, is_complex)).collect();
    let real_parts: Vec<f64> = flat.iter().map(|c| c.re).collect();
    let batch = match is_complex {
        true => Batch::new(&flat, degree + 1, Order::Ascending)?,
        false => Batch::new(&real_parts, degree + 1, Order::Ascending)?,
    };
    let far = f64::INFINITY;
    let [lo, hi] = dice.pick(&[[-far, far], [0.0, 1.0], [0.0, far], [-1.0, 0.5], [1e-200, 1e200]]);
    let region = dice.pick(&[Region::UnitDisc, Region::LeftHalfPlane]);
    let (roots, real, counts) =
        (batch.roots()?, batch.real_roots_in(lo..=hi)?, batch.count(region)?);
    let mut faults: u64 = 0;
    for (k, row) in flat.chunks(degree + 1).enumerate() {
        let judge = || -> Result<()> {
            let roots = roots.row(k)?;
            let truths = by_newton(row, roots).map_or_else(|| by_general_solver(row), Ok)?;
            judge_roots(roots, &truths)?;
            judge_real(real.row(k)?, [lo, hi], &truths)?;
            judge_count(counts[k].clone()?, region, &truths)
        };
        if row.iter().any(|c| *c != Complex64::ZERO)
            && let Err(fault) = judge()
        {
            println!("seed {seed}, row {k}, [{lo}, {hi}], {region:?}: {fault}: {row:?}");
            faults += 1;
        }
    }
    Ok(faults)
}

/// Plain, with roots that nearly meet, of small integers, rescaled, or of any sizes at all.
fn draw(dice: &mut Dice, degree: usize, is_complex: bool) -> Vec<Complex64> {
    let unit =
        |dice: &mut Dice| -> f64 { dice.between(-1 << 53, 1 << 53) as f64 / (1u64 << 53) as f64 };
    let number =
        |dice: &mut Dice| Complex64::new(unit(dice), if is_complex { unit(dice) } else { 0.0 });
    let scaled = |c: Complex64, bits: i64| {
        c * 2f64.powi(bits as i32 / 2) * 2f64.powi((bits - bits / 2) as i32)
    };
    let mut row: Vec<Complex64> = (0..=degree).map(|_| number(dice)).collect();
    let kind = dice.below(100);
    if kind < 40 {
        let crowd = degree.min(dice.pick(&[2, 2, 2, 2, 3, 4]));
        let anywhere = number(dice);
        let centre = dice.pick(&[anywhere, anywhere, anywhere, Complex64::ONE]);
        let closeness = dice.between(1, 60);
        row[degree + 1 - crowd..].fill(Complex64::ZERO);
        for _ in 0..crowd {
            let root = centre + scaled(number(dice), -closeness);
            for k in (0..=degree).rev() {
                row[k] =
                    k.checked_sub(1).map_or(Complex64::ZERO, |below| row[below]) - root * row[k];
            }
        }
    } else if kind < 45 {
        row.iter_mut()
            .for_each(|c| *c = Complex64::new((c.re * 3.0).round(), (c.im * 0.7).round()));
    } else if kind < 47 && degree <= 6 {
        row.iter_mut().for_each(|c| *c = scaled(*c, dice.between(-1074, 1023)));
    } else if kind < 55 {
        row.iter_mut().for_each(|c| *c = scaled(*c, dice.between(-60, 60)));
    }
    if !(45..47).contains(&kind) && dice.one_in(4) {
        let [first, last] = [(); 2].map(|()| dice.between(-1074, 950));
        for (k, c) in (0..).zip(&mut row) {
            *c = scaled(*c, first + (last - first) / degree as i64 * k);
        }
    }
    row
}

fn point(value: Complex64) -> ComplexBall {
    ComplexBall::new(ComplexDyadic::from_complex64(value).expect("it is finite"), Mag::ZERO)
}

/// A root is within `d |p / p'|` of any point, so `d` such discs that are apart hold one root each.
fn by_newton(row: &[Complex64], roots: &[Root]) -> Option<Vec<Truth>> {
    let (degree, is_real) = (row.len() - 1, row.iter().all(|c| c.im == 0.0));
    let coefficients: Vec<ComplexBall> = row.iter().copied().map(point).collect();
    let mut truths: Vec<Truth> = Vec::new();
    for root in roots.iter().filter(|root| !is_real || root.center.im >= 0.0) {
        let mut z = point(root.center);
        let rad = (0..4).find_map(|_| {
            let (mut value, mut slope) = (coefficients[degree].clone(), point(Complex64::ZERO));
            for coefficient in coefficients[..degree].iter().rev() {
                slope = slope.mul(&z, BITS).add(&value, BITS);
                value = value.mul(&z, BITS).add(coefficient, BITS);
            }
            let rad = value.mag() / slope.mag_down() * Mag::from_f64(degree as f64);
            if rad <= z.mag().mul_pow2(-80) {
                return Some(rad);
            }
            z = ComplexBall::new(z.sub(&value.div(&slope, 64), BITS).mid, Mag::ZERO);
            None
        })?;
        // A disc about a real centre that holds one root of a real polynomial holds a real root.
        let is_off_axis = z.mid.im.mag_down() > rad;
        let real =
            if is_off_axis { Some(false) } else { (is_real && z.mid.im.is_zero()).then_some(true) };
        let ball = ComplexBall::new(z.mid, rad);
        truths.extend((is_real && is_off_axis).then(|| Truth {
            ball: ball.conj(),
            multiplicity: 1,
            real,
        }));
        truths.push(Truth { ball, multiplicity: 1, real: Some(real?) });
    }
    let is_apart = |k: usize| truths[..k].iter().all(|other| !meet(&other.ball, &truths[k].ball));
    (truths.len() == degree && (0..degree).all(is_apart)).then_some(truths)
}

/// So many digits are beyond the kernels in doubles.
fn by_general_solver(row: &[Complex64]) -> Result<Vec<Truth>> {
    let roots = Polynomial::from_ascending(row)?.roots_with(&RootsOptions::default().digits(40))?;
    let truth = |disc: &rootcage::Disc| {
        let mut ball =
            ComplexBall::from_rationals(&disc.re.to_rational(), &disc.im.to_rational(), BITS);
        ball.rad += rootcage::RealBall::from_rational(&disc.radius.to_rational(), 30).mag();
        Truth { ball, multiplicity: disc.multiplicity, real: disc.real }
    };
    Ok(roots.clusters.iter().map(truth).collect())
}

fn meet(a: &ComplexBall, b: &ComplexBall) -> bool {
    a.sub(b, BITS).may_be_zero()
}

fn judge_roots(roots: &[Root], truths: &[Truth]) -> Result<()> {
    let pair = |root: &Root, truth: &Truth| -> bool {
        root.multiplicity as usize == truth.multiplicity
            && root.real.zip(truth.real).is_none_or(|(ours, theirs)| ours == theirs)
            && meet(
                &ComplexBall::new(point(root.center).mid, Mag::from_f64(root.radius)),
                &truth.ball,
            )
    };
    let is_narrow = |root: &Root| -> bool {
        root.radius <= 1e-15 * root.center.norm() || !(1e-307..1e308).contains(&root.center.norm())
    };
    let is_right = roots.len() == truths.len()
        && roots.iter().all(|root| is_narrow(root) && truths.iter().any(|truth| pair(root, truth)))
        && truths.iter().all(|truth| roots.iter().any(|root| pair(root, truth)));
    if is_right { Ok(()) } else { Err(format!("wrong discs {roots:?}").into()) }
}

/// Whether all of the ball's real part is below `bound`, and whether all of it is above.
fn beside(ball: &ComplexBall, bound: f64) -> [bool; 2] {
    let Some(bound) = Dyadic::from_f64(bound) else { return [bound > 0.0, bound < 0.0] };
    let offset = &ball.mid.re - &bound;
    let is_clear = offset.mag_down() > ball.rad;
    [is_clear && offset.sign().is_lt(), is_clear && offset.sign().is_gt()]
}

fn judge_real(roots: &[RealRoot], [lo, hi]: [f64; 2], truths: &[Truth]) -> Result<()> {
    let may_be_in = |truth: &Truth, lo: f64, hi: f64| -> bool {
        truth.real != Some(false) && !beside(&truth.ball, lo)[0] && !beside(&truth.ball, hi)[1]
    };
    let is_in = |truth: &&Truth| -> bool {
        truth.real == Some(true) && beside(&truth.ball, lo)[1] && beside(&truth.ball, hi)[0]
    };
    let pair = |root: &RealRoot, truth: &Truth| -> bool {
        root.multiplicity as usize == truth.multiplicity && may_be_in(truth, root.lo, root.hi)
    };
    let is_narrow =
        |root: &RealRoot| lo <= root.lo && root.hi <= hi.min(root.lo.next_up().next_up());
    let most = truths.iter().filter(|truth| may_be_in(truth, lo, hi)).count();
    let is_right = (truths.iter().filter(is_in).count()..=most).contains(&roots.len())
        && roots.iter().all(|root| is_narrow(root) && truths.iter().any(|truth| pair(root, truth)))
        && truths.iter().filter(is_in).all(|truth| roots.iter().any(|root| pair(root, truth)));
    if is_right { Ok(()) } else { Err(format!("wrong intervals {roots:?}").into()) }
}

fn judge_count(count: Count, region: Region, truths: &[Truth]) -> Result<()> {
    let (mut inside, mut outside, mut all) = (0, 0, 0);
    for Truth { ball, multiplicity, .. } in truths {
        let [is_inside, is_outside] = match region {
            Region::UnitDisc => beside(&ball.mul(&ball.conj(), BITS), 1.0),
            _ => beside(ball, 0.0),
        };
        inside += multiplicity * usize::from(is_inside);
        outside += multiplicity * usize::from(is_outside);
        all += multiplicity;
    }
    let is_right = count.inside >= inside
        && count.outside >= outside
        && count.inside + count.boundary + count.outside == all;
    if is_right { Ok(()) } else { Err(format!("wrong {count:?}").into()) }
}
