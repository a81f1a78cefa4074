//! The `sat2mcap` command.

/// It also serves CaDiCaL. Hunts allocate many small things, and large instances gain from its huge pages.
#[cfg(target_os = "linux")]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    sat2mcap::run_command_line()
}
