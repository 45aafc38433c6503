//! Chooses a graphics back end, and goes on to the next where one fails to start.

use std::process::Command;

use bevy::render::renderer::{RenderAdapter, RenderAdapterInfo, RenderInstance, RenderQueue, WgpuWrapper};
use bevy::render::settings::RenderCreation;
use bevy::tasks::block_on;
use wgpu::{Adapter, Backend, Backends, DeviceType, Instance};
use winit::event_loop::OwnedDisplayHandle;

use super::advice;
use crate::app::platform::faults;
use crate::error::{Error, Result, ensure};

/// wgpu's own variable. It lists the back ends that may be used.
const ALLOWED_VARIABLE: &str = "WGPU_BACKEND";
/// Tells a restarted program what failed before, for its message if nothing works.
const FAILURES_VARIABLE: &str = "TRUSTSCOPE_GRAPHICS_FAILURES";
const BEST_FIRST: [Backend; 4] = [Backend::Metal, Backend::Vulkan, Backend::Dx12, Backend::Gl];

/// The back end in use, and those that may yet stand in for it.
pub struct BackEnds {
    in_use: Backend,
    spare: Vec<Backend>,
    /// A sentence for each that has failed so far.
    failures: Vec<String>,
}

/// Opens the best back end that works. This is not left to Bevy, which panics if its choice fails, and gives OpenGL no
/// display to draw on.
pub fn open(display: &OwnedDisplayHandle) -> Result<(RenderCreation, BackEnds)> {
    let built_in = Instance::enabled_backend_features();
    let allowed = Backends::from_env().unwrap_or(Backends::all()) & built_in;
    let mut spare: Vec<_> = BEST_FIRST.into_iter().filter(|&backend| allowed.contains(backend.into())).collect();
    ensure(!spare.is_empty(), || {
        let built_in = BEST_FIRST.into_iter().filter(|&backend| built_in.contains(backend.into()));
        format!(
            "{ALLOWED_VARIABLE} names no graphics back end of this system. Unset it, or choose from: {}",
            list(built_in)
        )
    })?;
    let mut failures = Vec::from_iter(std::env::var(FAILURES_VARIABLE).ok());
    while let Some((instance, adapter)) = best_adapter(&spare, display) {
        let in_use = adapter.get_info().backend;
        spare.retain(|&backend| backend != in_use);
        match faults::caught_quietly(|| open_device(instance, adapter)).flatten() {
            Ok(renderer) => return Ok((renderer, BackEnds { in_use, spare, failures })),
            Err(cause) => failures.push(failure_of(in_use, &cause)),
        }
    }
    Err(advice::no_graphics(&failures))
}

/// A graphics chip under an older back end is quicker than a software renderer under a newer one.
fn best_adapter(backends: &[Backend], display: &OwnedDisplayHandle) -> Option<(Instance, Adapter)> {
    let mut in_software = None;
    for &backend in backends {
        let Ok(Some((instance, adapter))) = faults::caught_quietly(|| adapter_of(backend, display)) else { continue };
        if adapter.get_info().device_type != DeviceType::Cpu {
            return Some((instance, adapter));
        }
        in_software.get_or_insert((instance, adapter));
    }
    in_software
}

fn adapter_of(backend: Backend, display: &OwnedDisplayHandle) -> Option<(Instance, Adapter)> {
    let usual = wgpu::InstanceDescriptor::new_with_display_handle_from_env(Box::new(display.clone()));
    let instance = Instance::new(wgpu::InstanceDescriptor { backends: backend.into(), ..usual });
    // Of two chips, the stronger is the one that is wired to the projector's socket.
    let power_preference = wgpu::PowerPreference::from_env().unwrap_or(wgpu::PowerPreference::HighPerformance);
    let options = wgpu::RequestAdapterOptions { power_preference, ..Default::default() };
    let adapter = block_on(instance.request_adapter(&options)).ok()?;
    Some((instance, adapter))
}

fn open_device(instance: Instance, adapter: Adapter) -> Result<RenderCreation> {
    // Flat shapes and text need no optional feature, and each one asked for is one more that a driver can get wrong.
    let wanted = wgpu::DeviceDescriptor { required_limits: adapter.limits(), ..Default::default() };
    let (device, queue) = block_on(adapter.request_device(&wanted)).map_err(Error::new)?;
    Ok(RenderCreation::manual(
        device.into(),
        RenderQueue(WgpuWrapper::new(queue).into()),
        RenderAdapterInfo(WgpuWrapper::new(adapter.get_info())),
        RenderAdapter(WgpuWrapper::new(adapter).into()),
        RenderInstance(WgpuWrapper::new(instance).into()),
    ))
}

impl BackEnds {
    /// Restarts the program after a back end has opened, and then failed to draw the first pictures. A process can open
    /// its window only once, so the program starts afresh, allowed only the spare back ends. Returns only if it cannot.
    pub fn restart_with_spare(mut self, cause: &Error) -> Error {
        let failure = failure_of(self.in_use, cause);
        self.failures.push(failure.clone());
        if !self.spare.is_empty()
            && let Ok(program) = std::env::current_exe()
        {
            advice::print(&format!("{failure} Trying another."));
            let mut restart = Command::new(program);
            restart.args(std::env::args_os().skip(1));
            restart.env(ALLOWED_VARIABLE, list(self.spare)).env(FAILURES_VARIABLE, self.failures.join(" "));
            become_process(&mut restart);
        }
        advice::no_graphics(&self.failures)
    }
}

/// In the form that [`ALLOWED_VARIABLE`] takes.
fn list(backends: impl IntoIterator<Item = Backend>) -> String {
    backends.into_iter().map(Backend::to_str).collect::<Vec<_>>().join(",")
}

#[cfg(unix)]
fn become_process(command: &mut Command) {
    // It returns only with an error, and the first failure is the one to report.
    let _ = std::os::unix::process::CommandExt::exec(command);
}

/// Windows cannot replace a process, so this one waits for the other, and passes on its exit code.
#[cfg(windows)]
fn become_process(command: &mut Command) {
    use windows_sys::Win32::Foundation::{HWND, LPARAM, TRUE};
    use windows_sys::Win32::System::Threading::GetCurrentThreadId;
    use windows_sys::Win32::UI::WindowsAndMessaging::{EnumThreadWindows, SW_HIDE, ShowWindow};

    // The failed window goes only with the process, and until then would stand there and not respond.
    extern "system" fn hide(window: HWND, _: LPARAM) -> windows_sys::core::BOOL {
        // SAFETY: The system has just given us this handle.
        unsafe { ShowWindow(window, SW_HIDE) };
        TRUE
    }
    // SAFETY: `hide` has the signature that is asked for, and uses no argument of ours.
    unsafe { EnumThreadWindows(GetCurrentThreadId(), Some(hide), 0) };
    if let Ok(status) = command.status() {
        std::process::exit(status.code().unwrap_or(1));
    }
}

fn failure_of(backend: Backend, cause: &Error) -> String {
    let name = match backend {
        Backend::Metal => "Metal",
        Backend::Vulkan => "Vulkan",
        Backend::Dx12 => "Direct3D 12",
        Backend::Gl => "OpenGL",
        other => other.to_str(),
    };
    format!("The graphics back end {name} failed to start ({cause}).")
}
