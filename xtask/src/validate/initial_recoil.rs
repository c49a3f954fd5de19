//! Who takes the recoil of a second gluon that is far from the first in rapidity.

use anyhow::Result;
use kinematics::{Event, Flavour, FourMomentum, Particle, Parton, Status};
use observables::Weights;
use pdf::Pdf;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use shower::{Beam, InitialRecoil, InitialState, Settings, Shower, Start};

use super::comparison::{Size, exact};
use super::ledger::Ledger;

const MASS: f64 = 91.2;

pub(super) fn check(ledger: &mut Ledger) -> Result<()> {
    println!("\nthe part of a second, distant gluon's p⊥ that recoils");
    for (recoil, taker) in
        [(InitialRecoil::Global, "the Z"), (InitialRecoil::Local, "the first gluon")]
    {
        let (events, seed) = ledger.next_run(1_000_000);
        let mut initial = InitialState::new(Pdf::les_houches());
        (initial.recoil, initial.flavours) = (recoil, 0);
        initial.beams = Some([Beam::new(Flavour::from_pdg(2212), 6500.0); 2]);
        let mut settings = Settings::default();
        settings.initial_state = Some(initial);
        let [first, second] = [1, 2].map(|branchings| {
            settings.max_branchings = Some(branchings);
            Shower::new(settings.clone())
        });
        let (mut showers, mut part) = ([first?, second?], Weights::default());
        for index in 0..events {
            let mut stages = [born(), born()];
            for (shower, event) in showers.iter_mut().zip(&mut stages) {
                shower.evolve(
                    event,
                    Start::Pt(5.0),
                    &mut ChaCha8Rng::seed_from_u64(seed << 32 | index),
                )?;
            }
            if let Some([boson, gluon]) = recoils(&stages) {
                part.fill(if recoil == InitialRecoil::Global { boson } else { gluon });
            }
        }
        ledger.within(
            &format!("{recoil:?} map: on {taker}"),
            part.mean(),
            exact(1.0),
            Size::Relative(0.05),
        );
    }
    Ok(())
}

fn born() -> Event {
    let incoming = |pdg: i32| {
        let momentum = FourMomentum::on_shell(0.0, [0.0, 0.0, f64::from(pdg) * 0.5 * MASS]);
        let parton = Parton::new(Flavour::from_pdg(pdg), momentum, 0.0);
        Particle::from_parton(
            parton.with_tags((pdg > 0).into(), (pdg < 0).into()),
            Status::Incoming,
            None,
        )
    };
    let boson =
        Particle::new(Flavour::Z, Status::Final, FourMomentum::on_shell(MASS, [0.0; 3]), MASS);
    let mut event = Event::default();
    event.particles.extend([incoming(1), incoming(-1), boson]);
    event
}

/// The parts of the second gluon's p⊥ that the boson and the first gluon have taken, if the two
/// gluons are three units of rapidity apart.
fn recoils([before, after]: &[Event; 2]) -> Option<[f64; 2]> {
    let ([_, _, boson, gluon], [_, _, moved, a, b]) = (&before.particles[..], &after.particles[..])
    else {
        return None;
    };
    let rapidity = |particle: &Particle| (particle.momentum.pz / particle.momentum.e).atanh();
    let distance = |particle| (rapidity(particle) - rapidity(gluon)).abs();
    let [first, second] = if distance(a) < distance(b) { [a, b] } else { [b, a] };
    let own = FourMomentum { pz: 0.0, ..second.momentum };
    let part = |change: FourMomentum| -change.spatial_dot(own) / own.spatial_dot(own);
    (distance(second) > 3.0)
        .then(|| [moved.momentum - boson.momentum, first.momentum - gluon.momentum].map(part))
}
