//! The `subsq-sat` command.

fn main() -> std::process::ExitCode {
    // The shells of Windows leave wildcards to the program.
    subsq_sat::cli::main(wild::args_os().collect()).into()
}
