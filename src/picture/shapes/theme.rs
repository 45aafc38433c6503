//! Colours, named by their role. Orange against blue stays distinct with any common kind of colour blindness.

use ecolor::Color32;
use serde::{Deserialize, Serialize};

use crate::protocol::trusts;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum ThemeName {
    #[default]
    Dark,
    Light,
}

impl ThemeName {
    pub fn theme(self) -> &'static Theme {
        match self {
            Self::Dark => &DARK,
            Self::Light => &LIGHT,
        }
    }
}

pub struct Theme {
    pub canvas: Color32,
    pub panel: Color32,
    /// The part of a panel that is lit.
    pub card: Color32,
    pub control: Color32,
    pub control_hovered: Color32,
    pub control_active: Color32,
    pub grid: Color32,
    pub text: Color32,
    pub muted: Color32,
    /// Links that carry no verdict.
    pub inert: Color32,
    /// Agents that no opinion on show is about.
    pub neutral: Color32,
    pub trust: Color32,
    pub undecided: Color32,
    pub distrust: Color32,
    /// Text and lines that point to what is wrong.
    pub attention: Color32,
    pub badge: Color32,
    /// The arc around an agent that is misjudged.
    pub arc: Color32,
    /// Text on agents and cells.
    pub ink: Color32,
    /// For curves that are compared.
    pub series: [Color32; 6],
}

const fn rgb(hex: u32) -> Color32 {
    Color32::from_rgb((hex >> 16) as u8, (hex >> 8) as u8, hex as u8)
}

static DARK: Theme = Theme {
    canvas: rgb(0x11151c),
    panel: rgb(0x1a2029),
    card: rgb(0x212a38),
    control: rgb(0x2a3342),
    control_hovered: rgb(0x384457),
    control_active: rgb(0x224570),
    grid: rgb(0x2b3442),
    text: rgb(0xe9edf3),
    muted: rgb(0xa8b2c2),
    inert: rgb(0x6b778d),
    neutral: rgb(0x8a94a6),
    trust: rgb(0x4da3ff),
    undecided: rgb(0xc9ced6),
    distrust: rgb(0xff7a45),
    attention: rgb(0xffd24d),
    badge: rgb(0xffd24d),
    arc: rgb(0xffd24d),
    ink: rgb(0x10141b),
    series: [rgb(0x4da3ff), rgb(0xff7a45), rgb(0xc39bff), rgb(0x4fd8c8), rgb(0xff9ecb), rgb(0xc9ced6)],
};

static LIGHT: Theme = Theme {
    canvas: rgb(0xffffff),
    panel: rgb(0xf1f3f7),
    card: rgb(0xffffff),
    control: rgb(0xdde2ea),
    control_hovered: rgb(0xcbd3df),
    control_active: rgb(0xb3d4fb),
    grid: rgb(0xd8dde5),
    text: rgb(0x171c25),
    muted: rgb(0x4c5768),
    inert: rgb(0x7f8a9b),
    neutral: rgb(0x828b9b),
    trust: rgb(0x2f88ee),
    undecided: rgb(0x858b96),
    distrust: rgb(0xe65e20),
    attention: rgb(0x855c00),
    badge: rgb(0xffc928),
    arc: rgb(0xad8000),
    ink: rgb(0x10141b),
    series: [rgb(0x1a68c6), rgb(0xe0581a), rgb(0x8048d1), rgb(0x0a8f82), rgb(0xc93f85), rgb(0x556072)],
};

impl Theme {
    /// Orange at 0, grey at ½, blue at 1.
    pub fn belief(&self, opinion: f32) -> Color32 {
        let pole = self.verdict(trusts(opinion));
        self.undecided.lerp_to_gamma(pole, ((opinion - 0.5).abs() * 2.0).min(1.0))
    }

    /// The background of a label on the network. What lies under it shows only faintly.
    pub fn label_patch(&self) -> Color32 {
        self.canvas.gamma_multiply(0.92)
    }

    /// What sets two worlds apart, and the curve of the other one.
    pub fn difference(&self) -> Color32 {
        self.series[3]
    }

    /// Like [`Self::verdict`], with the contrast that text needs.
    pub fn verdict_text(&self, trusted: bool) -> Color32 {
        self.verdict(trusted).lerp_to_gamma(self.text, 0.35)
    }

    pub fn verdict(&self, trusted: bool) -> Color32 {
        if trusted { self.trust } else { self.distrust }
    }
}
