//! Whatever a panel draws, as SVG. It is drawn off screen by the very code that draws the window.

use crate::text::Language;
use crate::ui::command::Desk;
use crate::ui::theme::{self, Palette};
use eframe::egui::epaint::{ClippedShape, ColorMode, TextShape};
use eframe::egui::{Color32, Context, FontFamily, Pos2, RawInput, Rect, Shape, Stroke, Ui, Vec2};
use maud::{Markup, html};
use resvg::{tiny_skia, usvg};

/// A plot needs one pass to measure its axes, and another to use that.
const PASSES: usize = 3;
const PIXELS_PER_POINT: f32 = 2.0;
const MOST_PIXELS_ACROSS: f32 = 16_000.0;

/// In the light theme, for paper and slides. `name` keeps its ids apart from other drawings' on the same page.
pub fn draw(name: &str, size: Vec2, language: Language, mut contents: impl FnMut(&mut Ui, &Desk)) -> Markup {
    let (context, screen) = (Context::default(), Rect::from_min_size(Pos2::ZERO, size));
    theme::install_fonts(&context);
    theme::apply(&context, true);
    let desk = Desk::new(language, Palette::of(true), Default::default());
    let mut shapes = Vec::new();
    for _ in 0..PASSES {
        let input = RawInput { screen_rect: Some(screen), ..RawInput::default() };
        let mut output = context.run_ui(input, |ui| contents(ui, &desk));
        shapes = std::mem::take(&mut output.shapes);
        output.drop_without_applying_deltas();
    }
    let groups =
        shapes.chunk_by(|a, b| a.clip_rect == b.clip_rect).map(|group| (group[0].clip_rect.intersect(screen), group));
    html! {
        svg xmlns="http://www.w3.org/2000/svg" viewBox={ "0 0 " (size.x) " " (size.y) } width=(size.x) height=(size.y)
            font-family="Inter, 'Segoe UI', Helvetica, Arial, sans-serif" stroke-linejoin="round" {
            rect width=(size.x) height=(size.y) fill=(paint(desk.palette.canvas)) {}
            @for (index, (clip, group)) in groups.enumerate() {
                clipPath id={ (name) (index) } { rect x=(short(clip.left())) y=(short(clip.top())) width=(short(clip.width())) height=(short(clip.height())) {} }
                g clip-path={ "url(#" (name) (index) ")" } { @for ClippedShape { shape, .. } in group { (element(shape, clip)) } }
            }
        }
    }
}

fn short(number: f32) -> f32 {
    (number * 10.0).round() / 10.0
}

fn paint(colour: Color32) -> String {
    match colour.to_srgba_unmultiplied() {
        [.., 0] => "none".into(),
        [red, green, blue, _] => format!("#{red:02x}{green:02x}{blue:02x}"),
    }
}

/// Opacity goes on its own, since slide programs do not read it from a colour.
fn style(fill: Color32, stroke: Stroke) -> String {
    let part = |name, colour: Color32| match colour.a() {
        0 | 255 => format!("{name}:{};", paint(colour)),
        alpha => format!("{name}:{};{name}-opacity:{:.2};", paint(colour), f32::from(alpha) / 255.0),
    };
    let outline = format!("{}stroke-width:{}", part("stroke", stroke.color), stroke.width);
    part("fill", fill) + if stroke.is_empty() { "" } else { &outline }
}

fn points(points: impl IntoIterator<Item = Pos2>) -> String {
    points.into_iter().map(|at| format!("{},{}", short(at.x), short(at.y))).collect::<Vec<_>>().join(" ")
}

fn element(shape: &Shape, clip: Rect) -> Markup {
    match shape {
        _ if !shape.visual_bounding_rect().intersects(clip) => html! {},
        Shape::Vec(shapes) => html! { @for shape in shapes { (element(shape, clip)) } },
        Shape::Circle(circle) => {
            html! { circle cx=(short(circle.center.x)) cy=(short(circle.center.y)) r=(circle.radius) style=(style(circle.fill, circle.stroke)) {} }
        }
        Shape::LineSegment { points: ends, stroke } => {
            html! { polyline points=(points(*ends)) style=(style(Color32::TRANSPARENT, *stroke)) {} }
        }
        Shape::Path(path) => {
            let colour = if let ColorMode::Solid(colour) = path.stroke.color { colour } else { Color32::TRANSPARENT };
            let (points, style) =
                (points(path.points.iter().copied()), style(path.fill, Stroke::new(path.stroke.width, colour)));
            html! { @if path.closed { polygon points=(points) style=(style) {} } @else { polyline points=(points) style=(style) {} } }
        }
        Shape::Rect(rect) => html! {
            rect x=(short(rect.rect.left())) y=(short(rect.rect.top())) width=(short(rect.rect.width())) height=(short(rect.rect.height()))
                rx=(rect.corner_radius.nw) style=(style(rect.fill, rect.stroke)) {}
        },
        Shape::Text(text_shape) => text(text_shape),
        // The schematic and the graph draw nothing else.
        _ => html! {},
    }
}

/// Each row keeps its width, so that a reader without the typeface sees no label run into another.
fn text(shape: &TextShape) -> Markup {
    let Some(format) = shape.galley.job.sections.first().map(|section| &section.format) else { return html! {} };
    let set_colour = Some(format.color).filter(|&colour| colour != Color32::PLACEHOLDER);
    let colour =
        shape.override_text_color.or(set_colour).unwrap_or(shape.fallback_color).gamma_multiply(shape.opacity_factor);
    let is_bold = format.font_id.family != FontFamily::Proportional;
    html! {
        @for row in &shape.galley.rows {
            @if let (Some(first), Some(last)) = (row.glyphs.first(), row.glyphs.last()) {
                @let at = shape.pos + row.pos.to_vec2() + first.pos.to_vec2();
                text x=(short(at.x)) y=(short(at.y)) font-size=(format.font_id.size) font-weight=[is_bold.then_some(600)]
                    textLength=(short(last.pos.x + last.advance_width - first.pos.x)) lengthAdjust="spacingAndGlyphs" style=(style(colour, Stroke::NONE)) { (row.text()) }
            }
        }
    }
}

pub fn to_png(svg: &str) -> Option<Vec<u8>> {
    let mut faces = usvg::fontdb::Database::new();
    theme::FACES.iter().for_each(|face| faces.load_font_data(face.to_vec()));
    let font = usvg::FontdbResolver::new(|| faces);
    let resolvers = usvg::Resolvers { font: &font, ..usvg::Resolvers::default() };
    let tree = usvg::Tree::from_str(svg, &usvg::Options::default(), &resolvers).ok()?;
    let scale = PIXELS_PER_POINT.min(MOST_PIXELS_ACROSS / tree.size().width());
    let size = tree.size().to_int_size().scale_by(scale)?;
    let mut pixels = tiny_skia::Pixmap::new(size.width(), size.height())?;
    resvg::render(&tree, tiny_skia::Transform::from_scale(scale, scale), &mut pixels.as_mut());
    pixels.encode_png().ok()
}
