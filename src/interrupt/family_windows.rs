//! Keeps a command and all that it starts in a job object. Windows kills them when the job is closed, or when we die.

use std::io;
use std::os::windows::io::AsRawHandle;
use std::process::{Child, Command};

use win32job::{ExtendedLimitInfo, Job};

pub(super) struct Family {
    id: FamilyId,
    job: Option<Job>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct FamilyId(u32);

impl Family {
    pub(super) fn start(command: &mut Command) -> io::Result<(Child, Self)> {
        let job = Job::create_with_limit_info(ExtendedLimitInfo::new().limit_kill_on_job_close())?;
        let child = command.spawn()?;
        // This fails for a child that has already ended.
        let _ = job.assign_process(child.as_raw_handle() as isize);
        let id = FamilyId(child.id());
        Ok((child, Self { id, job: Some(job) }))
    }

    pub(super) fn id(&self) -> FamilyId {
        self.id
    }

    pub(super) fn kill(&mut self) {
        self.job = None;
    }
}
