//! Makes random operator tables.

use fastrand::Rng;

use super::table::{Form, Level, Operator, Shape, Table};

pub(super) fn table(seed: u64) -> Table {
    let mut rng = Rng::with_seed(seed);
    let (levels, operators) = operators(&mut rng);
    let mut forms = Vec::<Form>::new();
    for (shape, operator) in operators {
        match forms.iter_mut().rfind(|form| form.shape == shape) {
            Some(form) if rng.bool() => form.operators.push(operator),
            _ => forms.push(Form::inline(shape, vec![operator])),
        }
    }
    rng.shuffle(&mut forms);
    // Each way of writing is off in half of the grammars, so that plain ones are common too.
    let (operator_rules, wrappers, names) = (rng.bool(), rng.bool(), rng.bool());
    for (index, form) in forms.iter_mut().enumerate() {
        let one_level = form.operators.iter().all(|op| op.level == form.operators[0].level);
        form.operator_rule = (operator_rules && rng.bool()).then(|| format!("op{index}"));
        form.wrapper = (wrappers && rng.bool()).then(|| format!("form{index}"));
        form.name = (names && one_level && rng.bool()).then(|| format!("Named{index}"));
    }
    Table { levels, forms, atoms: vec!["a", "b"], parentheses: rng.u8(..4) > 0 }
}

/// The levels, and one or two operators for each.
fn operators(rng: &mut Rng) -> (Vec<Level>, Vec<(Shape, Operator)>) {
    use Level::{Left, Nonassoc, Prefix, Right};

    // A token may be both a prefix operator and another kind, as `-` and `++` are in C.
    let mut unused = vec![
        (Shape::Conditional, "?"),
        (Shape::Index, "["),
        (Shape::Postfix, "!"),
        (Shape::Postfix, "++"),
    ];
    unused.extend(["+", "-", "*", "/", "^", "<", "==", "and"].map(|token| (Shape::Infix, token)));
    unused.extend(["-", "+", "++", "~", "not"].map(|token| (Shape::Prefix, token)));
    rng.shuffle(&mut unused);

    let (mut levels, mut operators) = (Vec::new(), Vec::new());
    for _ in 0..rng.usize(1..=6) {
        let kind = [Left, Left, Left, Right, Right, Nonassoc, Prefix, Prefix][rng.usize(..8)];
        let fits = |&(shape, _): &(Shape, &str)| match kind {
            Prefix => shape == Shape::Prefix,
            Left | Right => shape != Shape::Prefix,
            Nonassoc => matches!(shape, Shape::Infix | Shape::Conditional),
        };
        let before = operators.len();
        for _ in 0..rng.usize(1..=2) {
            if let Some(place) = unused.iter().position(fits) {
                let (shape, token) = unused.remove(place);
                operators.push((shape, Operator { token, level: levels.len() }));
            }
        }
        if operators.len() > before {
            levels.push(kind);
        }
    }
    (levels, operators)
}
