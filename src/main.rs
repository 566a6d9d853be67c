fn main() -> std::process::ExitCode {
    contravia::main()
}
