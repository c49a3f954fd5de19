//! Events in: hard events from other programs.

mod colour;
mod momentum;

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use formats::lhe::{Header, Reader, Record};
use kinematics::{Event, Particle, Status};

use crate::Error;

/// A Les Houches file, read as far as events are asked for.
pub(crate) struct Input {
    pub(crate) path: PathBuf,
    reader: Reader<'static>,
    next_index: u64,
}

impl Input {
    pub(crate) fn open(path: &Path) -> Result<Self, Error> {
        let (source, path): (Box<dyn Read + Send>, _) = if path == Path::new("-") {
            (Box::new(std::io::stdin()), Path::new("standard input"))
        } else {
            (Box::new(File::open(path).map_err(Error::io(path))?), path)
        };
        let reader = Reader::new(source).map_err(|problem| Error::file(path, problem))?;
        Ok(Self { path: path.into(), reader, next_index: 0 })
    }

    pub(crate) fn header(&self) -> &Header {
        self.reader.header()
    }

    /// The event at this index, which must be past the last one, or `None` if the file ends first.
    pub(crate) fn event(&mut self, index: u64) -> Result<Option<Record>, Error> {
        loop {
            let record =
                self.reader.next_event().map_err(|problem| Error::file(&self.path, problem))?;
            self.next_index += 1;
            if record.is_none() || self.next_index > index {
                return Ok(record);
            }
        }
    }
}

/// Mends what rounding and missing tags leave to be desired, and refuses what cannot be showered.
pub(crate) fn prepare(event: &mut Event, final_state_only: bool) -> Result<(), String> {
    let is_coloured = |particle: &Particle| {
        particle.flavour.is_parton() || particle.colour != 0 || particle.anticolour != 0
    };
    if !final_state_only
        && event
            .particles
            .iter()
            .any(|particle| particle.status == Status::Incoming && is_coloured(particle))
    {
        return Err(
            "it has coloured incoming partons, and there is no initial-state radiation yet; set \
                    process.final_state_only = true to shower its final-final antennae anyway"
                .into(),
        );
    }
    let systems = systems(&event.particles);
    momentum::check_balance(&event.particles)?;
    colour::complete(&mut event.particles, &systems)?;
    systems.iter().try_for_each(|system| momentum::put_on_shell(&mut event.particles, system))
}

/// The indices of the final partons of each resonance, and of the hard process.
fn systems(particles: &[Particle]) -> Vec<Vec<usize>> {
    let is_final_parton = |&index: &usize| {
        particles[index].status == Status::Final && particles[index].flavour.is_parton()
    };
    let resonance = |&index: &usize| particles[index].resonance(particles);
    let mut partons: Vec<usize> = (0..particles.len()).filter(is_final_parton).collect();
    partons.sort_by_key(resonance);
    partons.chunk_by(|a, b| resonance(a) == resonance(b)).map(<[usize]>::to_vec).collect()
}
