//! A lesson as one HTML file that needs no other: each page's picture, and its caption.

mod html;
mod questions;

use std::path::{Path, PathBuf};

use base64::Engine;
use base64::engine::general_purpose::STANDARD as BASE64;
use emath::{Pos2, Rect, Vec2};

use super::{Size, Written};
use crate::compose::Part;
use crate::error::{Result, ensure};
use crate::files::{self, Output, escape_xml};
use crate::picture::text::plain;
use crate::picture::{Picture, QrCode, TextAlternative, Theme, fonts, to_inline_svg};
use crate::progress::Progress;
use crate::scene::{Bookmark, LinkedScene, Scene, SceneLink};
use crate::show::{Page, Show, ShowRenderer};
use crate::words::count;
use html::to_html;

const PICTURE: Size = Size::new(1280, 720);
const STYLE: &str = include_str!("../../../assets/handout/style.css");
const PAGING: &str = include_str!("../../../assets/handout/paging.js");

/// What a handout holds, beside its pictures and captions.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum HandoutKind {
    /// It leaves out the pages that give an answer.
    Questions,
    WithAnswers,
    /// It has the answers, and the lecturer's notes too.
    WithNotes,
}

/// A handout whose destination is known to be good.
pub struct Handout {
    path: PathBuf,
    output: Output,
    kind: HandoutKind,
    /// With a site, each page has a QR code that opens it there.
    site: Option<String>,
    theme: &'static Theme,
}

impl Handout {
    pub fn plan(path: &Path, kind: HandoutKind, site: Option<String>, theme: &'static Theme) -> Result<Self> {
        ensure(matches!(files::extension(path).as_str(), "html" | "htm"), || "A handout is written as .html.")
            .map_err(|error| error.in_file(path))?;
        Ok(Self { path: path.into(), output: Output::create(path)?, kind, site, theme })
    }

    pub async fn render(self, scene: &Scene, progress: &Progress) -> Result<Written> {
        let show = Show::of_script(&scene.clone().without_voice(), None, &progress.uncounted()).await?;
        show.check_attachments()?;
        let pages = show.pages();
        let has_answers = self.kind != HandoutKind::Questions;
        let is_kept = |page: &Page| has_answers || !page.is_answer;
        let kept = pages.iter().filter(|page| is_kept(page)).count();
        ensure(kept > 0, || "Every page gives an answer, so none would be left.")?;
        progress.expect(kept as u64);

        let mut renderer = ShowRenderer::new(self.theme).without_captions();
        let mut sections = String::new();
        let mut warnings = show.notices.clone();
        let mut lacks_a_code = false;
        let linked = show
            .builtin_name()
            .map_or_else(|| LinkedScene::Packed(scene.clone().into()), |name| LinkedScene::Builtin(name.into()));
        for (index, page) in pages.iter().enumerate().filter(|(_, page)| is_kept(page)) {
            progress.pause().await?;
            let frame = renderer.frame(show.end_of(page), Part::Whole).await;
            let picture = frame.picture(PICTURE.points(), Part::Whole);
            let svg =
                to_inline_svg(&picture, &frame.description(Part::Whole), PICTURE.pixels(), PICTURE.scale(), index);
            let stage = show.stage_of(page);
            let mut parts = vec![format!("<p dir=\"auto\">{}</p>\n", to_html(&stage.caption))];
            match &stage.question {
                Some(question) if question.is_open() => parts.push(questions::boxes(&question.prediction, stage)),
                Some(question) if has_answers => parts.push(questions::key(&question.prediction)),
                _ if pages.get(index + 1).is_some_and(|next| !is_kept(next)) => {
                    parts.push("<div class=\"answer\">Your answer</div>\n".into())
                }
                _ => {}
            }
            let notes = show.notes_of(page);
            if self.kind == HandoutKind::WithNotes && !notes.is_empty() {
                parts.push(format!("<aside dir=\"auto\">{}</aside>\n", to_html(&notes)));
            }
            if let Some(site) = self.site.as_ref().filter(|_| !lacks_a_code) {
                let code = code_for(site, &linked, index + 1, pages.len() + index)?;
                lacks_a_code = code.is_none();
                parts.splice(..0, code);
            }
            sections += &format!("<section>\n{svg}{}</section>\n", parts.concat());
            progress.advance();
        }
        self.output.fill(document(&scene.title, &sections))?;
        let mut summary = format!("Wrote {}: {}.", self.path.display(), count(kept, "page"));
        if !has_answers {
            summary += &format!(" Left out as answers: {}.", count(pages.len() - kept, "page"));
        }
        if lacks_a_code {
            warnings.push("The lesson's link is too long for a QR code. Hand out the scene's file instead.".into());
        }
        Ok(Written { summary, warnings })
    }
}

/// Returns a page's link as a QR code, or none if it is too long. `number` sets it apart from the other pictures.
fn code_for(site: &str, scene: &LinkedScene, page: usize, number: usize) -> Result<Option<String>> {
    const SIDE: u32 = 114;
    let link = SceneLink { scene: scene.clone(), bookmark: Some(Bookmark::at_page(page)) };
    let Some(address) = link.address(site)? else { return Ok(None) };
    let Some(code) = QrCode::of(&address) else { return Ok(None) };
    let mut picture = Picture::default();
    code.draw(&mut picture, Rect::from_min_size(Pos2::ZERO, Vec2::splat(SIDE as f32)));
    let svg = to_inline_svg(&picture, &TextAlternative::in_brief("QR code"), [SIDE; 2], 1.0, number);
    Ok(Some(format!("<a class=\"code\" href=\"{}\" aria-label=\"Open this page\">{svg}</a>\n", escape_xml(&address))))
}

fn document(title: &str, sections: &str) -> String {
    let title = if title.trim().is_empty() { "Lesson" } else { title };
    let heading = to_html(title);
    let title = escape_xml(&plain(title));
    // The font is embedded, because the text in the pictures is placed by its metrics.
    let face = |weight: u32, font: &[u8]| {
        let data = BASE64.encode(font);
        format!("@font-face {{ font-family: Inter; font-weight: {weight}; src: url(data:font/otf;base64,{data}); }}\n")
    };
    let faces = face(400, fonts::REGULAR) + &face(600, fonts::BOLD);
    format!(
        "<!DOCTYPE html>\n<html>\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<title>{title}</title>\n\
         <style>\n{STYLE}/* Inter, under the SIL Open Font License. */\n{faces}</style>\n</head>\n<body>\n\
         <h1 dir=\"auto\">{heading}</h1>\n<main>\n{sections}</main>\n\
         <nav hidden><button id=\"previous\">← Previous</button><span id=\"place\"></span><button id=\"next\">Next →</button></nav>\n\
         <script>\n{PAGING}</script>\n</body>\n</html>\n"
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn formulas_are_marked_up_and_users_text_is_still_escaped() {
        let formula = |html: &str| format!("<span class=\"formula\" dir=\"ltr\">{html}</span>");
        assert_eq!(to_html("<b> costs $5 & $10"), "&lt;b&gt; costs $5 &amp; $10");
        assert_eq!(to_html(r"$x^2<o_{\text{<i>}}$"), formula("x<sup>2</sup> &lt; o<sub>&lt;i&gt;</sub>"));
        assert_eq!(to_html(r"$\beta_i^t$"), formula("β<span class=\"stacked\"><sub>i</sub><sup>t</sup></span>"));
        let page = document("$T_{max}$ <", "");
        assert!(page.contains("<title>T_max &lt;</title>"));
        assert!(page.contains(&format!("{} &lt;</h1>", formula("T<sub>max</sub>"))));
    }
}
