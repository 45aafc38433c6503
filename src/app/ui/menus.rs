//! The bar along the top: menus, the way to colour, Present and Record.

use bevy_egui::egui::{self, Align, Button, Layout, Ui};

use super::widgets::{self, command_with};
use crate::app::command::Command::{self, *};
use crate::app::studio::{Export, Purpose, Sight, Studio};
use crate::network::layout::Layout as Arrangement;
use crate::scene::builtin::{self, Category};
use crate::scene::{Colouring, Panel};
use crate::show::Part;
use crate::words::shorten;

pub fn show(ui: &mut Ui, studio: &mut Studio, sight: &Sight) {
    let width = ui.available_width();
    let (has_room_for_buttons, has_room_for_colours) = (width >= 600.0, width >= 990.0);
    ui.horizontal(|ui| {
        ui.allocate_ui(egui::vec2(width.min(412.0), 26.0), |ui| {
            egui::MenuBar::new().ui(ui, |ui| menus(ui, studio, sight))
        });
        if has_room_for_buttons {
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                widgets::command(ui, studio, Video);
                widgets::command(ui, studio, Present);
                if has_room_for_colours {
                    ui.with_layout(Layout::left_to_right(Align::Center), |ui| colourings(ui, studio, sight));
                }
            });
        }
    });
    if !has_room_for_colours && ui.ctx().content_rect().height() > 420.0 {
        ui.horizontal(|ui| colourings(ui, studio, sight));
    }
}

fn colourings(ui: &mut Ui, studio: &mut Studio, sight: &Sight) {
    if studio.shows_experiments || sight.disguise.is_some() {
        return;
    }
    let (network, selection, room) = (sight.state.network(), &sight.options.selection, ui.available_width());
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
        (Colouring::All, "What all believe".into()),
        (Colouring::BySelected, format!("What {} believes", name(selection.observer(network)))),
        (Colouring::OfSelected, format!("What each thinks of {}", name(selection.subject(network)))),
    ] {
        command_with(ui, studio, Colour(colouring), Button::new(label));
    }
}

pub fn item(ui: &mut Ui, studio: &mut Studio, command: Command, label: &str) {
    let keys = widgets::present_shortcut(ui, studio, command);
    command_with(ui, studio, command, Button::new(label).shortcut_text(keys));
}

pub fn items(ui: &mut Ui, studio: &mut Studio, commands: &[Command]) {
    commands.iter().for_each(|&command| item(ui, studio, command, command.describe().label));
}

/// A menu that scrolls where the window is too low for it.
pub fn menu(ui: &mut Ui, title: &str, contents: impl FnOnce(&mut Ui)) {
    let room = (ui.ctx().content_rect().height() - 64.0).max(40.0);
    ui.menu_button(title, |ui| {
        ui.spacing_mut().item_spacing.y = 2.0;
        ui.spacing_mut().button_padding.x = 8.0;
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
        egui::ScrollArea::vertical().max_height(room).min_scrolled_height(room).show(ui, contents);
    });
}

fn menus(ui: &mut Ui, studio: &mut Studio, sight: &Sight) {
    ui.spacing_mut().button_padding.x = 6.0;
    ui.spacing_mut().item_spacing.x = 1.0;
    ui.spacing_mut().interact_size.x = 0.0;
    menu(ui, "File", |ui| file_menu(ui, studio));
    menu(ui, "Edit", |ui| {
        for (command, name) in [
            (Undo, studio.document.undo_name().map(String::from)),
            (Redo, studio.document.redo_name().map(String::from)),
        ] {
            let label = command.describe().label;
            item(
                ui,
                studio,
                command,
                &name.filter(|_| sight.disguise.is_none()).map_or(label.into(), |name| format!("{label}: {name}")),
            );
        }
        ui.separator();
        items(ui, studio, &[Delete, Reverse, Turn, Rename, Repair]);
        ui.separator();
        items(ui, studio, &[Fold, Pin]);
    });
    menu(ui, "View", |ui| view_menu(ui, studio));
    menu(ui, "Scenes", |ui| category(ui, studio, Category::Example));
    menu(ui, "Lessons", |ui| {
        category(ui, studio, Category::Lesson);
        ui.separator();
        category(ui, studio, Category::Puzzle);
        ui.separator();
        items(ui, studio, &[PlayScript, HideTruth, Present]);
    });
    widgets::command(ui, studio, Experiments);
    widgets::command(ui, studio, Help);
}

