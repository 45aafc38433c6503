use std::fs;
use std::path::Path;

use super::*;
use crate::app::open_and_save::{AbandonedWork, Loss, PathChosen, Purpose};
use crate::app::record::Export;
use crate::app::record::exports::VideoChoices;
use crate::picture::ThemeName;
use crate::scene::{Step, builtin};

pub fn folders(home: &Path) -> Option<Folders> {
    Some(Folders { settings: home.join("settings"), recovery: home.join("recovery") })
}

fn at_home(home: &Path) -> Window {
    Window::with(LoadedScene::builtin("hidden-liar").unwrap().into(), folders(home))
}

#[derive(Debug)]
struct Dropped(std::path::PathBuf);

impl bevy_egui::egui::DroppedFile for Dropped {
    fn path(&self) -> &Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        fs::read(&self.0).map_err(|error| error.to_string())
    }
}

impl Window {
    fn drop_file(&mut self, path: &Path, contents: &str) {
        fs::write(path, contents).unwrap();
        self.drop_files(&[path]);
    }

    pub(super) fn drop_files(&mut self, paths: &[&Path]) {
        for &path in paths {
            self.harness.input_mut().dropped_files.push(Arc::new(Dropped(path.into())));
        }
        self.settle();
    }
}

#[test]
fn unsaved_changes_are_marked_asked_about_and_saved() {
    let home = tempfile::tempdir().unwrap();
    let mut window = at_home(home.path());
    window.expose_the_liar();
    assert!(window.title().starts_with('*'));
    window.control(Key::N);
    window.click("Cancel");
    let edited = window.scene();
    window.control(Key::N);
    window.click("Save");
    window.fill("Path", &home.path().join("missing/mine").to_string_lossy());
    assert!(window.says("does not exist") && window.scene() == edited);
    window.fill("Path", &home.path().join("mine").to_string_lossy());
    assert_eq!(
        (&*window.scene().title, Scene { bookmark: None, ..Scene::read(&home.path().join("mine.ron")).unwrap() }),
        ("Untitled", Scene::clone(&edited))
    );
    window.key(Key::F8);
    window.control(Key::Plus);
    drop(window);

    let mut window = at_home(home.path());
    assert_eq!(
        (window.get::<Settings>().theme, window.get::<Settings>().scale, window.get::<AbandonedWork>().len()),
        (ThemeName::Light, 1.25, 0)
    );
    window.control(Key::Num0);
    for label in ["File", "Open recent", "mine.ron"] {
        window.click(label);
    }
    assert_eq!(window.scene(), edited);
}

#[test]
fn settings_of_the_first_release_are_read_and_damaged_ones_are_no_obstacle() {
    let home = tempfile::tempdir().unwrap();
    fs::create_dir(home.path().join("settings")).unwrap();
    let first = "(theme: Light, window: (1000, 700), scale: 1.5, recent: [\"/a.ron\"], was_offered_lesson: true)";
    for (text, scale, offers_lesson) in
        [(first, 1.5, false), ("(theme: Li", 1.0, true), ("(scale: NaN, window: (0, 0))", 1.0, true)]
    {
        fs::write(home.path().join("settings/settings.ron"), text).unwrap();
        let window = at_home(home.path());
        assert_eq!((window.get::<Settings>().scale, window.says("Start lesson 1")), (scale, offers_lesson));
    }
}

#[test]
fn work_is_offered_for_recovery_only_once_its_program_has_gone() {
    let home = tempfile::tempdir().unwrap();
    let files = || {
        fs::read_dir(home.path().join("recovery"))
            .into_iter()
            .flatten()
            .flatten()
            .filter(|it| it.path().extension() == Some("ron".as_ref()))
            .count()
    };
    let mut first = at_home(home.path());
    first.seek(30);
    first.expose_the_liar();
    first.until(|_| files() == 1);
    assert!(!at_home(home.path()).says("unsaved work"));
    let edited = first.scene();
    drop(first);

    let mut second = at_home(home.path());
    assert!(second.says(&format!("unsaved work on “{}” from", second.scene().title)));
    second.click("Recover");
    assert!(second.scene() == edited && second.document().is_modified());
    assert_eq!(second.round(), 30);
    second.control(Key::Q);
    second.click("Discard");
    assert!(second.has_quit());
    drop(second);
    assert_eq!(files(), 0);
}

