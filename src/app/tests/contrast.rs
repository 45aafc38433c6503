//! Text has a contrast of 4.5 and marks one of 3, in both themes. With less motion, nothing travels or glides.

use bevy_egui::egui::epaint::TextShape;
use bevy_egui::egui::{Color32, Rect, Rgba};
use egui_kittest::kittest::NodeT;

use super::*;
use crate::picture::ThemeName;
use crate::scene::Extra;
use crate::scene::builtin::{self, Category};
use crate::view::Selection;

const FOR_TEXT: f32 = 4.5;
const FOR_MARKS: f32 = 3.0;

/// Returns the contrast ratio as WCAG 2.1 defines it, of a colour that is painted on an opaque one.
fn contrast(colour: impl Into<Rgba>, background: impl Into<Rgba>) -> f32 {
    let luminance = |colour: Rgba| 0.2126 * colour.r() + 0.7152 * colour.g() + 0.0722 * colour.b() + 0.05;
    let background = background.into();
    let ratio = luminance(background.blend(colour.into())) / luminance(background);
    ratio.max(1.0 / ratio)
}

/// Returns the shape's fill, if it covers the point.
fn fill_at(shape: &Shape, point: Pos2) -> Option<Color32> {
    match shape {
        Shape::Rect(rect) => rect.rect.contains(point).then_some(rect.fill),
        Shape::Circle(circle) => (circle.center.distance(point) < circle.radius).then_some(circle.fill),
        Shape::Path(path) if path.closed => {
            let next = path.points.iter().cycle().skip(1);
            let sides: Vec<bool> =
                path.points.iter().zip(next).map(|(&a, &b)| (b - a).rot90().dot(point - a) > 0.0).collect();
            sides.iter().all(|side| *side == sides[0]).then_some(path.fill)
        }
        Shape::Mesh(mesh) => {
            let is_around = |corners: &&[_]| {
                Rect::from_points(&Vec::from_iter(corners.iter().map(|it: &bevy_egui::egui::epaint::Vertex| it.pos)))
                    .contains(point)
            };
            mesh.vertices
                .chunks(4)
                .find(is_around)
                .filter(|_| mesh.indices.len() * 4 == mesh.vertices.len() * 6)
                .map(|tile| tile[0].color)
        }
        Shape::Vec(shapes) => shapes.iter().rev().find_map(|shape| fill_at(shape, point)),
        _ => None,
    }
}

fn colour_of(text: &TextShape) -> Option<Color32> {
    let own = text.galley.job.sections.first()?.format.color;
    let colour =
        text.override_text_color.unwrap_or(if own == Color32::PLACEHOLDER { text.fallback_color } else { own });
    Some(colour.gamma_multiply(text.opacity_factor))
}

impl Window {
    /// Returns each text in sight that has too little contrast with what is painted under its middle. The text of a
    /// control that cannot be used is meant to be faint.
    pub(super) fn faint_texts(&self) -> Vec<String> {
        let screen = self.harness.ctx.content_rect();
        let nodes = self.harness.root().children_recursive();
        let is_disabled =
            |node: &egui_kittest::Node<'_>| node.accesskit_node().is_disabled() && node.accesskit_node().has_bounds();
        let disabled: Vec<Rect> = nodes.filter(is_disabled).map(|node| node.rect()).collect();
        let shapes = &self.harness.output().shapes;
        // The test's harness paints a panel of its own first, where the window has the canvas's colour.
        let is_backdrop =
            |shape: &Shape| matches!(shape, Shape::Rect(it) if it.rect.expand(10.0).contains_rect(screen));
        let shapes = &shapes[shapes.iter().rposition(|it| is_backdrop(&it.shape)).map_or(0, |last| last + 1)..];
        let mut faint = Vec::new();
        for (index, clipped) in shapes.iter().enumerate() {
            let Shape::Text(text) = &clipped.shape else { continue };
            let middle = text.visual_bounding_rect().center();
            let is_exempt = !clipped.clip_rect.contains(middle) || disabled.iter().any(|rect| rect.contains(middle));
            let Some(colour) = colour_of(text).filter(|_| !is_exempt) else { continue };
            let below = shapes[..index].iter().filter(|it| it.clip_rect.contains(middle));
            let fills = below.filter_map(|it| fill_at(&it.shape, middle));
            let background = fills.fold(Rgba::from(self.frame().theme.canvas), |under, fill| under.blend(fill.into()));
            if contrast(colour, background) < FOR_TEXT {
                faint.push(format!("\"{}\" has the contrast {:.2}", text.galley.text(), contrast(colour, background)));
            }
        }
        faint
    }
}

#[test]
fn the_ratio_is_that_of_the_standard() {
    assert!((contrast(Color32::BLACK, Color32::WHITE) - 21.0).abs() < 0.01);
    assert!((contrast(Color32::from_gray(0x76), Color32::WHITE) - 4.54).abs() < 0.01);
}