/// The work that was put aside, newest first. Nothing shows while there is none.
pub fn set_aside(ui: &mut Ui, studio: &mut Studio) {
    if studio.set_aside.is_empty() {
        return;
    }
    menu(ui, "Bring back", |ui| {
        let entries: Vec<_> = studio.set_aside.iter().rev().map(|work| (work.key, work.label.clone())).collect();
        for (key, label) in entries {
            if ui.button(label).clicked() {
                studio.bring_back(key);
            }
        }
    });
}

pub fn category(ui: &mut Ui, studio: &mut Studio, category: Category) {
    static TITLES: std::sync::LazyLock<Vec<String>> = std::sync::LazyLock::new(|| {
        builtin::ALL.iter().map(|it| it.scene().map_or(it.name.into(), |scene| scene.title)).collect()
    });
    for (scene, title) in builtin::ALL.iter().zip(&*TITLES).filter(|(scene, _)| scene.category == category) {
        if ui.button(title).clicked() {
            studio.open_builtin(scene.name);
        }
    }
}

fn file_menu(ui: &mut Ui, studio: &mut Studio) {
    items(ui, studio, &[New, Open]);
    ui.add_enabled_ui(!studio.settings.recent.is_empty(), |ui| {
        ui.menu_button("Open recent", |ui| {
            for path in studio.settings.recent.clone() {
                if ui
                    .button(shorten(&crate::files::file_name(&path), 50))
                    .on_hover_text(path.display().to_string())
                    .clicked()
                {
                    studio.open_path(path);
                }
            }
        });
    });
    set_aside(ui, studio);
    items(ui, studio, &[LoadObservations]);
    ui.separator();
    items(ui, studio, &[Save, SaveAs]);
    ui.separator();
    let mut offer = |ui: &mut Ui, label: &str, export| {
        if ui.button(label).clicked() {
            studio.ask_for_path(Purpose::Export(export));
        }
    };
    ui.menu_button("Export a picture", |ui| {
        for (name, part) in [
            ("Network", Part::Network),
            ("Plot", Part::Plot),
            ("Matrix", Part::Matrix),
            ("Network and plot", Part::Whole),
        ] {
            offer(ui, &format!("{name} as SVG…"), Export::Picture(part, ".svg"));
            offer(ui, &format!("{name} as PNG…"), Export::Picture(part, ".png"));
        }
    });
    ui.menu_button("Export data", |ui| {
        for (name, ending) in [("GraphML", ".graphml"), ("DOT", ".dot"), ("CSV", ".csv")] {
            offer(ui, &format!("This round's network as {name}…"), Export::Network(ending));
        }
        offer(ui, "Opinions up to this round…", Export::Opinions);
        offer(ui, "Metrics up to this round…", Export::Metrics);
    });
    item(ui, studio, Video, "Record or export a video…");
    ui.separator();
    items(ui, studio, &[Quit]);
}

fn view_menu(ui: &mut Ui, studio: &mut Studio) {
    items(ui, studio, &[Colour(Colouring::All), Colour(Colouring::BySelected), Colour(Colouring::OfSelected)]);
    ui.separator();
    items(ui, studio, &[Fit, ZoomIn, ZoomOut, Arrange(Arrangement::Ring), Arrange(Arrangement::Force), Unpin]);
    ui.separator();
    items(ui, studio, &[ShowCritical, HideTruth, SidePanel]);
    ui.menu_button("In presenter mode and videos", |ui| {
        for (panel, label) in [
            (Panel::Plot, "Plot"),
            (Panel::Assumptions, "Assumptions"),
            (Panel::Matrix, "Matrix"),
            (Panel::Evidence, "Evidence of the selected link"),
            (Panel::Distributions, "Distributions of α"),
        ] {
            let mut is_shown = studio.options.panels.contains(&panel);
            let is_withheld = panel == Panel::Assumptions && studio.outcome_withheld().is_some();
            ui.add_enabled_ui(!is_withheld, |ui| widgets::checkbox(ui, &mut is_shown, label));
            studio.options.set_panel(panel, is_shown);
        }
    });
    ui.separator();
    items(ui, studio, &[SwitchTheme, Larger, Smaller, NormalSize]);
}
