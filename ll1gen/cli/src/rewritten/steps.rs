//! Each rewrite with its reason, as comments that can stand before the rewritten grammar.

use std::collections::{BTreeMap, HashMap, HashSet};

use ll1gen::internal::bnf::{Bnf, Production, Role, Row, RowId, Symbol};
use ll1gen::internal::grammar::{Repeat, RuleId};
use ll1gen::internal::{Rewritten, Written, reachable, wrap};

use super::{WIDTH, rule_text};
use crate::plain::{Namer, Names, Plain};

/// The steps from the grammar as written to `plain`, which is the table of `rewritten`.
pub fn steps(written: &Written, rewritten: &Rewritten, plain: &Plain<'_>) -> String {
    let mut story = Story::new(written, rewritten, plain);
    story.lowering();
    story.precedence();
    story.left_recursion();
    story.factoring();
    story.tidying();
    if story.count == 0 {
        story.lines.extend(["Nothing needs rewriting.".into(), String::new()]);
    }
    let lines = story.lines.iter().flat_map(|line| line.split('\n'));
    lines.map(|line| if line.is_empty() { "\n".into() } else { format!("// {line}\n") }).collect()
}

/// The rows of `old` that have other productions in `new`. Their order does not count.
pub fn changed_rows(old: &Bnf, new: &Bnf) -> Vec<RowId> {
    let content = |row: &Row| {
        let bodies = row.productions.iter().map(|production| production.matching().collect());
        let mut bodies: Vec<Vec<Symbol>> = bodies.collect();
        bodies.sort_unstable();
        bodies
    };
    let rows = RowId::enumerate(&old.rows);
    rows.filter(|&(id, row)| content(row) != content(&new.rows[id])).map(|(id, _)| id).collect()
}

struct Story<'a> {
    written: &'a Written,
    rewritten: &'a Rewritten,
    plain: &'a Plain<'a>,
    /// Of the rows before factoring. One that is in the table has the same name there.
    names: Names<'a>,
    /// For each of those rows, its place in the table.
    in_table: Vec<Option<RowId>>,
    lines: Vec<String>,
    count: usize,
}