#[test]
fn a_file_changed_in_an_editor_reloads_unless_that_would_lose_changes() {
    let home = tempfile::tempdir().unwrap();
    let path = home.path().join("scene.ron");
    let titled = |title: &str| Scene { title: title.into(), ..builtin::scene("hidden-liar").unwrap() };
    titled("a").write(&path).unwrap();
    let mut window = Window::open(path.to_str().unwrap());
    titled("bb").write(&path).unwrap();
    window.until(|it| it.scene().title == "bb");
    crate::files::write_file(&path, "Scene(\nagents: oops)").unwrap();
    window.until(|it| it.says("scene.ron, line 2"));
    // The file is polled in real time, so a slow machine has shown only a few frames since the reload.
    window.harness.run_steps(200);
    window.click("Dismiss");
    window.expose_the_liar();
    assert_eq!(window.edits().len(), 1);
    titled("ccc").write(&path).unwrap();
    window.until(|it| it.says("you have changes here too"));
    assert_eq!((&*window.scene().title, window.edits().len()), ("bb", 1));
    window.click("Reload");
    assert_eq!((&*window.scene().title, window.edits().len()), ("ccc", 0));
}

#[test]
fn dropped_files_are_previewed_replayed_or_refused() {
    let home = tempfile::tempdir().unwrap();
    let mut window = Window::open("welcome");
    window.drop_file(&home.path().join("bad.ron"), "Scene(agents: [],\ncolour: 3)");
    assert!(window.says("bad.ron, line 2") && window.scene().title == "Welcome");
    window.drop_file(&home.path().join("lab.csv"), "a,b\nb,a\nb,c\n");
    assert!(window.says("Assumption 1 fails") && window.scene().title == "Welcome");
    window.click("Keep only the largest part");
    assert!(window.says("Assumption 1 holds"));
    window.click("Import");
    assert_eq!(window.scene().setup.start.len(), 2);
    window.drop_file(&home.path().join("data.csv"), "round,observer,sender,alpha\n0,b,a,0.1\n4,b,a,0.2\n");
    window.key(Key::End);
    assert!(window.says("end at round 4") && window.says("1 of 4 opinions wrong"));
}

#[test]
fn what_is_done_is_recorded_captioned_and_exported() {
    let home = tempfile::tempdir().unwrap();
    let mut window = Window::open("hidden-liar");
    window.click("Record…");
    window.click("Start recording");
    window.expose_the_liar();
    window.fill("Caption", "Exposd");
    window.click("Stop");
    window.click("Edit the script");
    window.click("Exposd 0:");
    window.write("Caption", "Exposed");
    window.click("Export…");
    let script = window.scene().script.clone();
    assert!(script.iter().any(|step| step.edits().len() == 1) && script.contains(&Step::Caption("Exposed".into())));
    window.click("GIF");
    window.fill("Width", "160");
    window.fill("Height", "90");
    window.click("Export video…");
    window.fill("Path", &home.path().join("take.gif").to_string_lossy());
    assert!(fs::read(home.path().join("take.gif")).unwrap().starts_with(b"GIF89a"));
    assert!(fs::read_to_string(home.path().join("take.srt")).unwrap().contains("Exposed"));

    let old = fs::read(home.path().join("take.gif")).unwrap();
    window.click("4K");
    let choices = VideoChoices {
        format: crate::video::Format::Gif,
        size: crate::video::Size::new(3840, 2160),
        fps: 50,
        theme: ThemeName::Dark,
        skips_script: false,
        stretch: crate::video::Stretch::WHOLE,
    };
    let path = home.path().join("take.gif");
    let accepted = vec![Loss::ExistingFile(path.clone())];
    window.act(PathChosen { purpose: Purpose::Export(Export::Video(choices)), path, accepted });
    window.harness.run_steps(3);
    window.click("Cancel");
    assert!(window.says("cancelled") && fs::read(home.path().join("take.gif")).unwrap() == old);
    assert_eq!(fs::read_dir(home.path()).unwrap().count(), 3);
}

#[test]
fn pictures_and_data_are_exported_from_the_menu() {
    let home = tempfile::tempdir().unwrap();
    let mut window = Window::open("welcome");
    window.key(Key::ArrowRight);
    for (menu, item, file, start) in [
        ("Picture", "Matrix as SVG…", "m.svg", "<svg"),
        ("Data", "This round's network as DOT…", "n.dot", "digraph"),
        ("Data", "Opinions up to this round…", "o.csv", "round,observer,subject,opinion\n0,A,A,1.0"),
        ("Data", "Metrics up to this round…", "e.csv", "round,mse"),
    ] {
        for label in ["File", "Export ⏵", menu, item] {
            window.click(label);
        }
        window.fill("Path", &home.path().join(file).to_string_lossy());
        assert!(fs::read_to_string(home.path().join(file)).unwrap().starts_with(start), "{file}");
    }
}

#[test]
fn a_picture_of_a_question_does_not_hold_its_answer() {
    let home = tempfile::tempdir().unwrap();
    let mut window = Window::open("lesson-4");
    for label in ["File", "Export ⏵", "Picture", "Network as SVG…"] {
        window.click(label);
    }
    let path = home.path().join("question.svg");
    window.fill("Path", &path.to_string_lossy());
    let svg = fs::read_to_string(path).unwrap();
    assert!(svg.contains(">m1<") && !svg.contains("No honest agent hears"));
}

