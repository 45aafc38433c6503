//! The program for browsers as one HTML file, and the course in it. `packaging/web/index.html` has the element for that.

use std::ops::Range;
use std::path::Path;

use super::Course;
use crate::error::{Error, Result, ensure};
use crate::files;

const SCENES_START: &str = r#"id="trustscope-scenes">"#;
const SCENES_END: &str = "</script>";

/// The text of `trustscope.html`, or of any page that was made of it.
pub struct PageFile {
    text: String,
    /// Where in the text the course is, or would be.
    scenes: Range<usize>,
}

impl PageFile {
    /// Returns `None` for any other text.
    pub fn recognise(text: String) -> Option<Self> {
        let start = text.find(SCENES_START)? + SCENES_START.len();
        // In a file that is cut short, the scenes reach to its end, and are found damaged as they are read.
        let end = text[start..].find(SCENES_END).map_or(text.len(), |length| start + length);
        Some(Self { text, scenes: start..end })
    }

    /// Takes the text for a program to put scenes in, for which all of it must be there.
    pub fn as_program(text: String) -> Result<Self> {
        let page = Self::recognise(text).filter(|page| page.text.contains(r#"id="trustscope.wasm.gz">"#));
        let page = page.ok_or_else(|| {
            Error::new(
                "This is not the program for browsers, which `scripts/package web` writes to dist/trustscope.html.",
            )
        })?;
        ensure(page.text.trim_end().ends_with("</html>"), || "The program for browsers is cut short. Copy it again.")?;
        Ok(page)
    }

    pub fn read_program(path: &Path) -> Result<Self> {
        Self::as_program(files::read_text(path)?).map_err(|error| error.in_file(path))
    }

    pub fn course(&self) -> Result<Course> {
        let json = self.text[self.scenes.clone()].trim();
        ensure(!json.is_empty(), || "This page holds only the program, and no scene. Open it in a browser.")?;
        Course::parse(json)
    }

    /// Returns the page's text with this course in place of any other.
    pub fn with_course(mut self, course: &Course) -> Result<String> {
        self.text.replace_range(self.scenes, &safe_in_a_script(&course.to_json()?));
        Ok(self.text)
    }
}

/// Escapes what could end the element, and all that is not ASCII, since a course system may name any encoding for the
/// file. JSON has such characters only within its strings.
fn safe_in_a_script(json: &str) -> String {
    let mut safe = String::with_capacity(json.len());
    for character in json.chars() {
        if character.is_ascii() && !"<>&".contains(character) {
            safe.push(character);
            continue;
        }
        for unit in character.encode_utf16(&mut [0; 2]) {
            safe += &format!("\\u{unit:04x}");
        }
    }
    safe
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::{CoursePart, Scene, builtin};
    use crate::testing::page_program;

    fn course_titled(title: &str) -> Course {
        Course::of(&[("a.ron".into(), Scene { title: title.into(), ..builtin::scene("welcome").unwrap() })]).unwrap()
    }

    #[test]
    fn any_text_stays_text_and_comes_back() {
        let program = page_program();
        let title =
            "</script><!--<script>alert(1)</SCRIPT > id=\"trustscope-scenes\"> &amp; \\u003c \u{2028} ś 🙂 {{program}}";
        let page = PageFile::as_program(program.clone()).unwrap().with_course(&course_titled(title)).unwrap();
        let tags = |text: &str| text.chars().filter(|it| "<>&".contains(*it) || !it.is_ascii()).count();
        assert_eq!(tags(&page), tags(&program));
        let course = PageFile::recognise(page).unwrap().course().unwrap();
        assert_eq!(CoursePart::first_of(course.into()).scene().unwrap().title, title);
    }

    #[test]
    fn a_page_serves_as_the_program_for_another() {
        let page = |program: String, title| PageFile::as_program(program).unwrap().with_course(&course_titled(title));
        assert_eq!(page(page(page_program(), "Old").unwrap(), "New"), page(page_program(), "New"));
    }

    #[test]
    fn each_refusal_names_its_cause() {
        let whole = PageFile::as_program(page_program()).unwrap().with_course(&course_titled("A")).unwrap();
        let course_in = |text: &str| PageFile::recognise(text.into()).unwrap().course().err();
        let program_in = |text: &str| PageFile::as_program(text.into()).err();
        for (refusal, cause) in [
            (course_in(&page_program()), "only the program"),
            (course_in(&whole[..whole.find("Scene(").unwrap()]), "damaged"),
            (course_in(&whole.replace(r#""version":1"#, r#""version":2"#)), "a later trustscope"),
            (program_in(&whole[..whole.len() - 20]), "cut short"),
            (program_in(include_str!("../../packaging/web/index.html")), "not the program"),
        ] {
            assert!(refusal.as_ref().is_some_and(|error| error.to_string().contains(cause)), "{cause}: {refusal:?}");
        }
    }
}
