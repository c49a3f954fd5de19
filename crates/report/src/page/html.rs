//! The pieces that all parts of the page use.

use formats::escape_xml as escape;

use crate::plot::colour;

/// An element around some HTML. The `tag` may have attributes.
pub(super) fn element(tag: &str, html: &str) -> String {
    let name = tag.split(' ').next().unwrap_or(tag);
    format!("<{tag}>{html}</{name}>\n")
}

/// The colour at this place: the runs come first, and then the variations.
pub(super) fn swatch(place: usize) -> String {
    format!("<span class=\"swatch\" style=\"background:#{:06x}\"></span>", colour(place))
}

/// A user's name for it, beside that colour. The name's writing direction stays its own.
pub(super) fn named(place: usize, name: &str) -> String {
    format!("<span class=\"name\">{}<bdi>{}</bdi></span>", swatch(place), escape(name))
}
