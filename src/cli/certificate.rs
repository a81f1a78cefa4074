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
    let files = Files::cleared(folder, stem)?;
    if outcome.answer == Answer::Unknown {
        return Ok(Certificate::missing(Exit::Undecided, "there is no answer"));
    }
    let proof = certificate::Certificate::new(instance, outcome);
    if let Err(error) = &proof
        && outcome.assignment.is_none()
    {
        return Ok(Certificate::missing(Exit::Undecided, error));
    }

    fs::create_dir_all(folder).map_err(|error| output::cannot_write(folder, &error))?;
    output::write(Some(&files.instance), |out| instance.write_json(out))?;
    if let Some(assignment) = &outcome.assignment {
        let mut summary = Summary(vec![("answer", outcome.answer.to_string())]);
        if let Some(fitness) = &outcome.fitness {
            summary.0.push(("fitness", fitness.to_string()));
        }
        output::write(Some(&files.assignment), |out| summary.write_json(instance, Some(assignment), out))?;
    }
    match proof {
        Ok(proof) => files.write_proof(&proof, deadline),
        // A YES needs no proof: its assignment is the certificate.
        Err(_) if outcome.answer == Answer::Yes => {
            Ok(Certificate::checked_by("sat2mcap check", [&files.instance, &files.assignment]))
        }
        Err(error) => Ok(Certificate::missing(Exit::Done, format!("the assignment is written, but {error}"))),
    }
}

/// Where the files of one certificate go.
struct Files {
    instance: PathBuf,
    assignment: PathBuf,
    model: PathBuf,
    proof: PathBuf,
}

impl Files {
    /// Removes the evidence of an earlier run, which must not pass for this instance's.
    fn cleared(folder: &Path, stem: &str) -> Result<Self, CliError> {
        let files = Self {
            instance: folder.join(format!("{stem}.instance.json")),
            assignment: folder.join(format!("{stem}.assignment.json")),
            model: folder.join(format!("{stem}.opb")),
            proof: folder.join(format!("{stem}.pbp")),
        };
        for path in [&files.assignment, &files.model, &files.proof] {
            if path.exists() {
                fs::remove_file(path).map_err(|error| output::cannot_write(path, &error))?;
            }
        }
        Ok(files)
    }

    /// The model comes last, so that a proof that is given up leaves neither file.
    fn write_proof(&self, proof: &certificate::Certificate, deadline: Deadline) -> Result<Certificate, CliError> {
        match output::write_file(&self.proof, Box::new(|out| proof.write_proof(out, deadline.remaining()))) {
            Ok(()) => {
                output::write(Some(&self.model), |out| proof.write_model(out))?;
                Ok(Certificate::checked_by("veripb", [&self.model, &self.proof]))
            }
            Err(CertificateError::Io(error)) => Err(output::cannot_write(&self.proof, &error)),
            Err(error @ CertificateError::Time) => Ok(Certificate::missing(Exit::Undecided, error)),
            Err(error @ CertificateError::Reachable) => Ok(Certificate::missing(Exit::CheckFailed, error)),
            Err(error) => Ok(Certificate::missing(Exit::Done, error)),
        }
    }
}
