//! The tree of branchings, along which spin density matrices go down and decay matrices up.
//!
//! Parity makes the diagonal of each matrix flat, so one complex number is left of it: the element
//! (+, −) over (+, +). That is the *polarisation* p of a density matrix, and the *analyser* d of a decay
//! matrix. A quark keeps its helicity and so has neither, which cuts the tree at every quark.
//!
//! Few branchings need a polarisation, so nothing is worked out until one does. Single precision does
//! for a modulation, and keeps the trees of the events in step in the cache.

use num_complex::Complex32;

/// Where a parton hangs in the tree: twice the number of its vertex, plus its place among the two
/// daughters. The default is that of a parton without a polarisation.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Stem(u16);

const _: () = assert!(2 * crate::MAX_PARTONS < u16::MAX as usize);

impl Stem {
    #[inline(always)]
    fn vertex_and_place(self) -> (usize, usize) {
        (usize::from(self.0 / 2), usize::from(self.0 % 2))
    }
}

/// Amplitudes are given without their phases, for a mother of helicity +. The first daughter has the
/// fraction z.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum Kind {
    /// It says nothing about any spin.
    #[default]
    Blind,
    /// A particle without spin decays into two gluons.
    Spinless,
    /// q → qg, with 1 and z for ++ and +−.
    Emission,
    /// g → gg, with 1, z² and (1 − z)² for ++, +− and −+.
    Gluons,
    /// g → qq̄, with z and −(1 − z) for +− and −+.
    Quarks,
}

impl Kind {
    /// B(z): how strongly the plane of a branching follows the polarisation of its mother.
    #[inline(always)]
    pub(super) fn analysing_power(self, z: f32) -> f32 {
        let both = z * (1.0 - z);
        match self {
            Self::Gluons => (both / (1.0 - both)).powi(2),
            Self::Quarks => -2.0 * both / (1.0 - 2.0 * both),
            _ => 0.0,
        }
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct Vertex {
    kind: Kind,
    mother: Stem,
    /// The vertices at which the daughters have branched, or 0.
    daughters: [u16; 2],
    z: f32,
    /// e². For a particle without spin, the factor from one daughter's analyser to the other's polarisation.
    phase: Complex32,
    /// That of its mother, unless it has to be worked out again. Then those above it have to as well.
    analyser: Complex32,
    is_stale: bool,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Tree {
    /// The first is blind. It stands for the mother of what is unpolarised, and for no branching.
    vertices: Vec<Vertex>,
    /// How many of them their mothers know of.
    linked: usize,
    /// The last polarisation, which is asked for again if an azimuth is redrawn.
    last: (Stem, Complex32),
}

impl Tree {
    pub(super) fn clear(&mut self) {
        self.vertices.clear();
        self.vertices.push(Vertex::default());
        (self.linked, self.last) = (1, Default::default());
    }

    /// Notes the branching of a parton, and gives the stems of the daughters if they are gluons.
    #[inline(always)]
    pub(super) fn push(&mut self, kind: Kind, mother: Stem, z: f32, phase: Complex32) -> [Stem; 2] {
        let first = 2 * self.vertices.len() as u16;
        self.vertices.push(Vertex { kind, mother, z, phase, is_stale: true, ..Vertex::default() });
        let is_second_a_gluon = !matches!(kind, Kind::Blind | Kind::Quarks);
        let is_first_a_gluon = is_second_a_gluon & (kind != Kind::Emission);
        [
            Stem(first * u16::from(is_first_a_gluon)),
            Stem((first + 1) * u16::from(is_second_a_gluon)),
        ]
    }

    /// A parton's polarisation, given all the branchings so far.
    #[inline(never)]
    pub(super) fn polarisation(&mut self, parton: Stem) -> Complex32 {
        if self.linked == self.vertices.len() && self.last.0 == parton {
            return self.last.1;
        }
        for new in std::mem::replace(&mut self.linked, self.vertices.len())..self.vertices.len() {
            let (mut above, place) = self.vertices[new].mother.vertex_and_place();
            self.vertices[above].daughters[place] = new as u16;
            while above > 0 && !std::mem::replace(&mut self.vertices[above].is_stale, true) {
                above = self.vertices[above].mother.vertex_and_place().0;
            }
        }
        self.last = (parton, self.downwards(parton));
        self.last.1
    }

    fn downwards(&mut self, parton: Stem) -> Complex32 {
        let (vertex, place) = parton.vertex_and_place();
        let Vertex { kind, mother, daughters, z, phase, .. } = self.vertices[vertex];
        match kind {
            Kind::Blind | Kind::Quarks => Complex32::ZERO,
            Kind::Spinless => phase * self.analyser(daughters[1 - place]),
            Kind::Emission => phase.conj() * (2.0 * z / (1.0 + z * z)),
            Kind::Gluons => {
                let sister = self.analyser(daughters[1 - place]) * phase.conj();
                let (mother, squares) =
                    (self.downwards(mother) * phase, [z * z, (1.0 - z) * (1.0 - z)]);
                let (own, other, both) = (squares[place], squares[1 - place], mother * sister);
                let diagonal = 1.0
                    + own * own
                    + other * other
                    + 2.0 * (own * sister.re + other * (own * mother.re + both.re));
                let off_diagonal = 2.0 * (other + own * other * sister.conj() + own * mother)
                    + both
                    + own * own * mother * sister.conj()
                    + other * other * both.conj();
                phase.conj() * ratio(off_diagonal, diagonal)
            }
        }
    }

    /// That of the gluon which has branched at a vertex.
    #[inline(always)]
    fn analyser(&mut self, vertex: u16) -> Complex32 {
        let vertex = usize::from(vertex);
        if self.vertices[vertex].is_stale {
            self.upwards(vertex);
        }
        self.vertices[vertex].analyser
    }

    fn upwards(&mut self, vertex: usize) {
        let Vertex { kind, daughters, z, phase, .. } = self.vertices[vertex];
        let analyser = if kind == Kind::Gluons {
            let (first, second) = (self.analyser(daughters[0]), self.analyser(daughters[1]));
            let (first, second) = (first * phase.conj(), second * phase.conj());
            let (z2, y2, mixed) = (z * z, (1.0 - z) * (1.0 - z), first * second.conj());
            let diagonal = 1.0
                + z2 * z2
                + y2 * y2
                + 2.0 * (y2 * first.re + z2 * second.re + z2 * y2 * mixed.re);
            let off_diagonal = 2.0 * (z2 * y2 + z2 * first + y2 * second)
                + first * second
                + z2 * z2 * mixed
                + y2 * y2 * mixed.conj();
            ratio(off_diagonal, diagonal)
        } else {
            kind.analysing_power(z).into()
        };
        let vertex = &mut self.vertices[vertex];
        (vertex.analyser, vertex.is_stale) = (phase * analyser, false);
    }
}

/// The diagonal vanishes only at azimuths that are never drawn, but rounding could take it there.
#[inline(always)]
fn ratio(off_diagonal: Complex32, diagonal: f32) -> Complex32 {
    off_diagonal * diagonal.max(1e-6).recip()
}
