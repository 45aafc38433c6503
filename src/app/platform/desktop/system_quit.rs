//! Cmd+Q, the Dock's Quit and logging out on macOS. They end a program at once, unless it answers that they must not.

use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

use crate::app::platform::Workers;

static IS_REQUESTED: AtomicBool = AtomicBool::new(false);

/// True once for each time that the system has asked the program to quit.
pub fn take_request() -> bool {
    IS_REQUESTED.swap(false, SeqCst)
}

/// Call once the event loop has been made. winit's delegate does not answer the system's question, so this adds an
/// answer to its class.
#[cfg(target_os = "macos")]
pub fn listen(workers: Workers) {
    use objc2::runtime::{AnyClass, AnyObject, Imp, Sel};
    use objc2::{class, msg_send, sel};

    /// `NSTerminateCancel`. The window quits by itself, once it has asked about unsaved work.
    const CANCEL: usize = 0;
    static WINDOW: std::sync::OnceLock<Workers> = std::sync::OnceLock::new();

    type Answer = extern "C-unwind" fn(*mut AnyObject, Sel, *mut AnyObject) -> usize;
    extern "C-unwind" fn should_terminate(_delegate: *mut AnyObject, _: Sel, application: *mut AnyObject) -> usize {
        // A hidden or covered window could not ask its question.
        // SAFETY: AppKit passes the NSApplication, on the main thread, and this message of its takes one BOOL.
        let () = unsafe { msg_send![application, activateIgnoringOtherApps: true] };
        IS_REQUESTED.store(true, SeqCst);
        if let Some(window) = WINDOW.get() {
            window.wake();
        }
        CANCEL
    }

    WINDOW.get_or_init(|| workers);
    // SAFETY: This is the main thread, and the messages are NSApplication's own. `Answer` is the signature of
    // `applicationShouldTerminate:`, and "Q@:@" says the same in Objective-C's encoding.
    unsafe {
        let application: *mut AnyObject = msg_send![class!(NSApplication), sharedApplication];
        let delegate: *mut AnyObject = msg_send![application, delegate];
        let Some(class) = delegate.as_ref().map(AnyObject::class) else { return };
        let class: *mut AnyClass = std::ptr::from_ref(class).cast_mut();
        let answer = std::mem::transmute::<Answer, Imp>(should_terminate);
        objc2::ffi::class_addMethod(class, sel!(applicationShouldTerminate:), answer, c"Q@:@".as_ptr());
        // AppKit may note what a delegate can answer when it is set.
        let () = msg_send![application, setDelegate: std::ptr::null_mut::<AnyObject>()];
        let () = msg_send![application, setDelegate: delegate];
    }
}

/// On other systems, quitting closes the window. Logging out asks nothing there, and leaves the work to recovery.
#[cfg(not(target_os = "macos"))]
pub fn listen(_: Workers) {}
