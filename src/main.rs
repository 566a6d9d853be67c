// Windows opens a console for any program that does not say this.
#![windows_subsystem = "windows"]

/// A search allocates so much that the system's allocator would hold it up.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    // Lets the commands write to the console that they were typed in, if there is one.
    #[cfg(windows)]
    // SAFETY: it takes no pointer, and fails harmlessly.
    unsafe {
        use windows_sys::Win32::System::Console::{ATTACH_PARENT_PROCESS, AttachConsole};
        AttachConsole(ATTACH_PARENT_PROCESS);
    }
    contravia::main()
}
