//! The languages of `grammars/`, and finding their files.

use std::path::{Path, PathBuf};

use ll1gen_grammars::{demo, graphql, java, javascript, json, lua, python, sql, toml};
use ll1gen_runtime::{Arena, SyntaxError};

pub struct Language {
    pub name: &'static str,
    pub extensions: &'static [&'static str],
    pub grammar: &'static str,
    /// The compiled `recover_*`.
    pub recover: fn(&str) -> Vec<SyntaxError>,
    /// Whether a line holds only a closer, of the kind whose loss is measured.
    pub is_lone_closer: fn(&str) -> bool,
}

pub static LANGUAGES: &[Language] = &[
    Language {
        name: "Lua",
        extensions: &["lua", "nse"],
        grammar: include_str!("../../../grammars/lua.ll1"),
        recover: |text| lua::recover_chunk(&Arena::new(), text).1,
        is_lone_closer: |line| line.trim() == "end" && !line.starts_with("end"),
    },
    Language {
        name: "JSON",
        extensions: &["json"],
        grammar: include_str!("../../../grammars/json.ll1"),
        recover: |text| json::recover_json(&Arena::new(), text).1,
        is_lone_closer: is_lone_bracket,
    },
    Language {
        name: "GraphQL",
        extensions: &["graphql", "gql"],
        grammar: include_str!("../../../grammars/graphql.ll1"),
        recover: |text| graphql::recover_document(&Arena::new(), text).1,
        is_lone_closer: is_lone_bracket,
    },
    Language {
        name: "SQL",
        extensions: &["sql"],
        grammar: include_str!("../../../grammars/sql.ll1"),
        recover: |text| sql::recover_sql_stmt_list(&Arena::new(), text).1,
        is_lone_closer: is_lone_bracket,
    },
    Language {
        name: "Python",
        extensions: &["py"],
        grammar: include_str!("../../../grammars/python.ll1"),
        recover: |text| python::recover_module(&Arena::new(), text).1,
        is_lone_closer: is_lone_bracket,
    },
    Language {
        name: "Java",
        extensions: &["java"],
        grammar: include_str!("../../../grammars/java.ll1"),
        recover: |text| java::recover_compilation_unit(&Arena::new(), text).1,
        is_lone_closer: is_lone_bracket,
    },
    Language {
        name: "JavaScript",
        extensions: &["js", "cjs"],
        grammar: include_str!("../../../grammars/javascript.ll1"),
        recover: |text| javascript::recover_script(&Arena::new(), text).1,
        is_lone_closer: is_lone_bracket,
    },
    Language {
        name: "TOML",
        extensions: &["toml"],
        grammar: include_str!("../../../grammars/toml.ll1"),
        recover: |text| toml::recover_document(&Arena::new(), text).1,
        is_lone_closer: is_lone_bracket,
    },
    Language {
        name: "demo-lang",
        extensions: &["demo"],
        grammar: include_str!("../../../grammars/demo.ll1"),
        recover: |text| demo::recover_program(&Arena::new(), text).1,
        is_lone_closer: is_lone_bracket,
    },
];

fn is_lone_bracket(line: &str) -> bool {
    matches!(line.trim().trim_end_matches(','), ")" | "]" | "}")
}

/// Each language that has files in these folders, with those files. Symbolic links are passed over.
pub fn files_by_language(
    folders: &[PathBuf],
) -> anyhow::Result<Vec<(&'static Language, Vec<PathBuf>)>> {
    let mut files = Vec::new();
    for entry in folders.iter().flat_map(|folder| walkdir::WalkDir::new(folder).sort_by_file_name())
    {
        let entry = entry?;
        files.extend(entry.file_type().is_file().then(|| entry.into_path()));
    }
    let is_in = |language: &Language, file: &Path| {
        language.extensions.iter().any(|own| file.extension().is_some_and(|found| found == *own))
    };
    let own = |language| {
        (language, files.iter().filter(|file| is_in(language, file)).cloned().collect::<Vec<_>>())
    };
    let found: Vec<_> = LANGUAGES.iter().map(own).filter(|(_, files)| !files.is_empty()).collect();
    anyhow::ensure!(!found.is_empty(), "these folders hold no file of a known language");
    Ok(found)
}
