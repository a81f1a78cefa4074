//! Writes the files of `--certificate`.

use std::fs;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;
use serde::Serialize;

use super::exit::{CliError, Exit};
use super::input::PACKINGS;
use super::output;
use super::terminal::shell_word;
use crate::mcap::{Instance, Summary};
use crate::solve::certificate::{self, CertificateError};
use crate::solve::{Answer, Deadline, Outcome};

const SUFFIXES: [&str; 4] = [".instance.json", ".assignment.json", ".opb", ".pbp"];

/// What was certified, and how to check it.
#[derive(Clone, Debug, Serialize)]
pub(super) struct Certificate {
    pub(super) certified: bool,
    /// The command that checks it.
    #[serde(skip_serializing_if = "Option::is_none")]
    command: Option<String>,
    /// Why it is not certified.
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
    #[serde(skip)]
    pub(super) exit: Exit,
}

impl Certificate {
    fn checked_by(program: &str, files: [&PathBuf; 2]) -> Self {
        let [first, second] = files.map(|path| {
            // A leading dash would read as an option.
            let path = path.to_string_lossy();
            shell_word(&format!("{}{path}", if path.starts_with('-') { "./" } else { "" }))
        });
        Self { certified: true, command: Some(format!("{program} {first} {second}")), reason: None, exit: Exit::Done }
    }

    fn missing(exit: Exit, reason: impl std::fmt::Display) -> Self {
        Self { certified: false, command: None, reason: Some(reason.to_string()), exit }
    }

    pub(super) fn sentence(&self) -> String {
        match &self.command {
            Some(command) => format!("check it with: {command}"),
            None => format!("not certified: {}", self.reason.as_deref().unwrap_or_default()),
        }
    }
}

/// Gives each input a name of its own for its files.
#[derive(Default)]
pub(super) struct Stems(FxHashSet<String>);

impl Stems {
    pub(super) fn next(&mut self, input: &str) -> String {
        let mut stem =
            Path::new(input).file_name().unwrap_or_default().to_string_lossy().trim_start_matches('-').to_owned();
        for ending in PACKINGS.into_iter().chain([".cnf", ".dimacs", ".json", ".instance"]) {
            stem.truncate(stem.strip_suffix(ending).map_or(stem.len(), str::len));
        }
        let stem = if stem.is_empty() { "input".to_owned() } else { stem };
        let mut names = std::iter::once(stem.clone()).chain((2..).map(|number| format!("{stem}-{number}")));
        // Some file systems ignore case.
        names.find(|name| self.0.insert(name.to_lowercase())).unwrap_or(stem)
    }
}

/// Writes the instance, the assignment if there is one, and a proof of a NO or of an optimum.
pub(super) fn write(
    folder: &Path,
    stem: &str,
    instance: &Instance,
    outcome: &Outcome,
    deadline: Deadline,
) -> Result<Certificate, CliError> {
    let [instance_file, assignment_file, model_file, proof_file] =
        SUFFIXES.map(|suffix| folder.join(format!("{stem}{suffix}")));
    let start = || {
        fs::create_dir_all(folder).map_err(|error| output::cannot_write(folder, &error))?;
        // Files of an earlier run must not pass for this instance's.
        for path in [&assignment_file, &model_file, &proof_file].into_iter().filter(|path| path.exists()) {
            fs::remove_file(path).map_err(|error| output::cannot_write(path, &error))?;
        }
        output::write(Some(&instance_file), |out| instance.write_json(out))
    };
    let proof = certificate::Certificate::new(instance, outcome);
    match (&outcome.assignment, &proof) {
        _ if outcome.answer == Answer::Unknown => {
            return Ok(Certificate::missing(Exit::Undecided, "there is no answer"));
        }
        (None, Err(error)) => return Ok(Certificate::missing(Exit::Undecided, error)),
        _ => start()?,
    }
    if let Some(assignment) = &outcome.assignment {
        let fitness = outcome.fitness.iter().map(|fitness| ("fitness", fitness.to_string()));
        let summary = Summary([("answer", outcome.answer.to_string())].into_iter().chain(fitness).collect());
        output::write(Some(&assignment_file), |out| summary.write_json(instance, Some(assignment), out))?;
    }
    let proof = match proof {
        Ok(proof) => proof,
        Err(_) if outcome.answer == Answer::Yes => {
            return Ok(Certificate::checked_by("sat2mcap check", [&instance_file, &assignment_file]));
        }
        Err(error) => return Ok(Certificate::missing(Exit::Done, format!("the assignment is written, but {error}"))),
    };
    match output::write_file(&proof_file, |out| proof.write_proof(out, deadline.remaining())) {
        Ok(()) => output::write(Some(&model_file), |out| proof.write_model(out))?,
        Err(CertificateError::Io(error)) => return Err(output::cannot_write(&proof_file, &error)),
        Err(error @ CertificateError::Time) => return Ok(Certificate::missing(Exit::Undecided, error)),
        Err(error @ CertificateError::Reachable) => return Ok(Certificate::missing(Exit::CheckFailed, error)),
        Err(error) => return Ok(Certificate::missing(Exit::Done, error)),
    }
    Ok(Certificate::checked_by("veripb", [&model_file, &proof_file]))
}
