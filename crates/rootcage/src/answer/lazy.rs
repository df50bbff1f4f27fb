//! Decimals that are made when they are first asked for.

use std::sync::OnceLock;

use rootcage_ball::in_standard_mode;

use crate::Control;

/// A report, and the threads that its run was given.
#[derive(Clone, Debug)]
pub(super) struct Lazy<R> {
    report: OnceLock<R>,
    control: Control,
}

impl<R: Send> Lazy<R> {
    pub fn new(control: &Control) -> Lazy<R> {
        Lazy { report: OnceLock::new(), control: control.threads_alone() }
    }

    /// The report of so many `roots`, from `make` unless it is made already.
    pub fn get(&self, roots: usize, make: impl Fn() -> R + Sync) -> &R {
        // No lock is held meanwhile: a worker that waits for tasks may take one that asks for it too.
        self.report.get().unwrap_or_else(|| {
            let report = self.make(roots, make);
            self.report.get_or_init(|| report)
        })
    }

    pub fn take(&mut self) -> Option<R> {
        self.report.take()
    }

    pub fn make(&self, roots: usize, make: impl Fn() -> R + Sync) -> R {
        const SHARED_ROOTS: usize = 100;
        let shared = (roots >= SHARED_ROOTS).then(|| self.control.on_threads(true, &make).ok());
        shared.flatten().unwrap_or_else(|| in_standard_mode(make))
    }
}

/// What `Roots` and `RealRoots` share: they dereference to a report, and are a list of its items.
macro_rules! list_of_roots {
    ($answer:ident, $report:ident, $list:ident, $item:ident) => {
        impl $answer {
            /// How many are listed. A multiple root counts once.
            #[must_use]
            pub fn len(&self) -> usize {
                self.outcome.found.len()
            }

            /// Whether none is listed.
            #[must_use]
            pub fn is_empty(&self) -> bool {
                self.outcome.found.is_empty()
            }

            /// Each in decimals, in order.
            pub fn iter(&self) -> std::slice::Iter<'_, $item> {
                self.$list.iter()
            }

            /// The data alone, in decimals.
            #[must_use]
            pub fn into_report(mut self) -> $report {
                let made = self.report.take();
                made.unwrap_or_else(|| self.report.make(self.len(), || self.in_decimals()))
            }
        }

        impl std::ops::Deref for $answer {
            type Target = $report;

            fn deref(&self) -> &$report {
                self.report.get(self.len(), || self.in_decimals())
            }
        }

        impl std::ops::Index<usize> for $answer {
            type Output = $item;

            fn index(&self, index: usize) -> &$item {
                &self.$list[index]
            }
        }

        impl<'a> IntoIterator for &'a $answer {
            type Item = &'a $item;
            type IntoIter = std::slice::Iter<'a, $item>;

            fn into_iter(self) -> Self::IntoIter {
                self.iter()
            }
        }

        /// As [`Report::text`](crate::Report::text). `{:.10}` rounds each root to ten places, and
        /// widens its bounds to match.
        impl std::fmt::Display for $answer {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                std::fmt::Display::fmt(&**self, f)
            }
        }

        #[cfg(feature = "serde")]
        impl serde::Serialize for $answer {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                (**self).serialize(serializer)
            }
        }
    };
}

pub(super) use list_of_roots;
