//! Arguments and printed output.

mod arguments;
mod check;
mod make;
mod render;
mod simulate;
mod terminal;
mod trials;

use std::io::Write;
use std::path::Path;
use std::process::ExitCode;

use clap::Parser;

use crate::app;
use crate::error::{Result, ensure};
use crate::exchange::{self, ImportOptions, Opened};
use crate::files::identity;
use crate::scene::{CourseScene, Scene, builtin};
use arguments::{Arguments, Command};

pub fn run() -> ExitCode {
    app::console::connect();
    let arguments = Arguments::parse();
    // The window listens by itself.
    if arguments.command.is_some() {
        terminal::listen_for_signals();
    }
    let outcome = dispatch(arguments);
    crate::signals::end_if_terminated();
    match outcome {
        Ok(output) => match std::io::stdout().write_all(output.as_bytes()) {
            // A reader that has seen enough, such as `head`, is no failure.
            Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => terminal::fail(&error),
            _ => ExitCode::SUCCESS,
        },
        Err(error) => terminal::fail(&error),
    }
}

/// Returns what goes to standard output.
fn dispatch(arguments: Arguments) -> Result<String> {
    match arguments.command {
        None => {
            let launch = app::Launch::of(arguments.scene.as_deref(), arguments.paused, arguments.present);
            launch.and_then(app::run).inspect_err(app::console::show_if_unseen)?;
            Ok(String::new())
        }
        Some(Command::Scenes { json }) => make::scenes(json),
        Some(Command::Generate(arguments)) => make::generate(&arguments),
        Some(Command::Import(arguments)) => make::import(arguments),
        Some(Command::Export(arguments)) => make::export(&arguments),
        Some(Command::Run(arguments)) => simulate::run(&arguments),
        Some(Command::Agree(arguments)) => simulate::agree(&arguments),
        Some(Command::Explain(arguments)) => simulate::explain(&arguments),
        Some(Command::Trials(arguments)) => trials::trials(&arguments),
        Some(Command::Reproduce(arguments)) => simulate::reproduce(&arguments),
        Some(Command::Check(arguments)) => check::check(&arguments),
        Some(Command::Record(arguments)) => render::record(&arguments),
        Some(Command::Handout(arguments)) => render::handout(&arguments),
        Some(Command::Page(arguments)) => render::page(&arguments),
        Some(Command::Describe(arguments)) => render::describe(&arguments),
        Some(Command::Snapshot(arguments)) => render::snapshot(&arguments),
    }
}

/// A built-in scene, a scene file, or a network file as `import` would read it.
fn load(argument: &Path) -> Result<Scene> {
    Ok(load_with_place(argument)?.0)
}

/// Like [`load`], and says where the scene is kept, since the next of its course is found from there.
fn load_with_place(argument: &Path) -> Result<(Scene, Option<CourseScene>)> {
    if let Some(scene) = Scene::named_by(argument)? {
        return Ok((scene, builtin::find(&argument.to_string_lossy()).map(|found| CourseScene::Builtin(found.name))));
    }
    match exchange::open(argument)? {
        Opened::Scene(scene) => Ok((*scene, Some(CourseScene::File(argument.into())))),
        Opened::InteractivePage(first) => {
            Ok((first.scene().map_err(|error| error.in_file(argument))?, Some(CourseScene::Carried(first))))
        }
        Opened::Network(file) => {
            let source = file.read(&Default::default())?;
            let import = source.import(&ImportOptions::default()).map_err(|error| error.in_file(argument))?;
            for line in import.lines() {
                terminal::notice(&line);
            }
            Ok((import.scene, None))
        }
    }
}

/// Refuses an output that would replace an input, or another output.
fn ensure_distinct(inputs: &[Option<&Path>], outputs: &[Option<&Path>]) -> Result<()> {
    let mut seen: Vec<_> = inputs.iter().flatten().filter(|path| path.is_file()).map(|path| identity(path)).collect();
    for path in outputs.iter().flatten().filter(|path| path.is_file() || !path.exists()) {
        ensure(
            !seen.contains(&identity(path)),
            || "This file is named twice, and writing it would lose the other. Choose another name.",
        )
        .map_err(|error| error.in_file(path))?;
        seen.push(identity(path));
    }
    Ok(())
}

fn json(value: &impl serde::Serialize) -> Result<String> {
    Ok(serde_json::to_string_pretty(value).map_err(crate::error::Error::new)? + "\n")
}
