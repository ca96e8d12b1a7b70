//! The examples of the manual print what the pages say.

use pretty_assertions::assert_eq;

use crate::support::Folder;

fn page(name: &str) -> String {
    let path = format!("{}/../../docs/{name}", env!("CARGO_MANIFEST_DIR"));
    std::fs::read_to_string(path).unwrap().replace("\r\n", "\n")
}

fn check_page(name: &str, grammar_file: &str) -> usize {
    check_calls(&page(name), grammar_file)
}

/// Runs each call of `ll1gen` in a text, with the `ll1` blocks before it as the grammar. Gives how
/// many there are.
fn check_calls(page: &str, grammar_file: &str) -> usize {
    let (folder, mut grammar, mut count) = (Folder::new(""), String::new(), 0);
    for block in page.split("```").skip(1).step_by(2) {
        if let Some(code) = block.strip_prefix("antlr\n") {
            folder.write("Calc.g4", code);
        }
        let code = block.strip_prefix("ll1\n").unwrap_or_default();
        // A block that names another file on its first line is that file.
        match code.lines().next().and_then(|line| line.strip_prefix("// ")) {
            Some(file) if file.ends_with(".ll1") && file != grammar_file => {
                folder.write(file, code)
            }
            _ => grammar += code,
        }
        let Some((line, shown)) =
            block.strip_prefix("console\n$ ").and_then(|b| b.split_once('\n'))
        else {
            continue;
        };
        let Some((before, arguments)) = line.split_once("ll1gen ") else { continue };
        folder.write(grammar_file, &grammar);
        let input = before.split('\'').nth(1).map(|text| match before.starts_with("printf") {
            true => text.replace("\\n", "\n"),
            false => format!("{text}\n"),
        });
        let output = folder.pipe(&input.unwrap_or_default(), arguments);
        assert_eq!((output.stderr + &output.stdout).trim_end(), shown.trim_end(), "{line}");
        count += 1;
    }
    count
}

#[test]
fn the_example_of_an_import_from_antlr_is_true() {
    assert_eq!(check_page("antlr.md", "unused.ll1"), 1);
}

#[test]
fn every_example_of_the_reference_is_true() {
    assert!(check_page("command.md", "sum.ll1") >= 10);
}

#[test]
fn the_examples_of_templates_and_imports_are_true() {
    assert_eq!(check_page("reuse.md", "g.ll1"), 2);
}

#[test]
fn the_example_of_a_conflict_is_true() {
    assert_eq!(check_page("messages.md", "g.ll1"), 1);
}

#[test]
fn the_example_of_a_declared_mistake_is_true() {
    assert_eq!(check_page("errors.md", "g.ll1"), 1);
}

#[test]
fn every_call_in_the_tutorial_is_true() {
    assert_eq!(check_page("tutorial.md", "src/calculator.ll1"), 2);
}

#[test]
fn every_recipe_is_a_grammar_that_parses_its_example() {
    let page = page("recipes.md");
    let (tokens, recipes) = page.split_once("\n### ").unwrap();
    for recipe in recipes.split("\n### ") {
        assert!(check_calls(&format!("{tokens}{recipe}"), "g.ll1") > 0, "{recipe}");
        assert!(!recipe.contains("error:") && !recipe.contains("error["), "{recipe}");
    }
}

#[test]
fn every_example_of_a_condition_is_true() {
    let page = page("conditions.md");
    let (tokens, sections) = page.split_once("\n## ").unwrap();
    let calls = sections.split("\n## ").map(|own| check_calls(&format!("{tokens}{own}"), "g.ll1"));
    assert_eq!(calls.sum::<usize>(), 6);
}
