//! The `flowplan` binary.

/// A large solve takes and frees big buffers in every iteration, which this one keeps mapped.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    flowplan::run_command_line(std::env::args_os()).into()
}
