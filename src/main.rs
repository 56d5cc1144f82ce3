fn main() -> std::process::ExitCode {
    mechc::run()
}
