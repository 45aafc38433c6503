"""Finds a Rust compiler for a target."""

import shutil
import subprocess
from dataclasses import dataclass, field
from pathlib import Path

from system import BUILDS, fail, need_debian_packages, run

WINDOWS_FROM_LINUX = "x86_64-pc-windows-gnu"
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

    def build_release(self):
        run(self.cargo_program, "build", *self.all_options(), "--release", "--features", "download", env=self.env)

    def clippy(self, *features):
        # The release profile shares its build scripts and macros with the download's build.
        options = [*self.all_options(), "--release", "--all-targets", *features]
        run(self.clippy_program, "clippy", *options, "--", "-D", "warnings", env=self.env)

    def all_options(self):
        return ["--locked", "--target", self.target, "--target-dir", self.builds, *self.options]

    def released(self, file_name):
        return self.builds / self.target / "release" / file_name

    def add_rust_flag(self, flag):
        name = f"CARGO_TARGET_{self.target.upper().replace('-', '_')}_RUSTFLAGS"
        self.env[name] = f"{self.env.get(name, '')} {flag}".strip()

    def link_cpp_library_statically(self):
        """OpenH264 is C++, and its program would otherwise look for the builder's version of libstdc++."""
        self.env[f"CXXSTDLIB_{self.target.replace('-', '_')}"] = "static:-bundle=stdc++"


def host():
    if not shutil.which("rustc"):
        fail("Rust is needed. Install it from https://rustup.rs")
    return run("rustc", "--print", "host-tuple", capture=True).strip()


def for_target(target):
    """The user's own compiler where it has the target or can fetch it, and Debian's otherwise."""
    if target == host():
        return Toolchain(target)
    if target == WINDOWS_FROM_LINUX:
        need_debian_packages(["g++-mingw-w64-x86-64-posix"], ["x86_64-w64-mingw32-g++"])
    if has_standard_library(target) or fetch_standard_library(target):
        return Toolchain(target)
    return from_debian(target)


def for_windows_from_linux():
    rust = for_target(WINDOWS_FROM_LINUX)
    rust.link_cpp_library_statically()
    return rust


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
