//! `--lint` and `--fix`

use pretty_assertions::assert_eq;

use crate::{finish, start, success};

#[test]
fn a_fix_keeps_brackets_and_comments() {
    let program =
        "if ((a || b) == true && c) x = !a /* 1 */ == // 2\n (true /* 3 */); y = 1 == true;";
    let fixed = "if ((a || b) && c) x = !a /* 1 */ // 2\n  /* 3 */; y = 1 == true;";
    assert_eq!(finish(start(&["--fix", "-"], program.as_bytes())), success(fixed));

    let linted = finish(start(&["--lint", "-"], program.as_bytes()));
    assert_eq!((linted.status, linted.stderr.matches("warning: needless").count()), (1, 2));
    assert_eq!(finish(start(&["--lint", "-"], fixed.as_bytes())), success(""));
}
