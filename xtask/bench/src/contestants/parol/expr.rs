//! An expression of the demo language by parol, in LL(k) mode.

use crate::digest::Digest;
use actions_trait::*;

super::glue::parser!("expr");
super::glue::expr_digest!();

fn digest_root(root: &Root) -> Digest {
    digest_expr(&root.expr)
}
