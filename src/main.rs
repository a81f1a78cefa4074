//! The `sat2mcap` command.

fn main() -> std::process::ExitCode {
    sat2mcap::run_command_line()
}
