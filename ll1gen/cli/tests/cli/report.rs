//! `ll1gen report`

use std::collections::BTreeSet;

use pretty_assertions::assert_eq;

use crate::support::{Folder, shipped_grammar};

/// The values of an attribute, wherever it stands.
fn values<'a>(page: &'a str, attribute: &str) -> Vec<&'a str> {
    let start = format!("{attribute}=\"");
    page.split(&start).skip(1).map(|rest| rest.split('"').next().unwrap()).collect()
}

#[test]
fn a_page_stands_alone_and_every_link_leads_somewhere() {
    for name in ["demo", "lua"] {
        let folder = Folder::new(shipped_grammar(name));
        assert_eq!(folder.run("report g.ll1 -o g.html").ok(), "");
        let page = folder.read("g.html");
        assert!(page == folder.run("report g.ll1").ok(), "{name}");
        let ids = values(&page, " id");
        assert_eq!(BTreeSet::from_iter(&ids).len(), ids.len(), "{name}");
        for link in values(&page, "href") {
            assert!(ids.contains(&link.strip_prefix('#').expect(link)), "{name}: {link}");
        }
        let rules = ids.iter().filter(|id| id.starts_with("rule-")).count();
        assert_eq!((rules > 1, page.matches("<svg ").count()), (true, rules), "{name}");
        assert!(["<script", " src=", "url(", "<link"].iter().all(|part| !page.contains(part)));
    }
}

#[test]
fn a_rule_has_its_doc_sets_and_type() {
    let folder = Folder::with_rules("/// A `list`.\nlist = '[' items:item* ']'; item = id | list;");
    let page = folder.run("report g.ll1").ok();
    for part in [
        "<p>A <code>list</code>.</p>",
        "items: &amp;'a [<a href=\"#rule-item\">Item</a>&lt;'a&gt;]",
        "<dt>FIRST</dt><dd><span class=\"tokens\"><code>&quot;[&quot;</code> <code>id</code></span>",
        "<dt>Used by</dt><dd><a href=\"#rule-list\">list</a></dd>",
        "<table class=\"grid\">",
    ] {
        assert!(page.contains(part), "no {part} in {page}");
    }
}

#[test]
fn a_refused_grammar_has_its_conflicts_on_the_page() {
    let page = Folder::with_case("refuse-dangling-else").run("report g.ll1").ok();
    assert!(page.contains("<pre class=\"error\">") && page.contains("%greedy"));
    assert_eq!(page.matches("<td class=\"contested\"").count(), 1);
}

#[test]
fn a_page_has_the_decisions_that_a_preference_settled() {
    let page = Folder::with_case("prefer-dangling-else").run("report g.ll1").ok();
    assert!(page.contains("<summary><code>%prefer</code> settles an ambiguity in"), "{page}");
}

#[test]
fn grammar_text_stays_text() {
    let folder = Folder::new(
        "/// <blink>\n%token t = r\"<blink>x\";\n/// <blink> `<blink>`\n\
         s = '</svg><blink>' | t | '\\u{202E}&lt;' |\n/// <blink>\n t;",
    );
    let page = folder.run("report g.ll1").ok();
    assert!(page.matches("&lt;blink&gt;").count() >= 8);
    assert!(!page.contains("<blink") && !page.contains('\u{202E}') && page.contains("&amp;lt;"));
}

#[test]
fn groups_may_nest_as_deep_as_the_notation_allows() {
    let rule = (0..60)
        .fold("'x'".to_owned(), |inner, depth| format!("('a{depth}' {inner} | 'b{depth}')?"));
    let page = Folder::new(format!("s = {rule};")).run("report g.ll1").ok();
    assert_eq!(page.matches("class=\"terminal\"").count(), 121);
}

#[test]
fn a_page_shows_preferences_templates_modes_layout_and_imports() {
    let folder = Folder::with_rules(
        "%import 'parts/more.ll1'; %prefer s; %layout NL IN DE; %token OWN;
         s = list<item> '{' ~('}')*? '}' NL (IN s DE)? OWN?; item |= id;",
    );
    folder.write(
        "parts/more.ll1",
        "list<x> = x (',' x)*; item = OPEN SHUT;
         %token OPEN = '<' push tag; %mode tag { %token SHUT = '>' pop; }",
    );
    let page = folder.run("report g.ll1").ok();
    for part in [
        "%prefer s;</pre>",
        "any token but",
        "as few as will do",
        "<dt>File</dt><dd>more.ll1, g.ll1</dd>",
        "<pre>list&lt;x&gt; = x",
        "pop <i>in tag</i>",
        "IN</th><td><i>made by %layout</i>",
        "%layout NL IN DE;",
    ] {
        assert!(page.contains(part), "no {part} in {page}");
    }
    let ids = values(&page, " id");
    assert!(values(&page, "href").iter().all(|link| ids.contains(&&link[1..])));
    assert!(folder.run("classify g.ll1").ok().contains("\n  %prefer\n"));

    // The rewritten grammar is one file, and needs no other.
    let rewritten = folder.run("show rewritten g.ll1").ok();
    let tree = Folder::new(rewritten).pipe("<>, a { b }", "parse g.ll1 - --format sexp");
    assert_eq!(tree.status, 0, "{}", tree.stderr);
}
