//! Colours and type.

use eframe::egui::{
    Color32, Context, CornerRadius, FontData, FontDefinitions, FontFamily, FontId, Stroke, TextStyle, Theme, Visuals,
    vec2,
};

#[derive(Clone, Copy)]
pub struct Palette {
    pub canvas: Color32,
    pub panel: Color32,
    pub raised: Color32,
    pub border: Color32,
    pub text: Color32,
    pub weak: Color32,
    pub accent: Color32,
    /// A fill that white text can be read on.
    pub button: Color32,
    pub track: Color32,
    pub green: Color32,
    pub yellow: Color32,
    /// Yellow that can be read as small text.
    pub amber: Color32,
    pub red: Color32,
    /// BT, BTV and what they make nonexistent.
    pub violet: Color32,
}

pub const fn rgb(hex: u32) -> Color32 {
    Color32::from_rgb((hex >> 16) as u8, (hex >> 8) as u8, hex as u8)
}

const DARK: Palette = Palette {
    canvas: rgb(0x0f1218),
    panel: rgb(0x171b23),
    raised: rgb(0x232936),
    border: rgb(0x2f3644),
    text: rgb(0xe9ecf2),
    weak: rgb(0x9aa4b6),
    accent: rgb(0x5aa2ff),
    button: rgb(0x2e6bdc),
    track: rgb(0x848ea1),
    green: rgb(0x3ed08c),
    yellow: rgb(0xf6c445),
    amber: rgb(0xf6c445),
    red: rgb(0xf6585e),
    violet: rgb(0xc792f8),
};

const LIGHT: Palette = Palette {
    canvas: rgb(0xffffff),
    panel: rgb(0xf3f5f8),
    raised: rgb(0xe3e8ef),
    border: rgb(0xcbd2dd),
    text: rgb(0x171b23),
    weak: rgb(0x535d6e),
    accent: rgb(0x1558c4),
    button: rgb(0x2462d4),
    track: rgb(0x7b8597),
    green: rgb(0x0c8f52),
    yellow: rgb(0xd99a00),
    amber: rgb(0x855400),
    red: rgb(0xd1262e),
    violet: rgb(0x7a2fc6),
};

impl Palette {
    pub fn of_level(&self, level: crate::line::Level) -> Color32 {
        if level == crate::line::Level::Error { self.red } else { self.amber }
    }

    pub fn of(light: bool) -> &'static Self {
        if light { &LIGHT } else { &DARK }
    }
}

pub fn regular(size: f32) -> FontId {
    FontId::proportional(size)
}

pub fn bold(size: f32) -> FontId {
    FontId::new(size, FontFamily::Name("bold".into()))
}

pub fn italic(size: f32) -> FontId {
    FontId::new(size, FontFamily::Name("italic".into()))
}

/// Regular, bold and italic.
pub const FACES: [&[u8]; 3] = [
    include_bytes!("../../assets/fonts/Inter-Regular.otf"),
    include_bytes!("../../assets/fonts/Inter-SemiBold.otf"),
    include_bytes!("../../assets/fonts/Inter-Italic.otf"),
];

pub fn install_fonts(context: &Context) {
    let faces =
        [(regular(0.0).family, "Inter"), (bold(0.0).family, "Inter SemiBold"), (italic(0.0).family, "Inter Italic")];
    let mut fonts = FontDefinitions::default();
    let fallbacks = fonts.families.get(&FontFamily::Proportional).cloned().unwrap_or_default();
    for ((family, name), bytes) in faces.into_iter().zip(FACES) {
        fonts.font_data.insert(name.into(), FontData::from_static(bytes).into());
        fonts.families.insert(family, [name.to_owned()].into_iter().chain(fallbacks.clone()).collect());
    }
    context.set_fonts(fonts);
}

pub fn apply(context: &Context, light: bool) {
    let palette = Palette::of(light);
    context.set_theme(if light { Theme::Light } else { Theme::Dark });
    context.all_styles_mut(|style| {
        style.visuals = visuals(palette, light);
        style.text_styles.extend([
            (TextStyle::Body, regular(14.0)),
            (TextStyle::Button, regular(14.0)),
            (TextStyle::Small, regular(12.0)),
            (TextStyle::Heading, bold(19.0)),
        ]);
        style.spacing.item_spacing = vec2(8.0, 6.0);
        style.spacing.button_padding = vec2(10.0, 5.0);
        style.spacing.tooltip_width = 380.0;
        style.spacing.scroll = eframe::egui::style::ScrollStyle::thin();
        style.interaction.selectable_labels = false;
    });
}

fn visuals(palette: &Palette, light: bool) -> Visuals {
    let mut visuals = if light { Visuals::light() } else { Visuals::dark() };
    let border = Stroke::new(1.0, palette.border);
    (visuals.panel_fill, visuals.window_fill, visuals.window_stroke) = (palette.panel, palette.panel, border);
    (visuals.extreme_bg_color, visuals.weak_text_color) = (palette.canvas, Some(palette.weak));
    (visuals.selection.bg_fill, visuals.selection.stroke.color) = (palette.accent.gamma_multiply(0.3), palette.text);
    let widgets = &mut visuals.widgets;
    widgets.noninteractive.bg_stroke = border;
    for (widget, fill) in [
        (&mut widgets.noninteractive, palette.panel),
        (&mut widgets.inactive, palette.raised),
        (&mut widgets.hovered, palette.border),
        (&mut widgets.active, palette.border),
        (&mut widgets.open, palette.raised),
    ] {
        (widget.bg_fill, widget.weak_bg_fill, widget.fg_stroke.color) = (fill, fill, palette.text);
        widget.corner_radius = CornerRadius::same(5);
    }
    // Tick boxes and radio buttons have no outline to show them.
    widgets.inactive.bg_fill = palette.track.gamma_multiply(0.45);
    visuals
}
