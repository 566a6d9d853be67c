//! A page of Markdown as the few kinds of block that the manual uses.

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};
use std::mem::take;

#[derive(Clone, Default)]
pub struct Span {
    pub text: String,
    pub is_bold: bool,
    pub is_italic: bool,
    /// Empty unless it is a link.
    pub link: String,
}

pub enum Block {
    Heading(String),
    Paragraph(Vec<Span>),
    /// With its bullet or number.
    Item(String, Vec<Span>),
    /// Of a table.
    Row(Vec<Vec<Span>>),
    Picture {
        name: String,
        description: String,
    },
}

pub fn blocks(page: &str) -> Vec<Block> {
    let (mut blocks, mut spans, mut cells) = (Vec::new(), Vec::<Span>::new(), Vec::new());
    let (mut style, mut number, mut bullet) = (Span::default(), None, None);
    let plain = |spans: Vec<Span>| spans.into_iter().map(|span| span.text).collect();
    for event in Parser::new_ext(page, Options::ENABLE_TABLES) {
        match event {
            Event::Text(text) | Event::Code(text) => spans.push(Span { text: text.into_string(), ..style.clone() }),
            Event::SoftBreak => spans.push(Span { text: " ".into(), ..style.clone() }),
            Event::Start(Tag::Strong | Tag::TableHead) => style.is_bold = true,
            Event::End(TagEnd::Strong) => style.is_bold = false,
            Event::Start(Tag::Emphasis) => style.is_italic = true,
            Event::End(TagEnd::Emphasis) => style.is_italic = false,
            Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) => {
                style.link = dest_url.into_string()
            }
            Event::End(TagEnd::Link) => style.link.clear(),
            Event::End(TagEnd::Image) => {
                blocks.push(Block::Picture { name: take(&mut style.link), description: plain(take(&mut spans)) })
            }
            Event::Start(Tag::List(first)) => number = first,
            Event::Start(Tag::Item) => {
                bullet = Some(number.map_or("•".into(), |number| format!("{number}.")));
                number = number.map(|number| number + 1);
            }
            Event::End(TagEnd::Heading(_)) => blocks.push(Block::Heading(plain(take(&mut spans)))),
            Event::End(TagEnd::TableCell) => cells.push(take(&mut spans)),
            Event::End(TagEnd::TableHead | TagEnd::TableRow) => {
                style.is_bold = false;
                blocks.push(Block::Row(take(&mut cells)));
            }
            Event::Start(Tag::CodeBlock(_)) | Event::End(TagEnd::Paragraph | TagEnd::Item | TagEnd::CodeBlock)
                if !spans.is_empty() =>
            {
                blocks.push(match bullet.take() {
                    Some(bullet) => Block::Item(bullet, take(&mut spans)),
                    None => Block::Paragraph(take(&mut spans)),
                });
            }
            _ => {}
        }
    }
    blocks
}
