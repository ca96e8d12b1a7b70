//! The ways in which a command fails, and the exit status of each.

use std::io;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use ll1gen_runtime::internal::closest;

use crate::console::messages::Messages;

pub type Outcome<T = ()> = Result<T, Failure>;

#[derive(Debug)]
pub enum Failure {
    /// The grammar or an input has errors, which have been reported.
    Refused,
    /// Wrong usage, or a file that cannot be opened: the file, if any, and what to say.
    Unusable { file: String, message: String },
    /// As `Unusable`, but reported already, so that the command could go on with other files.
    Reported,
    /// Standard output takes no more.
    Output(io::Error),
}

impl Failure {
    pub fn usage(message: impl Into<String>) -> Self {
        Self::Unusable { file: String::new(), message: message.into() }
    }

    /// `--start` names none of a grammar's rules.
    pub fn no_such_rule<'a>(
        grammar: &str,
        wanted: &str,
        rules: impl IntoIterator<Item = &'a str>,
    ) -> Self {
        let hint = closest(wanted, rules).map(|meant| format!("; did you mean `{meant}`?"));
        Self::usage(format!("{grammar} has no rule `{wanted}`{}", hint.unwrap_or_default()))
    }

    /// For `map_err`, where a file cannot be read or written.
    pub fn file(action: &str, path: &Path) -> impl FnOnce(io::Error) -> Self {
        let file = path.to_string_lossy().into_owned();
        let context = format!("cannot {action} {file}");
        move |cause| Self::Unusable { file, message: format!("{context}: {cause}") }
    }

    /// Says what is wrong, unless that has been said or needs no saying. Gives the exit status.
    pub fn report(self, messages: &Messages) -> u8 {
        match self {
            Self::Refused => return 1,
            // Only `sample` and the help stop at a closed pipe, and nothing has failed by then.
            Self::Output(error) if error.kind() == io::ErrorKind::BrokenPipe => return 0,
            Self::Output(error) => {
                messages.general("", &format!("cannot write the output: {error}"))
            }
            Self::Unusable { file, message } => messages.general(&file, &message),
            Self::Reported => {}
        }
        2
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

/// Does a job for each file. Goes on after one that fails, and ends with the worst status of all.
pub fn for_each_file(
    files: &[PathBuf],
    messages: &Messages,
    mut job: impl FnMut(&Path) -> Outcome,
) -> Outcome {
    let mut status = 0;
    for file in files {
        match job(file) {
            Err(failure @ Failure::Output(_)) => return Err(failure),
            Err(failure) => status = status.max(failure.report(messages)),
            Ok(()) => {}
        }
    }
    match status {
        0 => Ok(()),
        1 => Err(Failure::Refused),
        _ => Err(Failure::Reported),
    }
}

pub fn exit_code(outcome: Outcome, messages: &Messages) -> ExitCode {
    ExitCode::from(outcome.map_or_else(|failure| failure.report(messages), |()| 0))
}
