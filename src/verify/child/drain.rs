//! Reads a pipe on a thread of its own. What has come can be taken even while a stray process holds the pipe open.

use std::io::{ErrorKind, Read};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use crate::verify::in_order::lock;

/// Which part of a long output to keep.
#[derive(Clone, Copy)]
pub(super) enum Keep {
    /// Reading ends once there are more bytes than this.
    First(usize),
    Last(usize),
}

pub(super) struct Drain {
    bytes: Arc<Mutex<Vec<u8>>>,
    /// Nothing is sent: the sender is dropped when reading ends.
    reading: Receiver<()>,
}

impl Drain {
    pub(super) fn new(mut pipe: impl Read + Send + 'static, keep: Keep) -> Self {
        let (sender, reading) = channel();
        let bytes = Arc::new(Mutex::new(Vec::new()));
        let shared = Arc::clone(&bytes);
        std::thread::spawn(move || {
            let (_sender, mut chunk) = (sender, vec![0; 1 << 16]);
            loop {
                let length = match pipe.read(&mut chunk) {
                    Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                    Ok(0) | Err(_) => return,
                    Ok(length) => length,
                };
                let bytes = &mut *lock(&shared);
                bytes.extend(&chunk[..length]);
                match keep {
                    Keep::First(most) if bytes.len() > most => return,
                    Keep::First(_) => {}
                    Keep::Last(most) => drop(bytes.drain(..bytes.len().saturating_sub(most))),
                }
            }
        });
        Self { bytes, reading }
    }

    pub(super) fn ends_within(&self, time: Duration) -> bool {
        self.reading.recv_timeout(time) == Err(RecvTimeoutError::Disconnected)
    }

    pub(super) fn len(&self) -> usize {
        lock(&self.bytes).len()
    }

    pub(super) fn take(self) -> Vec<u8> {
        std::mem::take(&mut lock(&self.bytes))
    }
}
