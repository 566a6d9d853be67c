//! What draws the window, and what is tried when that cannot.

use eframe::glow::{self, HasContext};
use std::process::{Command, ExitStatus};

/// The environment variable that names the renderer.
const CHOICE: &str = "CONTRAVIA_RENDERER";

#[derive(Clone, Copy)]
pub struct Renderer(usize);

/// In the order in which they are tried. Linux and macOS have an OpenGL that needs no graphics card, and so no other.
const RENDERERS: &[(&str, eframe::Renderer)] = &[
    ("opengl", eframe::Renderer::Glow),
    #[cfg(windows)]
    ("wgpu", eframe::Renderer::Wgpu),
];

impl Renderer {
    pub fn in_use() -> Self {
        let chosen = std::env::var(CHOICE).unwrap_or_default();
        Self(RENDERERS.iter().position(|(name, _)| name.eq_ignore_ascii_case(chosen.trim())).unwrap_or(0))
    }

    pub fn of_eframe(self) -> eframe::Renderer {
        RENDERERS[self.0].1
    }

    pub fn fallback(self) -> Option<Self> {
        (self.0 + 1 < RENDERERS.len()).then_some(Self(self.0 + 1))
    }

    /// In a new process, because a driver that has failed may have left this one unfit for a window.
    pub fn run_again(self) -> std::io::Result<ExitStatus> {
        let name = RENDERERS[self.0].0;
        log::info!("starting again with {name}");
        Command::new(std::env::current_exe()?).args(std::env::args_os().skip(1)).env(CHOICE, name).status()
    }

    /// With the device, for the log.
    pub fn describe(creation: &eframe::CreationContext) -> String {
        #[cfg(windows)]
        if let Some(state) = &creation.wgpu_render_state {
            let adapter = state.adapter.get_info();
            return format!("{:?} on {}", adapter.backend, adapter.name);
        }
        let Some(gl) = &creation.gl else { return String::new() };
        // SAFETY: eframe has made the context current, and every version of OpenGL has both strings.
        let [version, device] = [glow::VERSION, glow::RENDERER].map(|name| unsafe { gl.get_parameter_string(name) });
        format!("OpenGL {version} on {device}")
    }
}
