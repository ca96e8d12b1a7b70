//! Laying text out in columns.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

/// No table is drawn as a grid if that would be wider than this.
pub const MAX_GRID_WIDTH: usize = 132;
/// A longer cell pushes the rest of its own line to the right, and not that of every line.
const MAX_COLUMN_WIDTH: usize = 72;
const GAP: usize = 2;

/// Writes lines of cells so that the columns line up.
pub fn write_aligned(out: &mut dyn Write, lines: &[Vec<String>]) -> io::Result<()> {
    let widths = widths(lines);
    for cells in lines {
        let mut line = String::new();
        for (cell, width) in cells.iter().zip(&widths) {
            line += cell;
            line.extend(std::iter::repeat_n(' ', width.saturating_sub(cell.width()) + GAP));
        }
        writeln!(out, "{}", line.trim_end())?;
    }
    Ok(())
}

/// Whether these lines are narrow enough to read as a grid.
pub fn fits(lines: &[Vec<String>]) -> bool {
    lines.iter().flatten().all(|cell| cell.width() <= MAX_COLUMN_WIDTH)
        && widths(lines).iter().map(|width| width + GAP).sum::<usize>() <= MAX_GRID_WIDTH
}

fn widths(lines: &[Vec<String>]) -> Vec<usize> {
    let mut widths = vec![0; lines.iter().map(Vec::len).max().unwrap_or(0)];
    for cells in lines {
        for (width, cell) in widths.iter_mut().zip(cells.iter().map(|cell| cell.width())) {
            if cell <= MAX_COLUMN_WIDTH {
                *width = cell.max(*width);
            }
        }
    }
    widths
}

/// The text, with `…` for whatever goes beyond this many characters.
pub fn cut(text: &str, most: usize) -> String {
    match text.char_indices().nth(most) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.into(),
    }
}

/// `1 entry`, `2 entries`.
pub fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}
