//! The finite terms of antennae with an incoming or a decaying end.

use antenna::FiniteTerms;
use antenna::crossed::Finite;
use kinematics::{Event, Flavour};
use pdf::Pdf;
use shower::{Beam, ColouredResonances, CrossedTerms, InitialState, Settings};

use crate::common::{assert_sound, collision, decay, showered};
use crate::statistics::{assert_agree, mean};

/// Weights for some finite terms must give the hard gluons of a run that has those terms, which must
/// differ from the default's in the direction of their sign.
fn check(hard: &Event, of: fn(&mut CrossedTerms) -> &mut Finite, is_hard: impl Fn(&Event) -> bool) {
    let mut central = Settings::default();
    let initial = central.initial_state.insert(InitialState::new(Pdf::les_houches()));
    (initial.beams, initial.flavours) = (Some([Beam::new(Flavour::from_pdg(2212), 6500.0); 2]), 0);
    (central.cutoff.q, central.coloured_resonances) = (30.0, ColouredResonances::Decays);
    central.max_branchings = Some(1);
    let lopsided = FiniteTerms { c10: 24.0, ..FiniteTerms::constant(8.0) };
    for terms in [FiniteTerms::constant(-2.0), lopsided] {
        central.variations.push(central.radiation);
        *of(&mut central.variations.last_mut().unwrap().crossed_terms) =
            Finite::new(terms).unwrap();
    }
    let weighted: Vec<(f64, Vec<f64>)> = showered(&central, hard, 1)
        .take(30_000)
        .map(|(event, factors)| (f64::from(is_hard(&event)), factors))
        .collect();
    for (place, sign) in [-1.0, 1.0].into_iter().enumerate() {
        let mut direct = central.clone();
        (direct.radiation, direct.variations) = (central.variations[place], Vec::new());
        let events =
            showered(&direct, hard, 2).take(30_000).map(|(event, _)| event).inspect(assert_sound);
        let own = mean(events.map(|event| f64::from(is_hard(&event))));
        assert_agree(mean(weighted.iter().map(|(count, factors)| count * factors[place])), own);
        assert_agree(mean(weighted.iter().map(|(_, factors)| factors[place])), (1.0, 0.0));
        let shift = mean(weighted.iter().map(|(count, factors)| count * (factors[place] - 1.0)));
        assert!(sign * shift.0 > 5.0 * shift.1.sqrt(), "{shift:?}");
        assert!(weighted.iter().all(|(_, factors)| factors[place] > 0.0));
        // The larger change also stands out of the noise of the comparison.
        assert!(place == 0 || shift.0 > 8.0 * own.1.sqrt(), "{shift:?} and {own:?}");
    }
}

fn has_gluon(event: &Event) -> bool {
    event.final_state().any(|line| line.flavour.is_gluon())
}

#[test]
fn between_two_incoming_partons() {
    let hard =
        collision([(2, [1, 0], 45.0), (-2, [0, 1], 45.0)], [(13, [0, 0], 0.0), (-13, [0, 0], 0.0)]);
    check(&hard, |terms| &mut terms.initial_initial, has_gluon);
}

#[test]
fn between_an_incoming_and_a_final_parton() {
    let hard =
        collision([(2, [1, 0], 60.0), (1, [2, 0], 60.0)], [(2, [2, 0], 0.0), (1, [1, 0], 0.0)]);
    check(&hard, |terms| &mut terms.initial_final, has_gluon);
}

#[test]
fn between_a_top_and_its_bottom_quark() {
    let mut hard = collision(
        [(11, [0, 0], 200.0), (-11, [0, 0], 200.0)],
        [(6, [1, 0], 173.0), (-6, [0, 1], 173.0)],
    );
    decay(&mut hard, 3, [(-5, [0, 1], 4.8), (-24, [0, 0], 80.0)]);
    check(&hard, |terms| &mut terms.resonance_final, has_gluon);
}