#[test]
fn work_that_could_not_be_kept_is_kept_once_that_is_possible() {
    let home = tempfile::tempdir().unwrap();
    let folder = home.path().join("recovery");
    fs::write(&folder, "a file in the folder's way").unwrap();
    let mut window = at_home(home.path());
    window.expose_the_liar();
    window.until(|it| it.says("cannot be kept safe from a crash"));
    fs::remove_file(&folder).unwrap();
    drop(window);
    assert!(at_home(home.path()).says("There is unsaved work"));
}

#[test]
fn a_save_dialog_closes_with_its_scene() {
    let home = tempfile::tempdir().unwrap();
    let mut window = Window::open("welcome");
    window.control(Key::S);
    assert!(window.has_dialog());
    window.drop_file(&home.path().join("other.ron"), "Scene(title: \"Other\", agents: [(name: \"a\")])");
    assert!(window.scene().title == "Other" && !window.has_dialog());
}

#[test]
fn a_pasted_table_is_asked_about_and_its_columns_can_be_changed() {
    let mut window = Window::open("welcome");
    window.send(Event::Paste("boss\tworker\nAnn\tBo\nBo\tCy\n".into()));
    window.settle();
    window.key(Key::Enter);
    assert!(window.says("may be a header") && window.scene().title == "Welcome");
    window.click("Take it for a header");
    assert!(window.says("3 agents") && !window.says("may be a header"));
    window.click("Column 2");
    window.click("Sender");
    window.click("Import");
    let links: Vec<_> = window.scene().setup.start.named_links().map(|(from, to)| format!("{from}>{to}")).collect();
    assert!(links.len() == 2 && links.contains(&"Bo>Ann".into()), "{links:?}");
}

#[test]
fn the_dialog_lists_what_is_unused_and_an_answer_can_be_taken_back() {
    let mut window = Window::open("welcome");
    window.send(Event::Paste("# undirected\nfrom,to,note\nAnn,Bo|Cy,x\nBo,Di,y\n".into()));
    window.settle();
    window.click("Split the cells");
    assert!(window.says("Left unused: the column \"note\".") && window.says("4 agents (0 liars) and 6 links"));
    window.click("Every edge goes both ways");
    assert!(window.says("4 agents (0 liars) and 3 links") && window.says("the line \"undirected\""));
    window.click("Split the cells at \"|\"");
    window.click("Keep this reading");
    assert!(window.says("looks like a list of agents") && window.says("4 agents (0 liars) and 2 links"));
    window.click("Ask again");
    assert!(window.says("Split the cells") && !window.says("4 agents (0 liars)"));
}

#[test]
fn a_file_dialog_opens_in_the_folder_that_was_last_chosen() {
    let (mut window, folder) = (Window::open("hidden-liar"), tempfile::tempdir().unwrap());
    let purpose =
        Purpose::Export(Export::Picture(crate::app::record::Pictured::Frame(crate::compose::Part::Plot), None, ".svg"));
    window.act(PathChosen { purpose, path: folder.path().join("plot.svg"), accepted: Vec::new() });
    window.settle();
    window.control(Key::S);
    assert!(window.draws(&folder.path().join("the-hidden-liar").to_string_lossy()));
}

#[test]
fn a_table_of_edges_and_one_of_nodes_are_read_together_however_they_are_dropped() {
    let folder = tempfile::tempdir().unwrap();
    let edges = (folder.path().join("who.csv"), "from,to\n1,2\n2,1\n");
    let nodes = (folder.path().join("people.csv"), "id,label\n1,Ann\n2,Bo\n");
    for (first, second) in [(&edges, &nodes), (&nodes, &edges)] {
        for is_together in [true, false] {
            let mut window = Window::open("welcome");
            if is_together {
                fs::write(&first.0, first.1).unwrap();
                window.harness.input_mut().dropped_files.push(Arc::new(Dropped(first.0.clone())));
            } else {
                window.drop_file(&first.0, first.1);
                assert!(!window.says("--nodes"));
            }
            window.drop_file(&second.0, second.1);
            window.click("Import");
            assert!(window.state().network().find("Ann").is_some(), "{first:?}, {is_together}");
        }
    }
}

#[test]
fn dropped_files_that_are_not_opened_are_named() {
    let folder = tempfile::tempdir().unwrap();
    let mut window = Window::open("welcome");
    let scene = folder.path().join("first.ron");
    builtin::scene("hidden-liar").unwrap().write(&scene).unwrap();
    window.harness.input_mut().dropped_files.push(Arc::new(Dropped(scene)));
    window.drop_file(&folder.path().join("second.csv"), "from,to\na,b\n");
    assert!(window.title().contains("first.ron") && window.says("Only first.ron was opened, and not second.csv"));
}
