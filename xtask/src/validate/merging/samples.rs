//! Les Houches files of our own, with a Born process and with one more parton.

use std::f64::consts::{PI, TAU};
use std::path::{Path, PathBuf};

use antenna::{Charge, Emission, Kind, crossed};
use anyhow::{Context, Result};
use formats::lhe::{Beam, Header, Writer};
use kinematics::{Event, Flavour, Particle, Status};
use matching::{Collision, HardEvents, HardScales, Merging, Scheme, Term};
use pdf::Pdf;
use phasespace::{Azimuth, InitialInitialMap, Invariants, Map, Recoil};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use shower::{Settings, Shower, Start};

use crate::tools;

/// The cards whose Born events the samples start from.
pub(super) const LEPTONS: &str = "process.kind=ee-qq";
pub(super) const PROTONS: &str = "process.kind=pp-z pdf.set=mstw2008lo";
/// The `ktdurham` of each collider's samples, in GeV.
pub(super) const LEPTON_CUT: f64 = 5.0;
pub(super) const PROTON_CUT: f64 = 15.0;
/// The scale of a POWHEG event without an emission.
const BARE: f64 = 0.894;

/// The coupling of a sample, and its factorisation scale over the boson's mass.
pub(super) type Scales = (f64, f64);

/// Writes samples into a folder.
pub(crate) struct Samples<'a> {
    folder: &'a Path,
    events: u64,
    rng: ChaCha8Rng,
}

impl<'a> Samples<'a> {
    pub(crate) fn new(folder: &'a Path, (events, seed): (u64, u64)) -> Self {
        Self { folder, events, rng: ChaCha8Rng::seed_from_u64(seed) }
    }

    /// e⁺e⁻ → qq̄ and qq̄g, from their matrix elements.
    pub(super) fn leptons(&mut self, alpha_s: f64) -> Result<[PathBuf; 2]> {
        let card = tools::card(&[LEPTONS])?;
        let (process, scheme) = (card.central().hard_process()?, Scheme::new(vec![Term::Born]));
        let hard = HardEvents::new(process, &Settings::default(), &scheme, &mut self.rng)?;
        let born = |rng: &mut ChaCha8Rng| {
            let mut event = Event::default();
            hard.generate(0.0, &mut event, rng);
            event.alpha_s = alpha_s;
            event
        };
        let header = madgraph_header(LEPTON_CUT);
        Ok([
            self.write("ee0", &header, |rng| Ok(Some(born(rng))))?,
            self.write("ee1", &header, |rng| Ok(with_final_gluon(born(rng), rng)))?,
        ])
    }

    /// Drell-Yan events without and with a parton. The matrix element of that is the shower's own first
    /// branching at fixed order, so that a merging must give the shower back.
    pub(crate) fn protons(&mut self, (alpha_s, factor): Scales) -> Result<[PathBuf; 2]> {
        let (collision, pdf) = collision(factor)?;
        let born = |rng: &mut ChaCha8Rng| {
            let mut event = Event::default();
            collision.generate(&mut event, rng);
            (event.alpha_s, event.scale) = (alpha_s, factor * event.particles[2].mass);
            event
        };
        let header = madgraph_header(PROTON_CUT);
        Ok([
            self.write("z0", &header, |rng| Ok(Some(born(rng))))?,
            self.write("z1", &header, |rng| Ok(with_initial_branching(born(rng), &pdf, rng)))?,
        ])
    }

    /// Drell-Yan events with their hardest emission, which is our matched first jet.
    pub(crate) fn powheg(&mut self) -> Result<PathBuf> {
        let (collision, _) = collision(1.0)?;
        let mut shower = first_branching(PROTONS)?;
        self.write("powheg", "<!-- in the form of a file generated with POWHEG-BOX -->", |rng| {
            let mut event = Event::default();
            collision.generate(&mut event, rng);
            let hook = &mut collision.first_jet(&event);
            shower.evolve_with_hook(&mut event, Start::PhaseSpace, hook, rng)?;
            let jet = event.final_state().find(|it| it.flavour.is_parton()).map(|it| it.momentum);
            event.scale = jet.map_or(BARE, |jet| jet.px.hypot(jet.py));
            Ok(Some(event))
        })
    }

    /// Writes the events that pass their cuts. Their mean weight is that of all that were drawn.
    pub(crate) fn write(
        &mut self,
        name: &str,
        text: &str,
        mut draw: impl FnMut(&mut ChaCha8Rng) -> Result<Option<Event>>,
    ) -> Result<PathBuf> {
        let (mut events, mut tries) = (Vec::new(), 0.0);
        while (events.len() as u64) < self.events {
            events.extend(draw(&mut self.rng)?);
            tries += 1.0;
        }
        let cross_section = events.iter().map(|event| event.weight).sum::<f64>() / tries;
        let has_protons = events[0].incoming().any(|it| it.flavour.is_parton());
        let (flavours, energy) = if has_protons {
            ([2212; 2], 6500.0)
        } else {
            ([11, -11], events[0].particles[0].momentum.e)
        };
        let beams =
            flavours.map(|pdg| Beam { flavour: Flavour::from_pdg(pdg), energy, pdf: [0; 2] });
        let [a, b] = flavours;
        let mut out = format!(
            "<LesHouchesEvents version=\"3.0\">\n{text}\n<init>\n{a} {b} {energy} {energy} 0 0 0 0 -4 1\n\
             {cross_section:.6e} 0 {cross_section:.6e} 1\n</init>\n"
        );
        let writer = Writer::new(&Header::new(beams, -4, Vec::new()));
        for mut event in events {
            event.weight *= self.events as f64 / tries;
            writer.event(&event, &mut out);
        }
        let path = self.folder.join(name).with_extension("lhe");
        std::fs::write(&path, out + &Writer::footer(None))?;
        Ok(path)
    }
}

