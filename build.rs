//! Gives the Windows download the icon and the name that Explorer shows.

fn main() {
    println!("cargo::rerun-if-changed=assets/icon/trustscope.ico");
    #[cfg(feature = "download")]
    if std::env::var_os("CARGO_CFG_WINDOWS").is_some() {
        let mut resource = winresource::WindowsResource::new();
        resource.set_icon("assets/icon/trustscope.ico");
        resource.compile().expect("a resource compiler is needed: rc.exe of the Windows SDK, or MinGW's windres");
    }
}
