//! The SHA-256 of an input as it is stored, so that `sha256sum` gives the same.

use std::io::{self, Read};

use sha2::{Digest, Sha256};

pub(super) struct Checksummed<R> {
    source: R,
    hash: Sha256,
}

impl<R: Read> Checksummed<R> {
    pub(super) fn new(source: R) -> Self {
        Self { source, hash: Sha256::new() }
    }

    /// Reads whatever is left, such as a trailer.
    pub(super) fn finish(mut self) -> io::Result<String> {
        io::copy(&mut self, &mut io::sink())?;
        Ok(self.hash.finalize().iter().map(|byte| format!("{byte:02x}")).collect::<Vec<_>>().concat())
    }
}

impl<R: Read> Read for Checksummed<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.source.read(buffer)?;
        self.hash.update(&buffer[..length]);
        Ok(length)
    }
}
