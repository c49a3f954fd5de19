//! Events in the caller's arrays.

use kinematics::{Event, Flavour, FourMomentum, Particle, Status};

use crate::failure::{Failure, YagiStatus};
use crate::raw;

/// A line of an event, as in a Les Houches file but for the mothers. Units are GeV and mm.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(C)]
pub struct YagiParticle {
    /// The species.
    pub pdg: i32,
    /// 1 final, 2 resonance, -1 incoming, -9 beam, -2 space-like, 3 documentation.
    pub status: i32,
    /// The index of the first mother, counted from 0, or -1 for none.
    pub mother1: i32,
    /// That of the last mother. For a decay it is the same, or -1.
    pub mother2: i32,
    /// The colour tag, or 0 for none.
    pub colour: i32,
    /// The anticolour tag, or 0 for none.
    pub anticolour: i32,
    /// The momentum along x.
    pub px: f64,
    /// Along y.
    pub py: f64,
    /// Along z, which is the axis of the beams.
    pub pz: f64,
    /// The energy.
    pub e: f64,
    /// The mass.
    pub m: f64,
    /// The proper lifetime.
    pub lifetime: f64,
    /// The cosine between spin and momentum, or 9 if unknown.
    pub spin: f64,
}

/// An event in an array that the caller owns.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(C)]
pub struct YagiEvent {
    /// The array.
    pub particles: *mut YagiParticle,
    /// How many particles it has room for.
    pub capacity: usize,
    /// How many it holds.
    pub size: usize,
    /// Is set to the capacity that the result needs, also if the array is too short.
    pub needed: usize,
    /// The central weight.
    pub weight: f64,
    /// The transverse momentum below which radiation is still to be added, or 0 for no limit.
    pub scale: f64,
    /// The scale of the hard process, for multiple interactions. If it is 0, the shower sets it. A
    /// merging takes it, or else `scale`, for the factorisation scale, and sets it to the Born state's.
    pub hard_scale: f64,
    /// The strong coupling of the hard process, which a merging needs.
    pub alpha_s: f64,
    /// The electromagnetic one. The shower only passes it on, as the next.
    pub alpha_qed: f64,
    /// The number of the subprocess.
    pub process: i32,
}

impl YagiParticle {
    fn new(particle: &Particle) -> Self {
        // The shower keeps tags and indices far below this.
        let narrow = |number: usize| i32::try_from(number).unwrap_or(i32::MAX);
        let (mother1, mother2) = particle.mothers.map_or((-1, -1), |(a, b)| (narrow(a), narrow(b)));
        let FourMomentum { e, px, py, pz } = particle.momentum;
        Self {
            pdg: particle.flavour.pdg(),
            status: particle.status.les_houches_code().unwrap_or(3),
            mother1,
            mother2,
            colour: narrow(particle.colour as usize),
            anticolour: narrow(particle.anticolour as usize),
            px,
            py,
            pz,
            e,
            m: particle.mass,
            lifetime: particle.lifetime,
            spin: particle.spin,
        }
    }

    /// The line of an event of this size, or what is wrong with it.
    fn checked(&self, size: usize) -> Result<Particle, &'static str> {
        let Self { pdg, status, mother1, mother2, px, py, pz, e, m, lifetime, spin, .. } = *self;
        let status = Status::from_les_houches_code(status).ok_or("has an unknown status")?;
        if pdg == i32::MIN {
            return Err("has a PDG number that is out of range");
        }
        if ![px, py, pz, e, m, lifetime, spin].iter().all(|number| number.is_finite()) {
            return Err("has a number that is not finite");
        }
        let mother = |index: i32| match usize::try_from(index) {
            Ok(index) if index < size => Ok(Some(index)),
            _ if index == -1 => Ok(None),
            _ => Err("has a mother that is not in the event"),
        };
        let (first, last) = (mother(mother1)?, mother(mother2)?);
        let tag = |tag| u32::try_from(tag).map_err(|_| "has a negative colour tag, as of a sextet");
        let momentum = FourMomentum::new(e, px, py, pz);
        let mut particle = Particle::new(Flavour::from_pdg(pdg), status, momentum, m);
        (particle.colour, particle.anticolour) = (tag(self.colour)?, tag(self.anticolour)?);
        particle.mothers = first.or(last).zip(last.or(first));
        (particle.lifetime, particle.spin) = (lifetime, spin);
        Ok(particle)
    }
}

impl YagiEvent {
    /// Overwrites `event` with this one.
    ///
    /// # Safety
    /// `particles` is null, or has room for `capacity`, of which the first `size` are set.
    pub(crate) unsafe fn read(&self, event: &mut Event) -> Result<(), Failure> {
        let Self { size, capacity, weight, scale, .. } = *self;
        if size > capacity {
            let text = format!("the event's size, {size}, is above its capacity, {capacity}");
            return Err(Failure(YagiStatus::BadArgument, text));
        }
        // SAFETY: the caller promises this, and the slice is gone before the array is written.
        let particles = unsafe { raw::read(self.particles, size, "event->particles") }?;
        if !(weight.is_finite() && scale.is_finite()) {
            return Err(Failure(YagiStatus::BadEvent, "its weight or scale is not finite".into()));
        }
        event.particles.clear();
        for (number, particle) in (1..).zip(particles) {
            event.particles.push(particle.checked(size).map_err(|problem| {
                Failure(YagiStatus::BadEvent, format!("particle {number} {problem}"))
            })?);
        }
        (event.weight, event.scale, event.process) = (weight, scale, self.process);
        (event.hard_scale, event.alpha_s, event.alpha_qed) =
            (self.hard_scale, self.alpha_s, self.alpha_qed);
        Ok(())
    }

    /// Becomes `event`. If that does not fit, only `needed` changes.
    ///
    /// # Safety
    /// `particles` is null, or has room for `capacity`.
    pub(crate) unsafe fn write(&mut self, event: &Event) -> Result<YagiStatus, Failure> {
        self.needed = event.particles.len();
        let particles = event.particles.iter().map(YagiParticle::new);
        // SAFETY: the caller promises this.
        unsafe { raw::write(particles, self.particles, self.capacity, "event->particles") }?;
        let Event { weight, scale, hard_scale, alpha_s, alpha_qed, process, .. } = *event;
        *self = Self {
            size: self.needed,
            weight,
            scale,
            hard_scale,
            alpha_s,
            alpha_qed,
            process,
            ..*self
        };
        Ok(YagiStatus::Ok)
    }
}
