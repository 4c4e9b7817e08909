//! The `glscape` command.

fn main() -> std::process::ExitCode {
    glscape::run()
}