impl<'a> Story<'a> {
    fn new(written: &'a Written, rewritten: &'a Rewritten, plain: &'a Plain<'a>) -> Self {
        // The table keeps the order of rows that are alike, but may add primes to their names.
        let key = |row: &'a Row| {
            let name = row.name.trim_end_matches('\'');
            (std::mem::discriminant(&row.role), row.rule, name)
        };
        let mut alike = HashMap::<_, Vec<RowId>>::new();
        for (id, row) in RowId::enumerate(&plain.bnf().rows).rev() {
            alike.entry(key(row)).or_default().push(id);
        }
        let rows = &rewritten.without_left_recursion.rows;
        let in_use = rewritten.factored.reachable();
        let place = |(id, row): (usize, _)| alike.get_mut(&key(row)).filter(|_| in_use[id])?.pop();
        let in_table: Vec<_> = rows.iter().enumerate().map(place).collect();
        let mut namer = Namer::new(&written.grammar, &plain.names.rows);
        let name = |(row, place): (_, &Option<RowId>)| {
            place.map_or_else(|| namer.row(row), |place| plain.names.rows[place].clone())
        };
        let names = Names {
            grammar: &written.grammar,
            rows: rows.iter().zip(&in_table).map(name).collect(),
        };
        Self { written, rewritten, plain, names, in_table, lines: Vec::new(), count: 0 }
    }

    fn lowering(&mut self) {
        let Written { grammar, lowered, .. } = self.written;
        let mut helpers =
            by_rule(lowered, (grammar.rules.len()..lowered.rows.len()).map(RowId::new));
        for (id, rule) in RuleId::enumerate(&grammar.rules) {
            let row = RowId::new(id.index());
            let mut symbols = lowered.rows[row].productions.iter().flat_map(Production::symbols);
            if !symbols.any(|s| s.row().is_some_and(|row| row.index() >= grammar.rules.len())) {
                continue;
            }
            let alternatives = rule.alternatives.iter().map(|one| grammar.words(one).join(" "));
            let alternatives = alternatives.collect::<Vec<_>>().join("\n    | ");
            let rows = [vec![row], helpers.remove(&id).unwrap_or_default()].concat();
            self.step(
                &format!("Spell out the groups and repeats of {}", rule.name.value),
                "A table has only plain productions. Equal groups share one rule.",
                vec![format!("{} = {alternatives};", rule.name.value)],
                rules(&self.names, lowered, &rows),
            );
        }
    }

    fn precedence(&mut self) {
        let (old, new) = (&self.written.lowered, &self.rewritten.with_precedence);
        let mut uses = new.uses();
        uses.iter_mut().for_each(|used| used.retain(|&row| row >= old.rows.len()));
        for row in changed_rows(old, new) {
            let is_new = reachable(&uses, [row.index()]);
            let rows: Vec<_> = (0..is_new.len()).filter(|&at| is_new[at]).map(RowId::new).collect();
            self.step(
                &format!("Apply %precedence to {}", self.names.rows[row]),
                "Its operators compete for operands. Now an operand takes just the operators \
                 that bind more tightly than the one before it, and all of those that it can.",
                rules(&self.names, old, &[row]),
                rules(&self.names, new, &rows),
            );
        }
    }

    fn left_recursion(&mut self) {
        let (old, new) = (&self.rewritten.with_precedence, &self.rewritten.without_left_recursion);
        let mut told = HashSet::new();
        // A row without productions lives on only inside others of its circle.
        for row in
            changed_rows(old, new).into_iter().filter(|&r| !new.rows[r].productions.is_empty())
        {
            let mut rows = vec![row];
            let mut next = 0;
            while let Some(&user) = rows.get(next) {
                let used =
                    new.rows[user].productions.iter().filter_map(|p| p.matching().last()?.row());
                rows.extend(
                    used.filter(|&used| used.index() >= old.rows.len() && told.insert(used)),
                );
                next += 1;
            }
            let name = &self.names.rows[row];
            let reason = match old.rows[row].role {
                Role::Group(Repeat::Plus) => "A repeat is its first item, then any more.".into(),
                _ if rows.len() > 2 => format!(
                    "{name} can start with itself by way of other rules, so a top-down parser \
                     would never read a token. Now it starts with what is innermost, and \
                     X_after_Y reads the rest of an X that began with a Y."
                ),
                _ => format!(
                    "{name} starts with itself, so a top-down parser would never read a token. \
                     Now it starts with one of its other alternatives, and a new rule repeats \
                     what may come after."
                ),
            };
            self.step(
                &format!("Remove left recursion from {name}"),
                &reason,
                rules(&self.names, old, &[row]),
                rules(&self.names, new, &rows),
            );
        }
    }

    fn factoring(&mut self) {
        let (old, table) = (&self.rewritten.without_left_recursion, self.plain.bnf());
        let changed: HashSet<_> = changed_rows(old, &self.rewritten.factored).into_iter().collect();
        for row in (0..old.rows.len()).map(RowId::new) {
            let Some(place) = self.in_table[row] else { continue };
            // In the table, the rows for what is left after a prefix come right after their root.
            let after = RowId::enumerate(&table.rows).skip(place.index() + 1);
            let rests = after.take_while(|(_, row)| row.role == Role::Remainder).map(|(id, _)| id);
            let rows: Vec<_> = [place].into_iter().chain(rests).collect();
            if rows.len() == 1 && !changed.contains(&row) {
                continue;
            }
            let mut reason = "One token cannot choose between alternatives that start alike, so \
                              what they share is read first and the choice comes after it."
                .to_owned();
            for unfolding in self.rewritten.unfoldings.iter().filter(|u| u.within == row) {
                reason += &format!(
                    " To decide at {}, {} is replaced here by its alternatives.",
                    self.names.token(unfolding.token),
                    self.names.rows[unfolding.unfolded],
                );
            }
            self.step(
                &format!("Factor the common prefixes of {}", self.names.rows[row]),
                &reason,
                rules(&self.names, old, &[row]),
                rules(&self.plain.names, table, &rows),
            );
        }
    }

    fn tidying(&mut self) {
        let gone = self.names.rows.iter().zip(&self.in_table).filter(|(_, place)| place.is_none());
        let gone: Vec<_> = gone.map(|(name, _)| name.as_str()).collect();
        if !gone.is_empty() {
            let reason = format!(
                "No entry point leads to these any more, or they have one production and are \
                 spelt out at their one use: {}.",
                gone.join(", ")
            );
            self.step("Drop the rules that are not needed", &reason, Vec::new(), Vec::new());
        }
    }

    fn step(&mut self, title: &str, reason: &str, before: Vec<String>, after: Vec<String>) {
        self.count += 1;
        self.lines.push(format!("Step {}. {title}.", self.count));
        self.lines.push(wrap(&Vec::from_iter(reason.split(' ')), WIDTH - 3, ""));
        for (heading, rules) in [("Before:", before), ("After:", after)] {
            self.lines.extend((!rules.is_empty()).then(|| heading.into()));
            let lines = rules.iter().flat_map(|rule| rule.lines());
            self.lines.extend(lines.map(|line| format!("    {line}")));
        }
        self.lines.push(String::new());
    }
}

fn by_rule(bnf: &Bnf, rows: impl Iterator<Item = RowId>) -> BTreeMap<RuleId, Vec<RowId>> {
    let mut by_rule = BTreeMap::<_, Vec<_>>::new();
    rows.for_each(|row| by_rule.entry(bnf.rows[row].rule).or_default().push(row));
    by_rule
}

fn rules(names: &Names<'_>, bnf: &Bnf, rows: &[RowId]) -> Vec<String> {
    rows.iter().map(|&row| rule_text(names, row, &bnf.rows[row].productions)).collect()
}
