//! The AST that `ll1gen import` gives, beside trees that stay ANTLR's.

use pretty_assertions::assert_eq;

use crate::import::imported;
use crate::support::Folder;

/// The types of the generated AST, without white space and spans.
fn types(grammar: &str) -> String {
    let source = Folder::new(grammar).run("gen g.ll1").ok();
    let ast = source.split_once("mod ast {").unwrap().1.split_once("\n}\n").unwrap().0;
    let lines = ast.lines().map(str::trim).filter(|line| !line.starts_with(['/', '#']));
    String::from_iter(lines)
        .replace("pub ", "")
        .replace("&'a ", "")
        .replace("<'a>", "")
        .replace(' ', "")
        .replace("span:Span,", "")
}

fn tree(grammar: &str, input: &str) -> String {
    Folder::new(grammar).pipe(input, "parse g.ll1 - --format sexp").ok().trim().replace('"', "")
}

const LADDER: &str =
    "expr : sum; sum : product (('+' | '-') product)*; product : power ('*' power)*;
    power : unary ('^' power)?; unary : '!'* atom; N : [a-z];";

#[test]
fn a_ladder_is_one_type() {
    let result = imported(&format!("s : expr ';'; {LADDER} atom : N | '(' expr ')';"));
    let types = types(&result);
    for variant in
        ["Chain{lhs:Expr,op:[Token],rhs:[Expr],}", "Unary{op:[Token],operand:Expr,}", "N{n:Token,}"]
    {
        assert!(types.contains(variant), "{variant} in {types}");
    }
    assert_eq!(types.matches("enum").count(), 1, "{types}");
    let operand = |name| format!("(product (power (unary (atom {name}))))");
    assert_eq!(
        tree(&result, "a+b-c;"),
        format!("(s (expr (sum {} + {} - {})) ;)", operand("a"), operand("b"), operand("c"))
    );
}

#[test]
fn a_left_recursive_ladder_has_one_variant_for_all_operators() {
    let types = types(&imported(
        "or : or '|' and | and; and : and ('&' | '&&') atom | atom; atom : 'a' N | N; N : [0-9];",
    ));
    assert!(types.contains("enumOr{Binary{lhs:Or,op:Token,rhs:Or,},"), "{types}");
}

/// In both, ANTLR lets the operand take the operator.
#[test]
fn a_level_whose_operand_could_go_on_keeps_its_tree() {
    let operand = |name| format!("(product (power (unary (atom {name}))))");
    let lambda = format!("/ (expr (sum {} + {}))", operand("a"), operand("b"));
    for (atom, input, wanted) in
        [("'/' expr", "/a+b", &*lambda), ("'(' N ')' '-' N | '(' expr ')'", "(a)-b", "( a ) - b")]
    {
        let tree = tree(&imported(&format!("{LADDER} atom : N | {atom};")), input);
        assert_eq!(tree, format!("(expr (sum {}))", operand(wanted)));
    }
}

#[test]
fn a_ladder_in_an_ambiguous_grammar_is_left_out_of_the_preferences() {
    let result =
        imported(&format!("s : '?' expr s (':' s)? | ';'; {LADDER} atom : N | '(' expr ')';"));
    assert!(result.contains("%prefer s;") && result.contains("=> Chain"), "{result}");
}

#[test]
fn names_and_keywords_are_one_type_with_a_token() {
    let keywords = Vec::from_iter(('a'..='p').map(|letter| format!("'k{letter}'"))).join(" | ");
    let result = imported(&format!(
        "s : table '.' name; table : name; name : ID | keyword; keyword : {keywords}; ID : [A-Za-z]+;"
    ));
    assert!(result.contains("%set KEYWORD = \"ka\" | \"kb\""), "{result}");
    assert!(types(&result).contains("structS{table:Name,name:Name,}"), "{}", types(&result));
    assert_eq!(tree(&result, "ka.x"), "(s (table (name (keyword ka))) . (name x))");
}

#[test]
fn fields_are_named_after_their_places() {
    let result = imported(
        "s : ('top' | 'all') e (',' e)* ','? 'where' e ('by' (e | e '!' | '*'))?; e : e ('+' | '-') e | '~' e | N; N : [0-9A-Za-z];",
    );
    let types = types(&result);
    for fields in [
        "structS{top_or_all:Token,e:[E],where_e:E,by_kind:Option<SByKind>,}",
        "{lhs:E,op:Token,rhs:E,}",
        "{operand:E,}",
    ] {
        assert!(types.contains(fields), "{fields} in {types}");
    }
}

#[test]
fn a_new_label_keeps_clear_of_those_that_are_there() {
    let result =
        imported("s : a? (',' a?)* a=N 'x' b b x_b; a : 'a'; b : 'b'; x_b : 'c'; N : [0-9];");
    assert!(result.contains("a2:a? (_:\",\" a2:a?)* a:N \"x\" x_b2:b x_b3:b x_b"), "{result}");
}
