"""Finds a Rust compiler for a target."""

import os
import shutil
import subprocess
from dataclasses import dataclass, field
from pathlib import Path

from system import BUILDS, fail, need_debian_packages, run

WINDOWS_FROM_LINUX = "x86_64-pc-windows-gnu"
MINGW_CPP = "x86_64-w64-mingw32-g++"
WEB = "wasm32-unknown-unknown"
MACOS = "aarch64-apple-darwin"
RUSTUP_PATIENCE_SECONDS = 600


@dataclass
class Toolchain:
    target: str
    rustc: str = "rustc"
    cargo_program: str = "cargo"
    clippy_program: str = "cargo-clippy"
    options: list = field(default_factory=list)
    env: dict = field(default_factory=dict)
    builds: Path = BUILDS

    def build_release(self, program, *link_flags):
        options = [*self.all_options(), "--release", "--features", "download", "--bin", program]
        run(self.cargo_program, "rustc", *options, "--", *link_flags, env=self.env)

    def build_web(self):
        """Returns the module."""
        options = [*self.all_options(), "--profile", "web", "--no-default-features", "--bin", "trustscope"]
        run(self.cargo_program, "build", *options, env=self.env)
        return self.builds / self.target / "web/trustscope.wasm"

    def clippy(self, *selection):
        # The release profile shares its build scripts and macros with the download's build.
        options = [*self.all_options(), "--release", *selection]
        run(self.clippy_program, "clippy", *options, "--", "-D", "warnings", env=self.env)

    def all_options(self):
        return ["--locked", "--target", self.target, "--target-dir", self.builds, *self.options]

    def released(self, file_name):
        return self.builds / self.target / "release" / file_name

    def processor(self):
        return self.target.split("-")[0]

    def add_rust_flag(self, flag):
        # The user's own RUSTFLAGS would hide flags that are given in any other way.
        flags = self.env.get("RUSTFLAGS", os.environ.get("RUSTFLAGS", ""))
        self.env["RUSTFLAGS"] = f"{flags} {flag}".strip()

    def static_cpp_library(self, cpp_compiler):
        """The flag that links libstdc++ into the program, for OpenH264. Users may lack the builder's version of it."""
        archive = Path(run(cpp_compiler, "-print-file-name=libstdc++.a", capture=True).strip())
        if not archive.is_file():
            fail(f"{cpp_compiler} has no libstdc++.a. Install your system's static C++ library.")
        # The linker takes the shared library where both lie together, so the static one gets a folder of its own.
        folder = self.builds / self.target / "static-libraries"
        folder.mkdir(parents=True, exist_ok=True)
        shutil.copy(archive, folder)
        return f"-Lnative={folder}"


def host():
    if not shutil.which("rustc"):
        fail("Rust is needed. Install it from https://rustup.rs")
    return run("rustc", "--print", "host-tuple", capture=True).strip()


def for_target(target):
    """The user's own compiler where it has the target or can fetch it, and Debian's otherwise."""
    if target == host():
        return Toolchain(target)
    if target == WINDOWS_FROM_LINUX:
        need_debian_packages(["g++-mingw-w64-x86-64-posix"], [MINGW_CPP])
    if has_standard_library(target) or fetch_standard_library(target):
        return Toolchain(target)
    return from_debian(target)


def wasm_bindgen():
    """The tool must be of the very version of the library. It is built beside the project's own builds."""
    version = run("cargo", "pkgid", "wasm-bindgen", capture=True).strip().rsplit("@", 1)[1]
    program = BUILDS / "tools/bin/wasm-bindgen"
    if not shutil.which(program) or run(program, "--version", capture=True).split()[1] != version:
        options = ["--version", version, "--bin", "wasm-bindgen", "--root", BUILDS / "tools", "--debug", "--force"]
        run("cargo", "install", "wasm-bindgen-cli", *options)
    return program


def has_standard_library(target):
    folder = run("rustc", "--print", "target-libdir", "--target", target, capture=True).strip()
    return any(Path(folder).glob("libstd-*.rlib"))


def fetch_standard_library(target):
    if not shutil.which("rustup"):
        return False
    try:
        subprocess.run(["rustup", "target", "add", target], capture_output=True, timeout=RUSTUP_PATIENCE_SECONDS)
    except subprocess.TimeoutExpired:
        return False
    return has_standard_library(target)


def from_debian(target):
    """Debian's compiler comes with its sources, from which cargo builds the standard library of any target."""
    if not shutil.which("apt-get"):
        fail(f"Rust's standard library for {target} is needed: rustup target add {target}")
    print(f"rustup has no {target}, so Debian's compiler builds its standard library.", flush=True)
    need_debian_packages(["rustc-web", "cargo-web", "rust-web-src", "rust-web-clippy"])
    toolchain = Toolchain(
        target,
        rustc="/usr/bin/rustc",
        cargo_program="/usr/bin/cargo",
        clippy_program="/usr/bin/cargo-clippy",
        options=["-Zbuild-std"],
        env={"RUSTC": "/usr/bin/rustc", "RUSTC_BOOTSTRAP": "1", "CARGO": "/usr/bin/cargo"},
        # Apart from the usual builds, which another compiler's would replace.
        builds=BUILDS / "debian-rust",
    )
    if target == WEB:
        need_debian_packages(["lld-22"])
        toolchain.options = ["-Zbuild-std=std,panic_abort"]
        toolchain.env["CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER"] = "wasm-ld-22"
    if target == WINDOWS_FROM_LINUX:
        toolchain.add_rust_flag(f"-Lnative={compile_startup_objects(toolchain)}")
    return toolchain


def compile_startup_objects(toolchain):
    """Every MinGW program links these two, and cargo does not build them with the standard library."""
    folder = toolchain.builds / "startup-objects"
    folder.mkdir(parents=True, exist_ok=True)
    for name in ["rsbegin", "rsend"]:
        source = f"/usr/lib/rustlib/src/rust/library/rtstartup/{name}.rs"
        options = ["--target", toolchain.target, "--emit", "obj", "--cap-lints", "allow"]
        run(toolchain.rustc, *options, source, "-o", folder / f"{name}.o", env=toolchain.env)
    return folder
