fn main() -> std::process::ExitCode {
    trustscope::run()
}
