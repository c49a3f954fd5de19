//! Panels on one sheet in `docs/figures`.

use anyhow::Result;

use crate::tools;

/// The width of one panel.
pub(super) const WIDTH: usize = 480;

/// Writes SVG panels of one size side by side, `columns` to a row.
pub(super) fn save(name: &str, panels: &[String], columns: usize) -> Result<()> {
    let height_of =
        |panel: &String| panel.split_once("height=\"")?.1.split_once('"')?.0.parse::<usize>().ok();
    let height = panels.iter().filter_map(height_of).max().unwrap_or_default();
    let placed = panels.iter().enumerate().map(|(place, panel)| {
        panel.replacen(
            "<svg ",
            &format!(
                "<svg x=\"{}\" y=\"{}\" ",
                WIDTH * (place % columns),
                height * (place / columns)
            ),
            1,
        )
    });
    let (width, height) = (WIDTH * columns, height * panels.len().div_ceil(columns));
    let svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\">\n\
         <rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n{}</svg>\n",
        placed.collect::<String>()
    );
    let folder = tools::root().join("docs/figures");
    std::fs::create_dir_all(&folder)?;
    Ok(std::fs::write(folder.join(name).with_extension("svg"), svg)?)
}