fn madgraph_header(cut: f64) -> String {
    format!("<header>\n<MGRunCard>\n{cut} = ktdurham\n0.4 = dparameter\n</MGRunCard>\n</header>")
}

fn collision(factor: f64) -> Result<(Collision, std::sync::Arc<Pdf>)> {
    let card = tools::card(&[PROTONS])?;
    let (values, pdf) = (card.central(), Pdf::load(&card.central().pdf.set, 0)?);
    let (boson, scales) = (values.boson().context("no boson")?, HardScales::new(factor, 0.118));
    Ok((Collision::new(boson, pdf.clone(), values.process.energy, scales, &[])?, pdf))
}

/// The shower of a card for protons at 13 TeV, with some more settings.
pub(crate) fn shower_with(card: &str, change: impl Fn(&mut Settings)) -> Result<Shower> {
    let card = tools::card(&[card])?;
    let (values, proton) = (card.central(), shower::Beam::new(Flavour::from_pdg(2212), 6500.0));
    let mut settings = values.settings()?;
    let initial = values.initial_state(Pdf::load(&values.pdf.set, 0)?);
    settings.initial_state.insert(initial).beams = Some([proton; 2]);
    change(&mut settings);
    Ok(Shower::new(settings)?)
}

/// The same, which stops after one branching.
pub(super) fn first_branching(card: &str) -> Result<Shower> {
    shower_with(card, |settings| settings.max_branchings = Some(1))
}

fn with_final_gluon(mut event: Event, rng: &mut ChaCha8Rng) -> Option<Event> {
    let [quark, antiquark] = [3, 4].map(|line| event.particles[line]);
    let range = 2.0 * (event.scale / LEPTON_CUT).ln();
    let [u, v] = [(); 2].map(|()| (-range * rng.random::<f64>()).exp());
    let point = Some(Invariants::new(u, v)).filter(|point| point.w() > 0.0)?;
    let function = Emission::standard(Kind::QuarkAntiquark);
    event.weight *=
        event.alpha_s / (4.0 * PI) * function.colour_factor(point) * function.value(point);
    event.weight *= u * v * range * range;
    let (map, azimuth) =
        (Map::emission(Recoil::Ariadne, 0.0, 0.0), Azimuth::from_angle(TAU * rng.random::<f64>()));
    let [a, r, b] = map.branch([quark.momentum, antiquark.momentum], point, azimuth);
    let mut gluon = quark;
    (gluon.flavour, gluon.momentum, gluon.colour, gluon.anticolour) = (Flavour::GLUON, r, 502, 501);
    (event.particles[3].momentum, event.particles[4].momentum) = (a, b);
    event.particles[4].anticolour = 502;
    event.particles.push(gluon);
    (Merging::new(0.0, 1).resolution(&event) > LEPTON_CUT).then_some(event)
}

/// A gluon, or the quark of a conversion, with a p⊥ between the cut and the boson's mass.
fn with_initial_branching(mut event: Event, pdf: &Pdf, rng: &mut ChaCha8Rng) -> Option<Event> {
    let (mass, channel) = (event.particles[2].mass, rng.random_range(0..3));
    let (ends, converts) = (if channel == 2 { [1, 0] } else { [0, 1] }, channel > 0);
    let born = ends.map(|line| event.particles[line]);
    let range = 2.0 * (mass / PROTON_CUT).ln();
    let (pt2, root) = (mass * mass * (-range * rng.random::<f64>()).exp(), rng.random::<f64>());
    let v = root * root;
    let u = pt2 * (1.0 - v) / (pt2 + v * mass * mass);
    let point = Invariants::new(u, v);
    let area = u * point.w() / (1.0 - v) * range * 2.0 * root;

    let azimuth = Azimuth::from_angle(TAU * rng.random::<f64>());
    let ([a, r, b], recoil) = InitialInitialMap::branch(born.map(|it| it.momentum), point, azimuth);
    for line in &mut event.particles[2..] {
        line.momentum = recoil(line.momentum);
    }
    let mut parton = Particle::new(Flavour::GLUON, Status::Final, r, 0.0);
    let ([mut new_a, mut new_b], is_quark) = (born, born[0].flavour.is_quark());
    let (old, new) = (born[0].colour.max(born[0].anticolour), 600);
    let tags = |own, other| if is_quark { (own, other) } else { (other, own) };
    (new_a.momentum, new_b.momentum, parton.mothers) = (a, b, Some((0, 1)));
    let function = if converts {
        (new_a.flavour, parton.flavour) = (Flavour::GLUON, born[1].flavour);
        ((new_a.colour, new_a.anticolour), (parton.colour, parton.anticolour)) =
            (tags(old, new), tags(0, new));
        crossed::quark_from_gluon(u, point.w())
    } else {
        ((new_a.colour, new_a.anticolour), (parton.colour, parton.anticolour)) =
            (tags(new, 0), tags(new, old));
        Charge::Triplet.colour_factor() * crossed::initial_initial([false; 2], point)
    };
    let density = |it: &Particle| pdf.xf(it.flavour, it.momentum.e / 6500.0, event.scale);
    let ratio = density(&new_a) * density(&new_b) / (density(&born[0]) * density(&born[1]));
    event.weight *= 3.0 * event.alpha_s / (4.0 * PI) * function * ratio * area;
    (event.particles[ends[0]], event.particles[ends[1]]) = (new_a, new_b);
    event.particles.push(parton);
    (a.e.max(b.e) < 0.98 * 6500.0 && ratio > 0.0).then_some(event)
}
