//! Colour segments: along an antenna, the colour factor flips between C_F and C_A/2.
//!
//! A *position* is e^(2η), with the rapidity η of a gluon as seen from the nearer end, positive
//! towards the colour end. It orders like η and needs no logarithm.

use std::ops::Range;

use crate::End;

pub(super) const C_F: f64 = 4.0 / 3.0;
pub(super) const HALF_C_A: f64 = 1.5;

/// An antenna's part of the [`Flips`].
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Segments {
    start: u32,
    count: u16,
    /// Whether the colour factor is C_F above the first flip.
    starts_at_quark: bool,
}

impl Segments {
    #[inline(always)]
    fn places(self) -> Range<usize> {
        self.start as usize..self.start as usize + usize::from(self.count)
    }
}

/// The positions at which the antennae of an event flip, falling within each antenna.
#[derive(Clone, Debug, Default)]
pub(super) struct Flips(Vec<f64>);

impl Flips {
    pub(super) fn clear(&mut self) {
        self.0.clear();
    }

    /// The segments of a hard event's antenna, whose middle is at the positions `middle` and its
    /// inverse. An end radiates with C_F up to the position in `quarks`, as seen from that end.
    pub(super) fn hard(&mut self, quarks: [f64; 2], middle: f64) -> Segments {
        let [i, j] = quarks.map(|position| position > middle);
        let flips = [(i, quarks[0]), (i != j, 1.0), (j, quarks[1].recip())];
        let start = self.0.len() as u32;
        self.0.extend(flips.iter().filter(|flip| flip.0 && flip.1.is_normal()).map(|flip| flip.1));
        self.since(start, quarks[0].is_infinite())
    }

    /// The segments whose flips have been added from this place on.
    #[inline(always)]
    fn since(&self, start: u32, starts_at_quark: bool) -> Segments {
        Segments { start, count: (self.0.len() - start as usize) as u16, starts_at_quark }
    }

    /// The flips above a position, and those below it.
    #[inline(always)]
    fn cut(&self, whole: Segments, position: f64) -> [Segments; 2] {
        let flips = &self.0[whole.places()];
        let above = flips.iter().filter(|&&flip| flip > position).count() as u16;
        let (middle, is_quark) =
            (whole.start + u32::from(above), whole.starts_at_quark != (above % 2 == 1));
        [
            Segments { count: above, ..whole },
            Segments { start: middle, count: whole.count - above, starts_at_quark: is_quark },
        ]
    }

    #[inline(always)]
    pub(super) fn colour_factor(&self, segments: Segments, position: f64) -> f64 {
        [HALF_C_A, C_F][usize::from(self.cut(segments, position)[1].starts_at_quark)]
    }

    /// A copy with one more flip at one end, which changes the colour factor beyond it.
    #[inline]
    fn with_flip(&mut self, old: Segments, end: End, position: f64) -> Segments {
        let (start, is_first) = (self.0.len() as u32, end == End::Colour);
        self.0.extend(is_first.then_some(position));
        old.places().for_each(|flip| self.0.push(self.0[flip]));
        self.0.extend((!is_first).then_some(position));
        self.since(start, old.starts_at_quark != is_first)
    }

    /// The two antennae after an emission. Only a cone around the gluon takes on its charge.
    #[inline(always)]
    pub(super) fn emit(&mut self, parent: Segments, position: f64) -> [Segments; 2] {
        let [above, below] = self.cut(parent, position);
        if !below.starts_at_quark {
            return [above, below];
        }
        [
            self.with_flip(above, End::Anticolour, position.min(1.0)),
            self.with_flip(below, End::Colour, position.max(1.0)),
        ]
    }

    /// An antenna whose `end` has become a quark, or else a gluon, by a splitting or a conversion at
    /// `position`. Only a cone around that parton takes on its new charge.
    pub(super) fn change(
        &mut self,
        parent: Segments,
        end: End,
        position: f64,
        is_quark: bool,
    ) -> Segments {
        let [edge, _] = end.first([position.max(position.recip()), position.min(position.recip())]);
        let [above, below] = self.cut(parent, edge);
        let [_, outside] = end.first([above, below]);
        if below.starts_at_quark == is_quark { outside } else { self.with_flip(outside, end, edge) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const QUARK: f64 = f64::INFINITY;

    /// F or A for the colour factor at η = 5, 3, 1, −1, −3 and −5.
    fn pattern(flips: &Flips, segments: Segments) -> String {
        let letter =
            |eta: f64| if flips.colour_factor(segments, at(eta)) == C_F { 'F' } else { 'A' };
        [5.0, 3.0, 1.0, -1.0, -3.0, -5.0].map(letter).iter().collect()
    }

    fn at(eta: f64) -> f64 {
        (2.0 * eta).exp()
    }

    #[test]
    fn a_parton_has_its_own_charge_only_inside_its_angle_to_its_emitter() {
        let mut flips = Flips::default();
        let born = flips.hard([QUARK; 2], 1.0);
        assert_eq!(pattern(&flips, born), "FFFFFF");

        let [near, far] = flips.emit(born, at(2.0));
        assert_eq!([near, far].map(|it| pattern(&flips, it)), ["FFFAAA", "AAFFFF"]);
        let [inner, outer] = flips.emit(far, at(4.0));
        assert_eq!([inner, outer].map(|it| pattern(&flips, it)), ["AAAAAA", "AAFFFF"]);

        let quark = flips.change(far, End::Colour, at(4.0), true);
        let antiquark = flips.change(near, End::Anticolour, at(4.0), true);
        assert_eq!([quark, antiquark].map(|it| pattern(&flips, it)), ["FAFFFF", "FFFAAF"]);
        let gluon = flips.change(born, End::Anticolour, at(-2.0), false);
        assert_eq!(pattern(&flips, gluon), "FFFFAA");
    }

    #[test]
    fn a_hard_gluon_near_its_quark_has_the_segments_of_an_emitted_one() {
        let mut flips = Flips::default();
        let near = flips.hard([QUARK, 1.0], at(2.0));
        let far = flips.hard([at(2.0), QUARK], 1.0);
        let ring = flips.hard([0.0; 2], 1.0);
        assert_eq!([near, far, ring].map(|it| pattern(&flips, it)), ["FFFAAA", "AAFFFF", "AAAAAA"]);
    }
}
