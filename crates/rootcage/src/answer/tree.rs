//! The cluster tree.

use rootcage_subdivision::tree::{Node, cluster_tree};

use super::complex::check_digits;
use crate::{Error, Polynomial, RootsOptions, TreeNode, TreeReport};

impl Polynomial {
    /// The nested natural clusters of all the roots. The leaves are the discs that `options` asks
    /// for; a box in it is not used.
    ///
    /// It costs little more than the leaves.
    ///
    /// ```
    /// use rootcage::{Polynomial, RootsOptions};
    ///
    /// let polynomial: Polynomial = "(x - 1)(x - 1.001)(x + 50)".parse()?;
    /// let tree = polynomial.tree(&RootsOptions::default())?;
    /// assert!(tree.nodes.iter().any(|node| node.disc.multiplicity == 2));
    /// # Ok::<(), rootcage::Error>(())
    /// ```
    pub fn tree(&self, options: &RootsOptions) -> Result<TreeReport, Error> {
        let mut request = options.request(self.degree())?;
        request.region = None;
        check_digits(self.degree(), options.digits)?;
        options.control.run(self, options.digits, |monitor| {
            let leaves = self.solver()(self.oracle(), &request, monitor);
            let tree = leaves.stop.map_or_else(|| cluster_tree(&leaves.found, monitor), Err);
            let status = options.control.status(self, tree.as_ref().err().copied(), monitor);
            let print = |Node { cluster, depth, children, .. }| {
                TreeNode::new((&cluster).into(), depth, children)
            };
            Ok(TreeReport::new(status, tree.into_iter().flatten().map(print).collect()))
        })
    }
}