#[test]
fn every_colour_of_a_mark_stands_out_from_the_canvas_and_the_panels() {
    let mut faint = Vec::new();
    for name in [ThemeName::Dark, ThemeName::Light] {
        let theme = name.theme();
        let opinions = (0..=20u8).map(|step| theme.belief(f32::from(step) / 20.0));
        let others = [theme.inert, theme.neutral, theme.arc, theme.attention, theme.muted, theme.text];
        for colour in opinions.chain(others).chain(theme.series) {
            for background in [theme.canvas, theme.panel, theme.card] {
                if contrast(colour, background) < FOR_MARKS {
                    faint.push(format!(
                        "{name:?}: {colour:?} on {background:?} has {:.2}",
                        contrast(colour, background)
                    ));
                }
            }
        }
    }
    assert!(faint.is_empty(), "{}", faint.join("\n"));
}

#[test]
fn every_link_of_a_lesson_and_every_text_stands_out_in_both_themes() {
    let mut faint = Vec::new();
    for theme in [ThemeName::Dark, ThemeName::Light] {
        for lesson in builtin::ALL.iter().filter(|scene| scene.category == Category::Lesson) {
            let mut window = Window::open(lesson.name);
            window.get_mut::<Settings>().theme = theme;
            for page in 1..=window.lesson().page_count() {
                window.show_page(page);
                let faults = [window.faint_texts(), window.faint_links()].concat();
                faint.extend(faults.iter().map(|fault| format!("{theme:?}, {}, page {page}: {fault}", lesson.name)));
            }
        }
    }
    assert!(faint.is_empty(), "{}", faint.join("\n"));
}

impl Window {
    /// Returns the links that are drawn with an arrowhead and have too little contrast. In a crowd, the other links
    /// fade on purpose.
    fn faint_links(&self) -> Vec<String> {
        let (frame, geometry) = (self.frame(), self.geometry());
        let mut picture = crate::picture::Picture::default();
        frame.shown_world().draw(&mut picture, geometry);
        let mut faint = Vec::new();
        for shape in &picture.shapes {
            if let crate::picture::Shape::Polygon { points, fill } = shape
                && let Some(arrow) = geometry.arrows.iter().find(|arrow| arrow.to.distance(points[0]) < 0.1)
                && contrast(*fill, frame.theme.canvas) < FOR_MARKS
            {
                faint.push(format!(
                    "the link {:?} has the contrast {:.2}",
                    arrow.link,
                    contrast(*fill, frame.theme.canvas)
                ));
            }
        }
        faint
    }
}

/// The tests of the layout look at the panels and the dialogs in the dark theme.
#[test]
fn every_text_of_the_panels_stands_out_in_the_light_theme() {
    let mut faint = Vec::new();
    for scene in ["hidden-liar", "puzzle-restore", "patrol", "story"] {
        let mut window = Window::open(scene);
        window.run(Command::SwitchTheme);
        window.get_mut::<Settings>().shows_matrix = true;
        window.seek(12);
        let [observer, subject] =
            [0, window.state().network().len() - 1].map(|it| window.state().network().name(it).clone());
        window.act(ViewChange::Select(Selection::Opinion(observer, subject)));
        for command in [
            Command::Toggle(Extra::Details),
            Command::Follow,
            Command::Agree,
            Command::HideTruth,
            Command::Experiments,
            Command::Present,
            Command::WriteLesson,
            Command::EditScript,
            Command::Video,
            Command::Help,
        ] {
            window.run(command);
            window.settle();
            faint.extend(window.faint_texts().iter().map(|fault| format!("{scene}, {command:?}: {fault}")));
            window.run(command);
        }
    }
    assert!(faint.is_empty(), "{}", faint.join("\n"));
}

#[test]
fn the_system_s_wish_or_the_setting_stops_dots_and_glides_and_the_setting_has_the_last_word() {
    let mut window = Window::open("patrol");
    let moves_between_rounds = |window: &mut Window| {
        window.get_mut::<Playback>().speed = 1.0;
        window.act(crate::app::playback::Transport::Play);
        window.run(Command::ZoomIn);
        window.run(Command::Fit);
        let mut moves = [false; 3];
        for _ in 0..12 {
            window.harness.step();
            let frame = window.frame();
            moves[0] |= frame.progress < 1.0;
            moves[1] |= frame.shown_world().glide < 1.0;
            moves[2] |= frame.area != window.get::<CanvasCamera>().to;
        }
        moves
    };
    assert_eq!(moves_between_rounds(&mut window), [true; 3]);
    window.run(Command::LessMotion);
    assert_eq!(moves_between_rounds(&mut window), [false; 3]);
    window.run(Command::LessMotion);
    window.get::<Assistance>().set_wants_less_motion(true);
    assert_eq!(moves_between_rounds(&mut window), [false; 3]);
    window.run(Command::LessMotion);
    assert_eq!(moves_between_rounds(&mut window), [true; 3]);
}
