//! A lesson as one HTML file that needs no other: each page's picture, and its caption.

use std::path::{Path, PathBuf};

use base64::Engine;
use base64::engine::general_purpose::STANDARD as BASE64;

use super::{Size, Written};
use crate::compose::Part;
use crate::error::{Result, ensure};
use crate::files::{self, Output, escape_xml};
use crate::picture::text::{Node, Span, plain, spans};
use crate::picture::{Theme, fonts, to_inline_svg};
use crate::progress::Progress;
use crate::scene::Scene;
use crate::show::{Page, Show, ShowRenderer};
use crate::words::count;

const PICTURE: Size = Size::new(1280, 720);
const STYLE: &str = include_str!("../../assets/handout/style.css");
const PAGING: &str = include_str!("../../assets/handout/paging.js");

/// A handout whose destination is known to be good.
pub struct Handout {
    path: PathBuf,
    output: Output,
    has_answers: bool,
    theme: &'static Theme,
}

impl Handout {
    pub fn plan(path: &Path, has_answers: bool, theme: &'static Theme) -> Result<Self> {
        ensure(matches!(files::extension(path).as_str(), "html" | "htm"), || "A handout is written as .html.")
            .map_err(|error| error.in_file(path))?;
        Ok(Self { path: path.into(), output: Output::create(path)?, has_answers, theme })
    }

    pub async fn render(self, scene: &Scene, progress: &Progress) -> Result<Written> {
        let show = Show::of_script(scene, None, &progress.uncounted()).await?;
        let pages = show.pages();
        let is_kept = |page: &Page| self.has_answers || !page.is_answer;
        let kept = pages.iter().filter(|page| is_kept(page)).count();
        ensure(kept > 0, || "Every page gives an answer, so none would be left.")?;
        progress.expect(kept as u64);

        let mut renderer = ShowRenderer::new(self.theme).without_captions();
        let mut sections = String::new();
        for (index, page) in pages.iter().enumerate().filter(|(_, page)| is_kept(page)) {
            progress.pause().await?;
            let picture = renderer.picture(show.end_of(page), PICTURE.points(), Part::Whole).await;
            let svg = to_inline_svg(&picture, PICTURE.pixels(), PICTURE.scale(), index);
            let has_room_to_answer = pages.get(index + 1).is_some_and(|next| !is_kept(next));
            let room = if has_room_to_answer { "<div class=\"answer\">Your answer</div>\n" } else { "" };
            let caption = to_html(&show.stage_of(page).caption);
            sections += &format!("<section>\n{svg}<p dir=\"auto\">{caption}</p>\n{room}</section>\n");
            progress.advance();
        }
        self.output.fill(document(&scene.title, &sections))?;
        let mut summary = format!("Wrote {}: {}.", self.path.display(), count(kept, "page"));
        if !self.has_answers {
            summary += &format!(" Left out as answers: {}.", count(pages.len() - kept, "page"));
        }
        Ok(Written { summary, warnings: show.notices })
    }
}

/// Escapes a caption or a title, and marks up its formulas.
fn to_html(text: &str) -> String {
    let of_span = |span| match span {
        Span::Prose(prose) => escape_xml(&prose),
        // A formula runs from left to right even in a Hebrew or Arabic sentence.
        Span::Formula(nodes) => format!("<span class=\"formula\" dir=\"ltr\">{}</span>", formula_to_html(&nodes)),
    };
    spans(text).into_iter().map(of_span).collect()
}

fn formula_to_html(nodes: &[Node]) -> String {
    let script = |tag: &str, nodes: &[Node]| format!("<{tag}>{}</{tag}>", formula_to_html(nodes));
    let of_node = |node: &Node| match node {
        Node::Text(text) => escape_xml(text),
        Node::Scripts { below, above } if above.is_empty() => script("sub", below),
        Node::Scripts { below, above } if below.is_empty() => script("sup", above),
        Node::Scripts { below, above } => {
            format!("<span class=\"stacked\">{}{}</span>", script("sub", below), script("sup", above))
        }
    };
    nodes.iter().map(of_node).collect()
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
