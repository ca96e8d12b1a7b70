//! The lossless tree under `%layout`.

use ll1gen_strict::blocks::lossless::{Kind, recover_file};
use ll1gen_strict::blocks::parse_file;
use ll1gen_strict::blocks::visit::{Node, walk};
use pretty_assertions::assert_eq;
use renamed::{Arena, Event, Span};

#[test]
fn every_node_has_the_span_that_it_has_in_the_typed_tree() {
    let lines = ["def f", "pub def f", "a b", "a pub b", "a\n!  \n?", "", "# note", "/* x */ a"];
    let (mut random, mut valid) = (fastrand::Rng::with_seed(0), 0);
    for _ in 0..600 {
        let (mut text, mut depth) = (String::new(), 0);
        for _ in 0..random.usize(..7) {
            let (line, indent) = (lines[random.usize(..lines.len())], "  ".repeat(depth));
            text += &format!("{indent}{}", line.replace('\n', &format!("\n{indent}")));
            text += ["\n", "  \n", " # end\n"][random.usize(..3)];
            depth = if line.contains("def") { depth + 1 } else { random.usize(..=depth) };
        }
        let arena = Arena::new();
        let (file, errors) = ll1gen_strict::blocks::recover_file(&arena, &text);
        valid += u32::from(errors.is_empty());
        let (mut typed, mut parents) = (Vec::new(), Vec::<Span>::new());
        for event in walk(file) {
            match event {
                Event::Enter(node) => {
                    let span = node.span();
                    assert!(parents.last().is_none_or(|&outer| outer.to(span) == outer), "{text}");
                    parents.push(span);
                    let is_rule = matches!(node, Node::Item(_) | Node::Block(_) | Node::Open(_))
                        || matches!(node, Node::Close(_) | Node::Tail(_) | Node::Mods(_));
                    typed.extend(is_rule.then_some(span));
                }
                Event::Leave(_) => _ = parents.pop(),
            }
        }
        let (tree, _) = recover_file(&text);
        let rules = tree.root().descendants().filter(|node| matches!(node.kind(), Kind::Rule(_)));
        let mut lossless: Vec<_> = rules.map(|node| node.span()).collect();
        typed.sort();
        lossless.sort();
        assert_eq!(lossless, typed, "{text:?}\n{tree:?}");
        assert_eq!(tree.root().leaves().map(|leaf| leaf.text()).collect::<String>(), text);
    }
    assert!((100..500).contains(&valid), "{valid}");
}

#[test]
fn a_comment_at_the_end_of_a_block_documents_nothing_after_it() {
    let docs = |between: &str| {
        let (arena, text) = (Arena::new(), format!("def f\n  a\n{between}def g\n  b\n"));
        let (second, (tree, _)) =
            (parse_file(&arena, &text).unwrap().items[1], recover_file(&text));
        let comments = tree.doc_comments(second.span());
        assert!(comments.iter().all(|comment| comment.parent() == Some(tree.root())));
        Vec::from_iter(comments.iter().map(|comment| comment.text())).join("|")
    };
    assert_eq!(docs("# g\n"), "# g");
    assert_eq!(docs("  # f\n"), "");
    assert_eq!(docs("# f\n  # f\n# g\n# too\n"), "# g|# too");
    assert_eq!(docs("  # f\n/* g */ "), "/* g */");
}
