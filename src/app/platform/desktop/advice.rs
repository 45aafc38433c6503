//! What to tell a user whose window cannot open, in the terms of their own system.

use std::io::Write;

use crate::error::{Error, Result, ensure};

const WITHOUT_WINDOW: &str = "The commands, such as `trustscope record` and `trustscope run`, work without a window.";

#[derive(Clone, Copy, PartialEq)]
enum System {
    Windows,
    Mac,
    /// Linux, and any other system with X11 or Wayland.
    Linux,
}

impl System {
    const THIS: Self = if cfg!(windows) {
        Self::Windows
    } else if cfg!(target_os = "macos") {
        Self::Mac
    } else {
        Self::Linux
    };

    fn remedy_for_display(self) -> &'static str {
        match self {
            Self::Windows | Self::Mac => "Start trustscope from the desktop, and not through a remote shell.",
            Self::Linux => {
                "Check that DISPLAY or WAYLAND_DISPLAY names a running desktop. \
                 On Debian and Ubuntu it also needs libxkbcommon-x11-0, libxcursor1 and libxi6."
            }
        }
    }

    fn remedy_for_graphics(self) -> &'static str {
        match self {
            Self::Windows => "Update the graphics driver. In a virtual machine, turn on 3D acceleration.",
            Self::Mac => "Update macOS. In a virtual machine, turn on graphics acceleration.",
            Self::Linux => {
                "Install a Vulkan or an OpenGL driver. \
                 On Debian and Ubuntu: sudo apt install libvulkan1 mesa-vulkan-drivers libegl1"
            }
        }
    }
}

pub fn ensure_display() -> Result<()> {
    let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    ensure(
        System::THIS != System::Linux || ["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"].into_iter().any(is_set),
        || {
            format!(
                "There is no display: neither DISPLAY nor WAYLAND_DISPLAY is set. Start trustscope from a desktop.\n{WITHOUT_WINDOW}"
            )
        },
    )
}

pub fn no_window(cause: Error) -> Error {
    let remedy = System::THIS.remedy_for_display();
    Error::new(format!("Cannot open a window on the display ({cause}). {remedy}\n{WITHOUT_WINDOW}"))
}

/// Returns the error for when no graphics back end starts. `failures` has a sentence for each back end that had an
/// adapter and failed.
pub fn no_graphics(failures: &[String]) -> Error {
    let cause = if failures.is_empty() { "There is no graphics adapter.".into() } else { failures.join(" ") };
    Error::new(format!("{cause} {}\n{WITHOUT_WINDOW}", System::THIS.remedy_for_graphics()))
}

pub fn print(notice: &str) {
    // There is nowhere left to report a failure to write here.
    let _ = writeln!(std::io::stderr(), "{notice}");
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_linux_hears_of_its_variables_and_packages() {
        for system in [System::Windows, System::Mac, System::Linux] {
            for remedy in [system.remedy_for_display(), system.remedy_for_graphics()] {
                let is_for_linux = ["DISPLAY", "Debian", "apt"].iter().any(|word| remedy.contains(word));
                assert_eq!(is_for_linux, system == System::Linux, "{remedy}");
            }
        }
    }
}
