//! What the window does only in a browser: its address, and the embedded view.

use super::links::SITE;
use super::*;
use crate::app::canvas::DrawnCanvas;
use crate::app::open_and_save::{OpenAddress, OwnPage};
use crate::scene::builtin::{self, Category};
use crate::scene::{LinkedScene, SceneLink};

impl Window {
    pub(super) fn address(&self) -> String {
        self.get::<OwnPage>().address.clone().unwrap()
    }

    fn go_to(&mut self, fragment: &str) {
        self.act(OpenAddress(format!("{SITE}{fragment}")));
        self.settle();
    }

    fn called_by(fragment: &str) -> Self {
        let mut window = Self::open("welcome");
        window.go_to(fragment);
        window
    }

    fn fragment(&self) -> String {
        self.address().strip_prefix(SITE).unwrap().into()
    }
}

/// Returns the field `data` for a copy of a built-in scene.
fn packed(name: &str) -> String {
    field_for(builtin::scene(name).unwrap())
}

fn field_for(scene: Scene) -> String {
    let link = SceneLink { scene: LinkedScene::Packed(Box::new(scene)), bookmark: None };
    SceneLink::fields_of(&link.address(SITE).unwrap().unwrap())
}

#[test]
fn an_embedded_lesson_and_a_teachers_own_reload_to_their_page() {
    for fragment in ["#embed&scene=lesson-4".to_owned(), format!("#{}", packed("lesson-4"))] {
        let mut window = Window::called_by(&fragment);
        window.turn_page();
        window.turn_page();
        let reloaded = Window::called_by(&window.fragment());
        assert_eq!(reloaded.page(), 3);
        assert_eq!(reloaded.get::<Workspace>().is_embedded, fragment.contains("embed"));
    }
}

#[test]
fn the_address_keeps_no_link_to_a_scene_that_is_not_open() {
    let hidden_liar = format!("#round=2&{}", packed("hidden-liar"));
    let mut window = Window::called_by(&hidden_liar);
    assert_eq!(window.fragment(), hidden_liar);
    window.expose_the_liar();
    window.go_to(&format!("#{}", packed("broken-ring")));
    window.click("Cancel");
    assert_eq!(window.fragment(), hidden_liar);

    window.go_to("#scene=broken-ring&round=5");
    window.click("Discard");
    assert_eq!(window.fragment(), "#scene=broken-ring&round=5");
    window.go_to(&hidden_liar);
    window.control(Key::N);
    assert_eq!(window.fragment(), "");
    assert_eq!(Window::called_by("").fragment(), "");
}

#[test]
fn the_address_never_gives_one_lesson_the_page_of_another() {
    let own = Scene { title: "My own".into(), next: "lesson-5".into(), ..builtin::scene("lesson-4").unwrap() };
    let own = format!("#embed&{}", field_for(own));
    for (fragment, expected) in [("#embed&scene=lesson-4", "scene=lesson-4&page=9"), (&own, "scene=lesson-5&page=1")] {
        let mut window = Window::called_by(fragment);
        window.show_page(9);
        window.drag(window.rim("m1"), window.centre("B"));
        window.run(Command::NextScene);
        window.settle();
        assert_eq!(window.fragment(), "#embed&scene=lesson-5&page=1");
        window.click("Bring back");
        assert_eq!((window.page(), window.fragment()), (9, format!("#embed&{expected}")));
    }
}

#[test]
fn a_lesson_whose_pages_are_changed_loses_its_address() {
    let mut window = Window::called_by("#scene=lesson-4");
    window.run(Command::WriteLesson);
    window.settle();
    window.add_page("One more page");
    assert_eq!(window.fragment(), "");
}

#[test]
fn an_embedded_lesson_has_the_charts_of_the_full_page_and_every_panel_that_it_speaks_of() {
    let mut pages_with_the_panel = 0;
    let mut lacking = Vec::new();
    for lesson in builtin::ALL.iter().filter(|scene| scene.category == Category::Lesson) {
        let mut window = Window::called_by(&format!("#embed&scene={}", lesson.name));
        for page in 1..=window.lesson().page_count() {
            window.show_page(page);
            // These are the heights that docs/teaching.md asks for.
            let narrow = [390.0, 460.0, 800.0].map(|width| vec2(width, 700.0));
            for size in narrow.into_iter().chain([520.0, 700.0, 1100.0, 800.0].map(|width| vec2(width, 520.0))) {
                window.resize(size);
                if window.get::<DrawnCanvas>().leaves_out_a_chart() {
                    lacking.push(format!("{}, page {page}, at {size}", lesson.name));
                }
            }
            let caption = window.lesson().caption().to_owned();
            assert!(!caption.contains("menu"), "an embedded view has none: {caption}");
            if caption.contains("panel") {
                pages_with_the_panel += 1;
                window.click("Side panel");
                assert!(window.says("Build"), "{caption}");
                window.click("Side panel");
            }
        }
    }
    assert_eq!((pages_with_the_panel, lacking), (4, Vec::new()));
}

#[test]
fn where_no_tab_can_be_opened_the_full_page_comes_to_the_frame() {
    let mut window = Window::called_by("#embed&scene=lesson-4&page=2");
    assert!(!window.says("File"));
    window.click("Full page");
    assert!(window.says("File") && !window.says("Full page") && window.page() == 2);
}
