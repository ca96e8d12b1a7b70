//! The examples of `docs/command.md` print what the page says.

use pretty_assertions::assert_eq;

use crate::support::Folder;

const PAGE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/command.md");

#[test]
fn every_example_of_the_reference_is_true() {
    let page = std::fs::read_to_string(PAGE).unwrap().replace("\r\n", "\n");
    let blocks: Vec<_> = page.split("```").skip(1).step_by(2).collect();
    let folder = Folder::new("");
    folder.write("sum.ll1", blocks[0].split_once('\n').unwrap().1);
    let examples: Vec<_> = blocks.iter().filter_map(|b| b.strip_prefix("console\n$ ")).collect();
    assert!(examples.len() >= 10);
    for example in examples {
        let (line, shown) = example.split_once('\n').unwrap();
        let (before, arguments) = line.split_once("ll1gen ").unwrap();
        let input = before.split('\'').nth(1).map(|text| format!("{text}\n")).unwrap_or_default();
        let output = folder.pipe(&input, arguments);
        assert_eq!(output.stderr + &output.stdout, shown, "{line}");
    }
}
