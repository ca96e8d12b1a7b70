//! Hard and faulty inputs take work in proportion to their size. It is counted in steps.

use ll1gen::internal::Interpreter;
use ll1gen_runtime::{ErrorKind, SyntaxError};

use crate::support::{accepted, grammar};

/// Reduced from Kotlin: each `else if` could end before every later `else`.
const ELSE_IF: &str = r#"
    %prefer *;
    file = (expr "\n"*)*;
    expr = e1 ("\n"* "||" e1)*;
    e1 = e2 ("\n"* "&&" e2)*;
    e2 = e3 ("\n"* "?:" e3)*;
    e3 = e4 ("\n"* "as" e4)*;
    e4 = atom ("\n"* "." ID | "\n"* "{" "}")*;
    atom = ID | "if" "(" expr ")" (stat | stat? "\n"* ";"? "\n"* "else" stat);
    stat = e4 "." ID "=" expr | e4 "+=" expr | expr;
    %token ID = r"[a-z]+";
    %token NL = "\n";
    %skip WS = " ";
"#;

/// Reduced from TypeScript: each `+` could start a statement.
const SUM: &str = r#"
    %prefer *;
    file = stat*;
    stat = decl ";"? | expr ";"?;
    decl = ID expr? ("=" expr)?;
    expr = expr "[" expr "]" | "+" expr | expr "+" expr | expr "=" expr | ID expr?;
    %precedence expr { right "="; left "+"; prefix "+"; postfix "["; }
    %token ID = r"[a-z]+";
    %skip WS = r"[\n ]";
    %token REGEX = r"/[a-z]+/";
    %contextual REGEX;
"#;

/// The text `u vvv… w xxx… y`.
type Shape<'a> = [&'a str; 5];

fn pumped([u, v, w, x, y]: Shape<'_>, times: usize) -> String {
    [u, &v.repeat(times), w, &x.repeat(times), y].concat()
}

/// Four times the input may take five times the steps, and each further byte at most 150.
#[track_caller]
fn assert_linear(interpreter: &Interpreter<'_>, shape: Shape<'_>, last_error: Option<ErrorKind>) {
    let [(short, few), (long, many)] = [500, 2_000].map(|times| {
        let text = pumped(shape, times);
        let (errors, steps) = interpreter.count_steps(&text);
        assert_eq!(errors.last().map(SyntaxError::kind), last_error, "{shape:?}");
        (text.len() as u64, steps)
    });
    assert!(many <= 5 * few && many <= few + 150 * (long - short), "{shape:?}: {few}, then {many}");
}

#[test]
fn a_chain_of_else_ifs_is_linear_on_one_line_or_many() {
    let analysis = accepted(ELSE_IF);
    let interpreter = Interpreter::new(&analysis).unwrap();
    for link in ["if (a) b else ", "if (a) b\nelse "] {
        assert_linear(&interpreter, ["", link, "c", "", "\n"], None);
    }
}

#[test]
fn a_sum_is_linear_though_each_term_could_start_a_statement() {
    let analysis = accepted(SUM);
    assert_linear(&Interpreter::new(&analysis).unwrap(), ["x = ", "a + ", "a", "", ";"], None);
}

