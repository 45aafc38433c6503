//! The bar along the top: menus, the way to colour, Present and Record.

use std::path::PathBuf;

use bevy::ecs::system::SystemParam;
use bevy::prelude::{InMut, Res};
use bevy_egui::egui::{self, Align, Button, Layout, Ui};
use strum::VariantArray;

use crate::app::action::Actions;
use crate::app::command::Command::*;
use crate::app::current_frame::CurrentFrame;
use crate::app::document::{OpenDocument, builtin_buttons};
use crate::app::experiments;
use crate::app::open_and_save::{OwnPage, ReadFile, WorkToBringBack, own_course_items};
use crate::app::platform::ABILITIES;
use crate::app::present::annotator;
use crate::app::record::{AskToExport, Export, FigureDialog, Pictured, exports};
use crate::app::settings::Settings;
use crate::app::ui::buttons::{self, command_with, item, items, menu};
use crate::app::ui::widgets::checkbox;
use crate::app::workspace::Workspace;
use crate::compose::Part;
use crate::files::file_name;
use crate::network::layout::Layout as Arrangement;
use crate::scene::builtin::Category;
use crate::scene::{Colouring, Extra, Ranked};
use crate::view::ViewChange;
use crate::words::shorten;

/// What all the menus take, which is more than an upright phone has.
const MENUS_WIDTH: f32 = 412.0;

/// What the menus list, beside commands.
#[derive(SystemParam)]
pub struct MenuEntries<'w> {
    document: Res<'w, OpenDocument>,
    settings: Res<'w, Settings>,
    to_bring_back: WorkToBringBack<'w>,
    own_page: Res<'w, OwnPage>,
    experiments: Res<'w, experiments::Experiments>,
}

pub fn show(
    InMut(ui): InMut<Ui>,
    frame: Res<CurrentFrame>,
    workspace: Res<Workspace>,
    entries: MenuEntries,
    mut actions: Actions,
) {
    let width = ui.available_width();
    let has_room_for_buttons = width >= 600.0;
    let has_room_for_colours = width >= 990.0;
    let shows_canvas = !actions.states.is_on(Experiments) && !actions.states.is_on(EditScript);
    let offers_colours = shows_canvas && frame.disguise.is_none() && !workspace.is_first_screen;
    ui.horizontal(|ui| {
        ui.allocate_ui(egui::vec2(width.min(MENUS_WIDTH), 26.0), |ui| {
            egui::MenuBar::new().ui(ui, |ui| menus(ui, &frame, &entries, &mut actions))
        });
        if has_room_for_buttons && !workspace.is_first_screen {
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                buttons::command(ui, &mut actions, Video);
                buttons::command(ui, &mut actions, Present);
                if has_room_for_colours && offers_colours {
                    ui.with_layout(Layout::left_to_right(Align::Center), |ui| colourings(ui, &frame, &mut actions));
                }
            });
        }
    });
    // A page needs the room, and says in its heading what its colours show.
    let has_room_for_a_row = ui.ctx().content_rect().height() > 420.0 && !workspace.shows_page;
    if !has_room_for_colours && has_room_for_a_row && offers_colours {
        ui.horizontal(|ui| colourings(ui, &frame, &mut actions));
    }
}

fn colourings(ui: &mut Ui, frame: &CurrentFrame, actions: &mut Actions) {
    let network = frame.network();
    let topic = |colouring| frame.view.topic_if_coloured_by(colouring);
    let room = ui.available_width();
    let name = |agent: Option<usize>| {
        agent.map_or("one".into(), |agent| shorten(network.name(agent), if room > 640.0 { 10 } else { 4 }))
    };
    if room > 560.0 {
        ui.add_space(((room - 540.0) / 2.0 - 40.0).max(0.0));
        ui.weak("Colour by");
    } else {
        ui.spacing_mut().button_padding.x = 5.0;
        ui.style_mut().override_text_style = (room < 460.0).then_some(egui::TextStyle::Small);
    }
    ui.spacing_mut().item_spacing.x = 3.0;
    for (colouring, label) in [
        (Colouring::All, "What all think".into()),
        (Colouring::BySelected, format!("What {} thinks", name(topic(Colouring::BySelected).observer(network)))),
        (Colouring::OfSelected, format!("What each thinks of {}", name(topic(Colouring::OfSelected).subject(network)))),
    ] {
        command_with(ui, actions, Colour(colouring), Button::new(label));
    }
}

