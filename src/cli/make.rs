//! The commands that list, make and convert scenes.

use serde_json::json;

use super::arguments::{Export, Generate, Import, NetworkKind};
use super::{ensure_distinct, json};
use crate::error::{Error, Result, ensure};
use crate::exchange::{self, ImportOptions, NetworkFormat, Opened, ReadOptions};
use crate::files::Output;
use crate::network::radio::Field;
use crate::network::{Recipe, Topology};
use crate::pausable::AtOnce;
use crate::scene::{Scene, builtin};
use crate::simulation::Simulation;
use crate::words::count;

pub fn scenes(as_json: bool) -> Result<String> {
    let scenes = builtin::ALL.iter().map(|it| Ok((it.name, it.scene()?))).collect::<Result<Vec<_>>>()?;
    if as_json {
        return json(
            &scenes
                .iter()
                .map(|(name, it)| json!({"name": name, "title": it.title, "lesson": it.lesson}))
                .collect::<Vec<_>>(),
        );
    }
    Ok(scenes.iter().map(|(name, scene)| format!("{name:<22} {}\n", scene.title)).collect())
}

pub fn generate(arguments: &Generate) -> Result<String> {
    let &Generate { kind, legitimate, malicious, attach, patrol, seed, ref output } = arguments;
    let file = Output::create(output)?;
    let drawn = |topology| {
        ensure(!patrol, || "--patrol is for a field, whose robots have routes.")?;
        Scene::generate(
            &Recipe { topology, legitimate, malicious, attach: attach.unwrap_or(Recipe::PAPER_ATTACH) },
            seed,
        )
    };
    let scene = match kind {
        NetworkKind::Cyclic => drawn(Topology::Cyclic)?,
        NetworkKind::ErdosRenyi => drawn(Topology::ErdosRenyi)?,
        NetworkKind::Field => {
            ensure(attach.is_none(), || "--attach does not apply to a field, where a liar reaches all in its range.")?;
            Scene::generate_field(&Field { legitimate, malicious, patrols: patrol }, seed)?
        }
    };
    file.fill(scene.to_ron()?)?;
    let network = scene.setup.network_at(0);
    Ok(format!(
        "Wrote {}: {} and {}.\n",
        output.display(),
        count(network.len(), "agent"),
        count(network.link_count(), "link")
    ))
}

pub fn import(arguments: Import) -> Result<String> {
    let Import {
        file,
        output,
        reverse,
        largest_component,
        repair,
        malicious,
        inject,
        attach,
        seed,
        format,
        columns,
        header,
        undirected,
        directed,
        split,
        names,
        encoding,
        sheet,
        nodes,
    } = arguments;
    ensure_distinct(&[Some(&file), nodes.as_deref()], &[Some(&output)])?;
    let scene_file = Output::create(&output)?;
    let Opened::Network(network_file) = exchange::open(&file)? else {
        return Err(Error::new("This is a scene already, so it needs no import.").in_file(&file));
    };
    let table_of_nodes = network_file.likely_table_of_nodes().filter(|_| nodes.is_none());
    let undirected = (undirected || directed).then_some(undirected);
    let split = split.map(|separator| separator.replace("\\n", "\n"));
    let reading = ReadOptions { format, columns, header, undirected, split, names, encoding, sheet, nodes };
    let source = network_file.read(&reading)?;
    let options = ImportOptions { reverse, largest_component, repair, malicious, inject, attach, seed };
    let import = source.import(&options).map_err(|error| error.in_file(&file))?;
    scene_file.fill(import.scene.to_ron()?)?;
    let mut lines = import.lines();
    lines.extend(
        table_of_nodes.map(|path| format!("To take names and roles from {} too, add --nodes.", path.display())),
    );
    if !reverse {
        lines.push("If the file means \"i trusts j\" by i → j, add --reverse.".into());
    }
    lines.push(import.verdict);
    lines.extend(
        (!import.assumption_holds)
            .then(|| "Add --largest-component to keep the part that can learn, or --repair.".into()),
    );
    Ok(format!("{}\nWrote {}.\n", lines.join("\n"), output.display()))
}

pub fn export(arguments: &Export) -> Result<String> {
    let (format, round) = (NetworkFormat::of(&arguments.output)?, arguments.round.checked()?);
    let scene = arguments.replay.load(&[Some(&arguments.output)])?;
    scene.setup.check_link_limit(0..=round).at_once()?;
    let output = Output::create(&arguments.output)?;
    output.fill(exchange::export_network(format, &Simulation::run(&scene.setup, round), &scene.placement))?;
    Ok(format!("Wrote {}.\n", arguments.output.display()))
}