#[test]
fn hard_java_is_linear_whether_it_is_valid_or_not() {
    let analysis = accepted(&grammar("java.ll1"));
    let interpreter = Interpreter::new(&analysis).unwrap();
    let check = |[u, v, w, x, y]: Shape<'_>, error| {
        let (u, y) = (format!("class A {{ void f() {{ {u}"), format!("{y} }} }}"));
        assert_linear(&interpreter, [&u, v, w, x, &y], error);
    };
    check(["f(", "a<b, ", "c", "", ");"], None);
    check(["", "if (a) ", "b();", "", ""], None);
    check(["x = ", "(A) a -> ", "b", "", ";"], None);
    check(["x = ", "(", "a", ")", ";"], None);
    check(["", "A<", "A", ">", " x;"], None);
    check(["x = ", "(A) a -> ", "", "", ";"], Some(ErrorKind::UnexpectedToken));
    check(["x = ", "a[", "", "", ";"], Some(ErrorKind::UnexpectedToken));

    // After a hard stretch, ordinary code costs what it costs alone.
    let ordinary = "void g() { if (a.b(c) < d) { e[f] = (g) h; } } ".repeat(300);
    let steps = |hard: &str, rest: &str| {
        let (errors, steps) =
            interpreter.count_steps(&format!("class A {{ void f() {{ {hard} b(); }} {rest} }}"));
        assert_eq!(errors, []);
        steps
    };
    let hard = "if (a) ".repeat(400);
    assert!(steps(&hard, &ordinary) <= steps(&hard, "") + steps("", &ordinary));

    // A half-typed line costs a few passes over the text, and its search little more.
    let valid = steps("", &ordinary.repeat(4));
    for line in ["x = y", "f(a, g(b", "if (a == nu"] {
        let text =
            format!("class A {{\n void f() {{\n  {line}\n  b();\n }}\n {} }}", ordinary.repeat(4));
        let (errors, steps) = interpreter.count_steps(&text);
        assert!(errors.len() == 1 && steps < 4 * valid, "{line}: {steps} against {valid}");
    }
}

#[test]
fn a_long_run_of_invalid_text_is_not_read_for_every_repair() {
    let analysis = accepted(&grammar("toml.ll1"));
    let interpreter = Interpreter::new(&analysis).unwrap();
    for times in [50_000, 200_000] {
        let text = pumped(["a = ", "[", "", "-", ""], times);
        let (errors, steps) = interpreter.count_steps(&text);
        assert!(errors.len() == 1 && steps < 25 * text.len() as u64, "{times}: {steps}");
    }
}

#[test]
fn a_long_run_of_text_that_is_invalid_only_in_its_context_ends_with_its_line() {
    let analysis = accepted(&grammar("toml.ll1"));
    let text = pumped(["a.", "\\key", " = 1\n", "", "b = 2\n"], 20_000);
    let (errors, steps) = Interpreter::new(&analysis).unwrap().count_steps(&text);
    assert_eq!(errors.last().unwrap().span().end(), text.find('\n').unwrap());
    assert!(steps < 20 * text.len() as u64, "{steps}");
}

#[test]
fn a_mistake_is_repaired_where_the_ways_to_parse_double_with_each_token() {
    let analysis = accepted(
        r#"%token B = r"[ab]"; %soft 'a' for B; %prefer *;
           root = leaf tail+ | tail* part;
           part = 'c' root? '(';
           list = root+ | leaf 'a';
           item = tail+ 'a' B | tail+ 'a' | 'a' (tail B)* '(' | B B root;
           tail = leaf item | list | (root 'a' | 'a' | 'c' leaf) B+ tail | B list 'a';
           leaf = 'a' | 'a' ('a' '(' | 'c' | 'a'+)*;"#,
    );
    let text = pumped(["a(aab", "a", "", "", ""], 15);
    let (errors, _) = Interpreter::new(&analysis).unwrap().count_steps(&text);
    assert_eq!(Vec::from_iter(errors.iter().map(SyntaxError::kind)), [ErrorKind::UnexpectedToken]);
}

#[test]
fn blanks_buy_no_work() {
    let analysis = accepted("%skip s = ' '; %lookahead *; top = odd '.'; odd = 'a' odd 'a' | 'a';");
    let mut interpreter = Interpreter::new(&analysis).unwrap();
    interpreter.engine.allowances.backtracking.base = 0;
    interpreter.engine.allowances.lookahead.base = 0;
    interpreter.engine.allowances.new_moves.base = 10_000;
    let [tight, padded] = [0, 100_000].map(|blanks| {
        let (errors, steps) =
            interpreter.count_steps(&(" ".repeat(blanks) + &"a".repeat(2_001) + "."));
        assert_eq!(errors[0].kind(), ErrorKind::TooMuchLookahead);
        steps
    });
    assert_eq!(tight, padded);
}
