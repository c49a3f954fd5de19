//! Prints the energy spectrum of the muons from a fast Z boson, which is flat for an isotropic decay.

use kinematics::FourMomentum;

const Z_MASS: f64 = 91.19;
const STEPS: u32 = 400;

fn main() {
    let boson = FourMomentum::on_shell(Z_MASS, [0.0, 0.0, 100.0]);
    let mut counts = [0; 7];
    for step in 0..STEPS {
        let cosine = 2.0 * (f64::from(step) + 0.5) / f64::from(STEPS) - 1.0;
        let direction = [(1.0 - cosine * cosine).sqrt(), 0.0, cosine];
        let at_rest = FourMomentum::on_shell(0.0, direction.map(|part| 0.5 * Z_MASS * part));
        let muon = at_rest.boost_from_rest_frame(boson);
        counts[(muon.e / 20.0) as usize] += 1;
    }
    for (bin, count) in counts.into_iter().enumerate() {
        println!("{:3} GeV |{}", 20 * bin, "#".repeat(count / 2));
    }
}
