//! Hands a laid-out report to `annotate-snippets`.

/// Draws a `Layout` in a `Style`, in a crate that depends on `annotate-snippets`.
///
/// It is a macro so that the generator can draw without turning on `render`. Cargo then compiles
/// this crate once for a user's build script and program together, not twice.
#[macro_export]
#[doc(hidden)]
macro_rules! __draw {
    ($layout:expr, $style:expr) => {{
        use ::annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
        use $crate::internal::{Layout, Level as Own, Style};

        let level = |own| match own {
            Own::Error => Level::ERROR,
            Own::Warning => Level::WARNING,
            Own::Note => Level::NOTE,
            Own::Help => Level::HELP,
        };
        let layout: Layout = $layout;
        let mut title = level(layout.level).primary_title(layout.title);
        if let Some(code) = layout.code {
            title = title.id(code);
        }
        let mut origin = Origin::path(layout.file);
        if let Some(position) = layout.position {
            origin = origin.line(position.line).char_column(position.column);
        }
        let mut group = Group::with_title(title).element(origin);
        for excerpt in layout.excerpts {
            let mut snippet = Snippet::source(excerpt.text).line_start(excerpt.first_line);
            for (range, is_main, label) in excerpt.labels {
                let kind = if is_main { AnnotationKind::Primary } else { AnnotationKind::Context };
                snippet = snippet.annotation(kind.span(range).label(label));
            }
            group = group.element(snippet);
        }
        for (own, footer) in layout.footers {
            group = group.element(level(own).message(footer));
        }
        let renderer =
            if $style == Style::Colored { Renderer::styled() } else { Renderer::plain() };
        // Lines are cut already, so the renderer need not.
        Layout::without_snippet_headings(&renderer.term_width(500).render(&[group]))
    }};
}