fn menus(ui: &mut Ui, frame: &CurrentFrame, entries: &MenuEntries, actions: &mut Actions) {
    let has_room_for_experiments = ui.available_width() >= MENUS_WIDTH - 1.0;
    ui.spacing_mut().button_padding.x = 6.0;
    ui.spacing_mut().item_spacing.x = 1.0;
    ui.spacing_mut().interact_size.x = 0.0;
    menu(ui, "File", |ui| file_menu(ui, frame, entries, actions));
    menu(ui, "Edit", |ui| edit_menu(ui, frame, &entries.document, actions));
    menu(ui, "View", |ui| {
        if !has_room_for_experiments {
            items(ui, actions, &[Experiments]);
            ui.separator();
        }
        view_menu(ui, frame, actions);
    });
    menu(ui, "Scenes", |ui| builtin_buttons(ui, actions, Category::Example));
    menu(ui, "Lessons", |ui| {
        own_course_items(ui, &entries.own_page, actions);
        items(ui, actions, &[WriteLesson]);
        ui.separator();
        builtin_buttons(ui, actions, Category::Lesson);
        ui.separator();
        builtin_buttons(ui, actions, Category::Puzzle);
        ui.separator();

        items(ui, actions, &[NextScene, PlayScript, EditScript, Present]);
    });
    if has_room_for_experiments {
        buttons::command(ui, actions, Experiments);
    }
    buttons::command(ui, actions, Help);
}

fn file_menu(ui: &mut Ui, frame: &CurrentFrame, entries: &MenuEntries, actions: &mut Actions) {
    let recent = &entries.settings.recent;
    items(ui, actions, &[New, Open]);
    if ABILITIES.has_folders {
        ui.add_enabled_ui(!recent.is_empty(), |ui| {
            ui.menu_button("Open recent", |ui| recent_files(ui, recent, actions))
        });
    }
    entries.to_bring_back.show_entry(ui, actions);
    items(ui, actions, &[PasteTable, LoadObservations]);
    ui.separator();
    items(ui, actions, &[Save, SaveAs, CopyLink, LinkCode, SetSite]);
    ui.separator();
    ui.menu_button("Export", |ui| {
        if actions.states.is_on(Experiments) && entries.experiments.shown().is_some() {
            return entries.experiments.export_items(ui, actions);
        }
        exports::class_items(ui, !entries.document.scene().script.is_empty(), actions);
        ui.separator();
        picture_and_data_menus(ui, frame, actions);
    });
    item(ui, actions, Video, "Record or export a video…");
    if Quit.is_available() {
        ui.separator();
        items(ui, actions, &[Quit]);
    }
}

fn recent_files(ui: &mut Ui, recent: &[PathBuf], actions: &mut Actions) {
    for path in recent {
        if ui.button(shorten(&file_name(path), 50)).on_hover_text(path.display().to_string()).clicked() {
            actions.send(ReadFile::Any(path.clone()));
        }
    }
}

fn picture_and_data_menus(ui: &mut Ui, frame: &CurrentFrame, actions: &mut Actions) {
    let has_estimates = actions.states.is_on(Agree);
    let mut offer = |ui: &mut Ui, label: &str, export: Export| {
        let withheld = export.spoils_hidden_truth().filter(|_| frame.view.hides_truth());
        let button = ui.add_enabled(withheld.is_none(), Button::new(label));
        if button.on_disabled_hover_text(withheld.unwrap_or_default()).clicked() {
            actions.send(AskToExport(export));
        }
    };
    let mut parts = vec![
        ("Plot", Part::Plot),
        ("Network", Part::Network),
        ("Matrix", Part::Matrix),
        ("Estimates", Part::Estimates),
        ("Network and plot", Part::Whole),
    ];
    parts.retain(|&(_, part)| part != Part::Estimates || has_estimates);
    let mut wants_figure = false;
    ui.menu_button("Picture", |ui| {
        for &(name, part) in &parts {
            for (format, ending) in [("SVG", ".svg"), ("PNG", ".png")] {
                offer(ui, &format!("{name} as {format}…"), Export::Picture(Pictured::Frame(part), None, ending));
            }
        }
        ui.separator();
        wants_figure = ui.button("A figure for print…").clicked();
    });
    ui.menu_button("Data", |ui| {
        for (name, ending) in [("GraphML", ".graphml"), ("DOT", ".dot"), ("CSV", ".csv")] {
            offer(ui, &format!("This round's network as {name}…"), Export::Network(ending));
        }
        offer(ui, "Opinions up to this round…", Export::Opinions);
        offer(ui, "Metrics up to this round…", Export::Metrics);
        if has_estimates {
            offer(ui, "Estimates up to this round…", Export::Estimates);
        }
    });
    if wants_figure {
        parts.retain(|(_, part)| !frame.view.hides_truth() || part.spoils_hidden_truth().is_none());
        actions
            .open_dialog(FigureDialog::of(parts.iter().map(|&(name, part)| (Pictured::Frame(part), name)).collect()));
    }
}

