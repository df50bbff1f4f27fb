//! The cluster tree.

use rootcage_io::limits::Limit;
use rootcage_subdivision::tree::{Node, cluster_tree};

use crate::roots::Request;
use crate::{Error, Polynomial, RootsOptions, TreeNode, TreeReport};

impl Polynomial {
    /// The nested natural clusters of all the roots. The leaves are the discs that `options` asks
    /// for; a box in it is not used.
    pub fn tree(&self, options: &RootsOptions) -> Result<TreeReport, Error> {
        let request = Request { region: None, ..options.request()? };
        Limit::Digits.check(options.digits as f64)?;
        Limit::TotalDigits.check(self.degree() as f64 * options.digits as f64)?;
        options.control.run(self, options.digits, |monitor| {
            let leaves = self.clusters(&request, monitor);
            let tree = leaves.stop.map_or_else(|| cluster_tree(&leaves.found, monitor), Err);
            let status = options.control.status(self, tree.as_ref().err().copied(), monitor);
            let print = |Node { cluster, depth, children, .. }| {
                TreeNode::new((&cluster).into(), depth, children)
            };
            Ok(TreeReport::new(status, tree.into_iter().flatten().map(print).collect()))
        })
    }
}
