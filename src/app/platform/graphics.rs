//! Chooses a graphics back end, and goes on to the next where one fails to start.

use std::process::Command;

use bevy::render::renderer::{RenderAdapter, RenderAdapterInfo, RenderInstance, RenderQueue, WgpuWrapper};
use bevy::render::settings::RenderCreation;
use bevy::tasks::block_on;
use wgpu::{Adapter, Backend, Backends, DeviceType, Instance};
use winit::event_loop::OwnedDisplayHandle;

use super::{advice, faults};
use crate::error::{Error, Result};

/// wgpu's own variable. It lists the back ends that may be used.
const ALLOWED_VARIABLE: &str = "WGPU_BACKEND";
const BEST_FIRST: [Backend; 4] = [Backend::Metal, Backend::Vulkan, Backend::Dx12, Backend::Gl];

/// The back end in use, and those that may yet stand in for it.
pub struct BackEnds {
    in_use: Backend,
    spare: Vec<Backend>,
}

/// Bevy's own choice would panic where it fails, and gives OpenGL no display to draw on.
pub fn open(display: &OwnedDisplayHandle) -> Result<(RenderCreation, BackEnds)> {
    let allowed = Backends::from_env().unwrap_or(Backends::all()) & Instance::enabled_backend_features();
    let mut spare: Vec<_> = BEST_FIRST.into_iter().filter(|&backend| allowed.contains(backend.into())).collect();
    let mut failures = Vec::new();
    while let Some((instance, adapter)) = best_adapter(&spare, display) {
        let in_use = adapter.get_info().backend;
        spare.retain(|&backend| backend != in_use);
        match faults::caught_quietly(|| open_device(instance, adapter)).flatten() {
            Ok(renderer) => return Ok((renderer, BackEnds { in_use, spare })),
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
    /// For a back end that opened, and then failed to draw the first pictures. A process can open its window only
    /// once, so the program starts afresh, allowed only the spare back ends. Returns only if it cannot.
    pub fn restart_with_spare(self, cause: &Error) -> Error {
        let failure = failure_of(self.in_use, cause);
        if !self.spare.is_empty()
            && let Ok(program) = std::env::current_exe()
        {
            advice::print(&format!("{failure} Trying another."));
            let spare: Vec<_> = self.spare.iter().map(|backend| backend.to_str()).collect();
            become_process(
                Command::new(program).args(std::env::args_os().skip(1)).env(ALLOWED_VARIABLE, spare.join(",")),
            );
        }
        advice::no_graphics(&[failure])
    }
}

#[cfg(unix)]
fn become_process(command: &mut Command) {
    // It returns only with an error, and the first failure is the one to report.
    let _ = std::os::unix::process::CommandExt::exec(command);
}

#[cfg(not(unix))]
fn become_process(command: &mut Command) {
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
