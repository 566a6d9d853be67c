// Windows opens a console for any program that does not say this.
#![windows_subsystem = "windows"]

/// A search allocates so much that the system's allocator would hold it up.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Lets the commands write to the console that they were typed in, if there is one.
#[cfg(windows)]
fn join_parent_console() {
    const PARENT_PROCESS: u32 = u32::MAX;
    #[link(name = "kernel32")]
    unsafe extern "system" {
        safe fn AttachConsole(process: u32) -> i32;
    }
    AttachConsole(PARENT_PROCESS);
}

fn main() -> std::process::ExitCode {
    #[cfg(windows)]
    join_parent_console();
    contravia::main()
}
