//! What the parol parsers have in common. These are macros because each grammar has its own types.

/// Includes a generated parser and defines `parse`, given a function `digest_root`.
macro_rules! parser {
    ($name:literal) => {
        #[allow(clippy::all, unused)]
        mod generated {
            include!(concat!(env!("OUT_DIR"), "/parol-", $name, "/parser.rs"));
        }

        #[allow(clippy::all, unused)]
        mod actions_trait {
            include!(concat!(env!("OUT_DIR"), "/parol-", $name, "/tree.rs"));
        }

        mod actions {
            pub struct Actions<'t>(pub &'t mut crate::digest::Probe);
        }

        impl<'t> actions_trait::ActionsTrait<'t> for actions::Actions<'t> {
            fn root(&mut self, root: &actions_trait::Root<'t>) -> parol_runtime::Result<()> {
                self.0.show(root, digest_root);
                Ok(())
            }
        }

        pub fn parse(text: &str, probe: &mut crate::digest::Probe) -> anyhow::Result<()> {
            generated::parse(text, "", &mut actions::Actions(probe))?;
            Ok(())
        }
    };
}

/// Defines `digest_expr` and its helpers on the types that come from `expr-rules.par`.
macro_rules! expr_digest {
    () => {
        fn digest_expr(expr: &Expr) -> Digest {
            let rest = expr.expr_list.iter();
            let rest = rest.map(|it| ("||", conjunction(&it.conjunction)));
            chain(conjunction(&expr.conjunction), rest)
        }

        fn digest_exprs(list: &Exprs) -> impl Iterator<Item = Digest> {
            let rest = list.exprs_list.iter().map(|it| &it.expr);
            [&list.expr].into_iter().chain(rest).map(digest_expr)
        }

        fn chain<'a>(first: Digest, rest: impl Iterator<Item = (&'a str, Digest)>) -> Digest {
            rest.fold(first, |lhs, (op, rhs)| Digest::node("Binary", [lhs, Digest::word(op), rhs]))
        }

        fn conjunction(node: &Conjunction) -> Digest {
            let rest = node.conjunction_list.iter();
            let rest = rest.map(|it| ("&&", comparison(&it.comparison)));
            chain(comparison(&node.comparison), rest)
        }

        fn comparison(node: &Comparison) -> Digest {
            let rest = node.comparison_opt.iter();
            chain(sum(&node.sum), rest.map(|it| (it.op.text(), sum(&it.sum))))
        }

        fn sum(node: &Sum) -> Digest {
            let rest = node.sum_list.iter().map(|it| match it.sum_op {
                SumOp::Plus(_) => ("+", product(&it.product)),
                SumOp::Minus(_) => ("-", product(&it.product)),
            });
            chain(product(&node.product), rest)
        }

        fn product(node: &Product) -> Digest {
            let rest = node.product_list.iter();
            let rest = rest.map(|it| (it.op.text(), operand(&it.operand)));
            chain(operand(&node.operand), rest)
        }

        fn operand(node: &Operand) -> Digest {
            let mut digest = primary(&node.primary);
            for suffix in &node.operand_list0 {
                digest = match &suffix.suffix {
                    Suffix::Call(it) => {
                        let args = it.call.call_opt.iter();
                        Digest::headed("Call", digest, args.flat_map(|it| digest_exprs(&it.exprs)))
                    }
                    Suffix::Index(it) => {
                        Digest::headed("Index", digest, digest_exprs(&it.index.exprs))
                    }
                };
            }
            for prefix in node.operand_list.iter().rev() {
                let op = match prefix.unary_op {
                    UnaryOp::Minus(_) => "-",
                    UnaryOp::Bang(_) => "!",
                };
                digest = Digest::node("Unary", [Digest::word(op), digest]);
            }
            digest
        }

        fn primary(node: &Primary) -> Digest {
            match node {
                Primary::Array(it) => {
                    let items = it.array.array_opt.iter();
                    Digest::node("Array", items.flat_map(|it| digest_exprs(&it.exprs)))
                }
                Primary::Group(it) => digest_expr(&it.group.expr),
                Primary::Number(it) => Digest::leaf("Number", it.number.number.text()),
                Primary::Text(it) => Digest::leaf("String", it.text.text.text()),
                Primary::True(_) => Digest::word("true"),
                Primary::False(_) => Digest::word("false"),
                Primary::Name(it) => Digest::leaf("Name", it.name.name.text()),
            }
        }
    };
}

pub(super) use {expr_digest, parser};