fn edit_menu(ui: &mut Ui, frame: &CurrentFrame, document: &OpenDocument, actions: &mut Actions) {
    for (command, step) in [(Undo, document.undo_name()), (Redo, document.redo_name())] {
        let label = command.describe().label;
        match step {
            _ if actions.states.meant_by(command) == UndoStroke => {
                item(ui, actions, command, UndoStroke.describe().label)
            }
            // A step's name may tell who the liar is.
            Some(step) if frame.disguise.is_none() => item(ui, actions, command, &format!("{label}: {step}")),
            _ => item(ui, actions, command, label),
        }
    }
    ui.separator();
    items(ui, actions, &[Delete, Reverse, Turn, Rename, Repair]);
    ui.separator();
    items(ui, actions, if frame.scene.setup.has_radio() { &[Radio, DrawRoute, StandStill] } else { &[Radio] });
    ui.separator();
    items(ui, actions, &[Rank(Ranked::Links), Rank(Ranked::Cuts)]);
    ui.separator();
    items(ui, actions, &[Fold, Pin]);
}

fn view_menu(ui: &mut Ui, frame: &CurrentFrame, actions: &mut Actions) {
    items(ui, actions, &[Colour(Colouring::All), Colour(Colouring::BySelected), Colour(Colouring::OfSelected)]);
    ui.separator();
    items(ui, actions, &[Fit, Arrange(Arrangement::Ring), Arrange(Arrangement::Force), ReleasePlaced]);
    ui.separator();
    items(ui, actions, if frame.split.is_some() { &[SideBySide, SwapWorlds] } else { &[SideBySide] });
    items(ui, actions, &[Agree, Follow, HideTruth, SidePanel]);
    ui.separator();
    for &mark in Extra::VARIANTS.iter().filter(|extra| extra.is_mark()) {
        items(ui, actions, &[Toggle(mark)]);
    }
    items(ui, actions, &[PlotError, Toggle(Extra::Milestones)]);
    ui.menu_button("On slides and in videos", |ui| slide_charts(ui, frame, actions));
    ui.separator();
    ui.menu_button("Pages, notes and pen", |ui| {
        items(ui, actions, &[Overview, Notes]);
        ui.separator();
        annotator::menu_items(ui, actions);
    });
    ui.menu_button("Zoom and size", |ui| items(ui, actions, &[ZoomIn, ZoomOut, Larger, Smaller, NormalSize]));
    ui.menu_button("Accessibility", |ui| items(ui, actions, &[Describe, FindAgent, LessMotion]));
    items(ui, actions, &[SwitchTheme]);
}

pub(super) fn slide_charts(ui: &mut Ui, frame: &CurrentFrame, actions: &mut Actions) {
    for (extra, label) in [
        (Extra::Plot, "Plot"),
        (Extra::Assumptions, "Assumptions"),
        (Extra::Matrix, "Matrix"),
        (Extra::Evidence, "Evidence of the selected link"),
        (Extra::Distributions, "Distributions of hints"),
        (Extra::Sum, "Sum of the selected agent's estimate"),
    ] {
        let was_shown = frame.view.extras.contains(&extra);
        let mut is_shown = was_shown;
        let is_withheld = extra == Extra::Assumptions && frame.secrets.outcome.is_some();
        ui.add_enabled_ui(!is_withheld, |ui| checkbox(ui, &mut is_shown, label));
        if is_shown != was_shown {
            actions.send(ViewChange::switch(extra, is_shown));
        }
    }
}
