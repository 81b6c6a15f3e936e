//! The `subsq-sat` command.

mod cli;

fn main() -> std::process::ExitCode {
    // The shells of Windows leave wildcards to the program.
    cli::main(wild::args_os().collect()).into()
}
