//! The mode of the floating-point unit.
//!
//! Every bound here assumes doubles that round to nearest and keep subnormals. Some numeric
//! libraries change that for a whole thread, and new threads inherit the change.

use std::hint::black_box;

/// Runs `work` with doubles that round to nearest and keep subnormals, and then gives the thread
/// its own mode back. It costs a few cycles. On processors other than x86-64 and AArch64 it only
/// runs `work`.
///
/// The `rootcage` crate does this at each entry. Do it yourself if you call a lower crate from a
/// thread whose mode may have been changed; the threads that share its work do it by themselves.
pub fn in_standard_mode<T>(work: impl FnOnce() -> T) -> T {
    let _mode = Mode::standard();
    // The compiler takes the mode for a constant, so it must not see through either end.
    black_box(black_box(work)())
}

/// Gives the thread its earlier mode back when it is dropped.
#[doc(hidden)]
pub struct Mode(Option<u64>);

impl Mode {
    #[inline]
    pub fn standard() -> Mode {
        Mode::set(register::STANDARD)
    }

    /// Each mode that a host might set, for tests: flushing to zero, and the three other roundings.
    pub fn unusual() -> impl Iterator<Item = Mode> {
        register::UNUSUAL.iter().map(|&bits| Mode::set(register::STANDARD | bits))
    }

    /// The bits that control this thread's arithmetic.
    pub fn current() -> u64 {
        register::read() & register::CONTROL
    }

    #[inline]
    fn set(wanted: u64) -> Mode {
        let before = register::read();
        Mode((before & register::CONTROL != wanted).then(|| {
            register::write(wanted);
            before
        }))
    }
}

impl Drop for Mode {
    #[inline]
    fn drop(&mut self) {
        self.0.into_iter().for_each(register::write);
    }
}

#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod register {
    use std::arch::asm;

    /// MXCSR without its six flags of past exceptions.
    pub const CONTROL: u64 = 0xffc0;
    pub const STANDARD: u64 = 0x1f80;
    pub const UNUSUAL: &[u64] = &[0x8040, 0x2000, 0x4000, 0x6000];

    #[inline]
    pub fn read() -> u64 {
        let mut bits: u32 = 0;
        // SAFETY: it stores four bytes into `bits`, and every x86-64 has the instruction.
        unsafe { asm!("stmxcsr [{}]", in(reg) &raw mut bits, options(nostack, preserves_flags)) };
        bits.into()
    }

    #[inline]
    pub fn write(bits: u64) {
        let bits = bits as u32;
        // SAFETY: it loads four bytes from `bits`, in which no reserved bit is set.
        unsafe { asm!("ldmxcsr [{}]", in(reg) &raw const bits, options(nostack)) };
    }
}

#[cfg(target_arch = "aarch64")]
#[allow(unsafe_code)]
mod register {
    use std::arch::asm;

    pub const CONTROL: u64 = u64::MAX;
    pub const STANDARD: u64 = 0;
    pub const UNUSUAL: &[u64] = &[1 << 24, 1 << 22, 2 << 22, 3 << 22];

    #[inline]
    pub fn read() -> u64 {
        let bits: u64;
        // SAFETY: user code may read FPCR.
        unsafe { asm!("mrs {}, fpcr", out(reg) bits, options(nostack, preserves_flags)) };
        bits
    }

    #[inline]
    pub fn write(bits: u64) {
        // SAFETY: user code may write FPCR, and no reserved bit is set.
        unsafe { asm!("msr fpcr, {}", in(reg) bits, options(nostack, preserves_flags)) };
    }
}

#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
mod register {
    pub const CONTROL: u64 = 0;
    pub const STANDARD: u64 = 0;
    pub const UNUSUAL: &[u64] = &[];

    pub fn read() -> u64 {
        0
    }

    pub fn write(_: u64) {}
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::parallel::*;

    /// Each unusual mode gets one of these wrong.
    fn rounds_to_nearest() -> bool {
        let [one, tiny, least] = black_box([1.0, 1e-30, f64::MIN_POSITIVE]);
        one + tiny == 1.0 && one - tiny == 1.0 && (least / 2.0).to_bits() == 1 << 51
    }

    #[test]
    fn the_mode_is_standard_inside_and_the_hosts_own_after() {
        for _host in Mode::unusual() {
            let before = Mode::current();
            assert!(!rounds_to_nearest() && in_standard_mode(rounds_to_nearest));
            assert_eq!(Mode::current(), before);
        }
    }

    #[test]
    fn workers_that_inherit_a_mode_leave_it_for_their_tasks() {
        for (threads, _host) in (2..).zip(Mode::unusual()) {
            let tasks = || (0..999).into_par_iter().all(|_| rounds_to_nearest());
            let halves = || join(rounds_to_nearest, rounds_to_nearest) == (true, true);
            let both = || tasks() && halves();
            assert_eq!(in_pool(Some(threads), || in_standard_mode(both)), Ok(true));
        }
    }
}
