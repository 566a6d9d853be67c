//! The same program for Windows' console. `cmd` waits for it and gets its exit status, as it does not for a program
//! that has asked for no console.

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    contravia::main()
}
