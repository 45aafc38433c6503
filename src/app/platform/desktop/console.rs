//! Where messages go, for a program that is started from a terminal one day and by a double click the next.

use crate::error::Error;

/// Call before anything is printed.
pub fn connect() {
    #[cfg(windows)]
    windows::connect();
}

/// Shows the error in a message box if a printed one would reach nobody, as after a start by double click.
pub fn show_if_unseen(error: &Error) {
    if is_unseen() {
        let dialog = rfd::MessageDialog::new().set_level(rfd::MessageLevel::Error).set_title("trustscope");
        dialog.set_description(error.to_string()).show();
    }
}

fn is_unseen() -> bool {
    cfg_select! {
        windows => !windows::has_standard_error(),
        // The Finder and the Dock start programs through launchd, which is process 1.
        target_os = "macos" => std::os::unix::process::parent_id() == 1,
        _ => false,
    }
}

#[cfg(windows)]
mod windows {
    use windows_sys::Win32::Foundation::HANDLE;
    use windows_sys::Win32::Storage::FileSystem::{FILE_TYPE_UNKNOWN, GetFileType};
    use windows_sys::Win32::System::Console::{
        ATTACH_PARENT_PROCESS, AttachConsole, GetStdHandle, STD_ERROR_HANDLE, STD_HANDLE, STD_INPUT_HANDLE,
        STD_OUTPUT_HANDLE, SetStdHandle,
    };

    /// The download is a windowed program, which Windows does not connect to the terminal that started it.
    pub fn connect() {
        let given = [STD_INPUT_HANDLE, STD_OUTPUT_HANDLE, STD_ERROR_HANDLE].map(|stream| (stream, open_handle(stream)));
        // SAFETY: It takes no pointer. It fails, and does no harm, where there is no terminal or we have one already.
        unsafe { AttachConsole(ATTACH_PARENT_PROCESS) };
        // Attaching may point all three streams at the console, even those that were sent to a file or a pipe.
        for (stream, handle) in given {
            if let Some(handle) = handle {
                // SAFETY: The handle is this stream's own, and is still open.
                unsafe { SetStdHandle(stream, handle) };
            }
        }
    }

    pub fn has_standard_error() -> bool {
        open_handle(STD_ERROR_HANDLE).is_some()
    }

    fn open_handle(stream: STD_HANDLE) -> Option<HANDLE> {
        // SAFETY: Both only ask, and GetFileType answers "unknown" for a value that is no handle.
        unsafe {
            let handle = GetStdHandle(stream);
            (GetFileType(handle) != FILE_TYPE_UNKNOWN).then_some(handle)
        }
    }
}
