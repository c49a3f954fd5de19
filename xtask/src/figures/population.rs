//! The paper's plots of three-gluon configurations.

use std::sync::Arc;

use antenna::{Emission, FiniteTerms, Kind};
use anyhow::Result;
use kinematics::Event;
use matching::{HardEvents, HiggsDecay, Scheme, Term};
use observables::Histogram;
use plotters::prelude::*;
use rand::{RngExt, SeedableRng};
use report::{Axis, Curve, Plot, Point, Style};
use shower::{Scale, Settings, Shower};

use super::paper::FINITE_TERMS;
use super::sheet::{WIDTH, save};

const MASS: f64 = 120.0;
const EVENTS: u32 = 5_000_000;
const CELLS: usize = 25;
/// The density from which the panels are white, as in the paper.
const WHITE_OUT: f64 = 2.0;

/// Visits the y₁₂, y₂₃, y₃₁ and the weight of the first branchings, and of the three-gluon term.
fn three_gluons(
    c00: f64,
    tree: usize,
    scale: Scale,
    mut visit: impl FnMut([f64; 3], f64),
) -> Result<()> {
    let mut settings = Settings::default();
    (settings.max_branchings, settings.radiation.scale) = (Some(1), scale);
    settings.radiation.antennae = settings
        .radiation
        .antennae
        .with(Emission::new(Kind::GluonGluon, FiniteTerms::constant(c00))?);
    let (mut rng, mut scheme) =
        (rand_chacha::ChaCha8Rng::seed_from_u64(1), Scheme::new(Term::up_to(tree, false)));
    scheme.factor = 0.5;
    let hard = HardEvents::new(Arc::new(HiggsDecay::new(MASS, 0)?), &settings, &scheme, &mut rng)?;
    let (mut shower, mut event) = (Shower::new(settings)?, Event::default());
    for _ in 0..EVENTS {
        if hard.generate(rng.random(), &mut event, &mut rng) == Term::Born {
            shower.evolve(&mut event, hard.start(Term::Born), &mut rng)?;
        }
        if let [_, _, _, a, b, c] = event.particles[..] {
            visit(
                [a, b, c].map(|gluon| 1.0 - 2.0 * gluon.momentum.e / MASS),
                event.weight / f64::from(EVENTS),
            );
        }
    }
    Ok(())
}

pub(super) fn first_branching() -> Result<()> {
    let mut curves = Vec::new();
    for (name, c00) in FINITE_TERMS {
        let (mut histogram, mut largest) = (Histogram::new(0.0, 90.0, 45)?, 0.0_f64);
        three_gluons(c00, 0, Scale::Evolution, |[a, b, c], weight| {
            let scale = 2.0 * MASS * (a * b).min(b * c).min(c * a).sqrt();
            largest = largest.max(scale);
            histogram.fill(scale, weight);
        })?;
        let point = |(edges, bin): (&[f64], &observables::Bin)| Point {
            edges: [edges[0], edges[1]],
            value: bin.sumw() / 2.0,
            errors: [bin.sumw2().sqrt() / 2.0; 2],
        };
        let points: Vec<Point> =
            histogram.edges().windows(2).zip(histogram.bins()).map(point).collect();
        let peak = points
            .iter()
            .max_by(|a, b| a.value.total_cmp(&b.value))
            .map(|peak| peak.edges)
            .unwrap_or_default();
        println!("{name}: the first branching peaks at {peak:?} GeV and ends at {largest:.1} GeV");
        curves.push(Curve::new(name, Style::Steps, points));
    }
    let plot = Plot::new(
        Axis::linear("Q = 2 p⊥ of the first branching, in GeV"),
        Axis::linear("1/N dN/dQ"),
        curves,
    );
    save("first-branching", &[plot.to_svg()], 1)
}

