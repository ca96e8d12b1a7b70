//! What must hold after each rewrite.

use ll1gen::internal::analyse;
use ll1gen::internal::bnf::{Bnf, Effect};
use ll1gen_testkit::{random_ambiguous_grammar, random_grammar, random_operator_grammar, rounds};

use crate::support::grammar;

#[test]
fn every_production_leaves_the_values_that_its_nonterminal_promises() {
    let random = (0..rounds(40)).flat_map(|seed| {
        let labelled = [random_grammar(seed), random_ambiguous_grammar(seed)]
            .map(|g| g.with_labels(seed).to_string());
        labelled.into_iter().chain([random_operator_grammar(seed).to_string()])
    });
    let mut checked = 0;
    for text in ["lua.ll1", "graphql.ll1", "demo.ll1"].map(grammar).into_iter().chain(random) {
        let analysis = analyse(&text);
        let Some((written, rewritten)) = analysis.written.zip(analysis.rewritten) else { continue };
        let stages = [
            ("lowering", &written.lowered),
            ("precedence", &rewritten.with_precedence),
            ("left recursion", &rewritten.without_left_recursion),
            ("factoring", &rewritten.factored),
            ("tidying", &rewritten.table.bnf),
        ];
        for (stage, bnf) in stages {
            assert_eq!(broken_promise(bnf), None, "after {stage}:\n{text}");
        }
        checked += 1;
    }
    assert!(checked > rounds(80));
}

#[test]
fn a_production_that_lacks_its_action_breaks_the_promise() {
    let mut bnf = analyse("pair = 'a' 'b';").written.unwrap().lowered;
    bnf.nonterminals[0].productions[0].items.pop();
    assert_eq!(broken_promise(&bnf), Some(("pair", Effect { takes: 0, gives: 2 })));
}

/// The name of a nonterminal, and the effect of a production that does not fit it. A production
/// may leave alone some of the values that its nonterminal may take.
fn broken_promise(bnf: &Bnf) -> Option<(&str, Effect)> {
    bnf.nonterminals.iter().find_map(|nonterminal| {
        let Effect { takes, gives } = nonterminal.effect;
        let mut effects = nonterminal.productions.iter().map(|p| bnf.effect_of(p.symbols()));
        let misfit =
            effects.find(|own| own.takes > takes || own.gives + takes != gives + own.takes);
        Some((nonterminal.name.as_str(), misfit?))
    })
}