pub(super) fn panels() -> Result<()> {
    let [standard, soft, hard] = FINITE_TERMS;
    let mut panels = Vec::new();
    for ((name, c00), tree) in
        [(soft, 0), (standard, 0), (hard, 0), (soft, 1), (standard, 1), (hard, 1)]
    {
        // The standard shower is its own matched version, which leaves a place for the colour scale.
        if (name, tree) == (standard.0, 1) {
            panels.push(colour_scale()?);
            continue;
        }
        let mut density = [[0.0; CELLS]; CELLS];
        three_gluons(c00, tree, Scale::AntennaMass, |y, weight| {
            let cells = y.map(|y| ((y * CELLS as f64) as usize).min(CELLS - 1));
            for (i, j) in [(0, 1), (1, 0), (1, 2), (2, 1), (2, 0), (0, 2)] {
                density[cells[i]][cells[j]] += weight / 6.0 * (CELLS * CELLS) as f64;
            }
        })?;
        let title = format!("{name}, {}", ["unmatched", "matched"][tree]);
        println!(
            "{title}: the density at the Mercedes point is {:.2}",
            density[CELLS / 3][CELLS / 3]
        );
        panels.push(panel(&title, &density)?);
    }
    save("three-gluon-phase-space", &panels, 3)
}

/// From black through red and yellow to white.
fn heat(density: f64) -> ShapeStyle {
    let [red, green, blue] =
        [0.0, 1.0, 2.0].map(|start| (255.0 * (3.0 * density / WHITE_OUT - start)) as u8);
    RGBColor(red, green, blue).filled()
}

fn canvas(svg: &mut String) -> DrawingArea<SVGBackend<'_>, plotters::coord::Shift> {
    SVGBackend::with_string(svg, (WIDTH as u32, 440)).into_drawing_area()
}

fn panel(title: &str, density: &[[f64; CELLS]; CELLS]) -> Result<String> {
    let mut svg = String::new();
    let area = canvas(&mut svg);
    let mut chart = ChartBuilder::on(&area);
    let mut chart = chart
        .caption(title, ("sans-serif", 22))
        .margin(16)
        .x_label_area_size(44)
        .y_label_area_size(56)
        .build_cartesian_2d(0.0..1.0, 0.0..1.0)?;
    chart
        .configure_mesh()
        .disable_mesh()
        .label_style(("sans-serif", 18))
        .x_desc("y_ij")
        .y_desc("y_jk")
        .draw()?;
    let corner = |i: usize, j: usize| (i as f64 / CELLS as f64, j as f64 / CELLS as f64);
    let cells = (0..CELLS)
        .flat_map(|i| (0..CELLS - 1 - i).map(move |j| (i, j)))
        .filter(|&(i, j)| density[i][j] < WHITE_OUT);
    chart.draw_series(
        cells.map(|(i, j)| {
            Rectangle::new([corner(i, j), corner(i + 1, j + 1)], heat(density[i][j]))
        }),
    )?;
    chart.draw_series([PathElement::new([(0.0, 1.0), (1.0, 0.0)], BLACK)])?;
    drop((chart, area));
    Ok(svg)
}

fn colour_scale() -> Result<String> {
    let mut svg = String::new();
    let area = canvas(&mut svg);
    let mut chart = ChartBuilder::on(&area);
    let mut chart = chart
        .margin(50)
        .margin_top(170)
        .margin_bottom(180)
        .x_label_area_size(50)
        .build_cartesian_2d(0.0..WHITE_OUT, 0.0..1.0)?;
    chart
        .configure_mesh()
        .disable_mesh()
        .x_labels(5)
        .label_style(("sans-serif", 18))
        .x_desc("1/N dN/(dy_ij dy_jk)")
        .draw()?;
    let step = |i: i32| WHITE_OUT * f64::from(i) / 50.0;
    chart.draw_series(
        (0..50).map(|i| Rectangle::new([(step(i), 0.0), (step(i + 1), 1.0)], heat(step(i)))),
    )?;
    drop((chart, area));
    Ok(svg)
}
