//! The steps of the chain, each for a set of lanes and whatever their families. Scales are ln Q².

use std::ops::BitOr;

use multiversion::multiversion;

use super::family::AnyFamily;
use super::hooks::{Acting, Hooks};
use super::lane::Lane;
use super::lane_set::{LaneSet, PerLane};
use crate::event::job::Job;
use crate::{Direct, Hook, Restart, Settings};

/// A family, and the lanes whose systems it radiates in.
#[derive(Debug)]
pub(super) struct Member<F: ?Sized> {
    pub(super) family: Box<F>,
    pub(super) lanes: LaneSet,
    /// Those in which it has the highest trial.
    won: LaneSet,
    /// Whether it has a bounded number of radiators.
    is_bounded: bool,
    is_qcd: bool,
}

impl<F: AnyFamily + ?Sized> Member<F> {
    pub(super) fn new(family: Box<F>) -> Self {
        Self {
            is_bounded: family.is_bounded(),
            is_qcd: family.is_qcd(),
            family,
            lanes: LaneSet::default(),
            won: LaneSet::default(),
        }
    }
}

impl<F: ?Sized> Clone for Member<F>
where
    Box<F>: Clone,
{
    fn clone(&self) -> Self {
        Self { family: self.family.clone(), ..*self }
    }
}

/// All that a run of the chain works on.
pub(crate) struct Steps<'a, F: ?Sized> {
    settings: &'a Settings,
    lanes: &'a mut PerLane<Lane>,
    /// In the order of their numbers in the races.
    families: &'a mut [Member<F>],
    /// The lanes whose highest trial is that of a photon.
    photons: LaneSet,
    hooks: &'a mut Hooks,
    acting: Option<Acting<'a>>,
    /// The events of the lanes, and those that have to be told of each branching.
    jobs: &'a mut [Job],
    observed: LaneSet,
}

impl<'a, F: AnyFamily + ?Sized> Steps<'a, F> {
    pub(super) fn new(
        settings: &'a Settings,
        lanes: &'a mut PerLane<Lane>,
        families: &'a mut [Member<F>],
        (hooks, acting): (&'a mut Hooks, Option<Acting<'a>>),
        (jobs, observed): (&'a mut [Job], LaneSet),
    ) -> Self {
        let photons = LaneSet::default();
        Self { settings, lanes, families, photons, hooks, acting, jobs, observed }
    }

    /// Starts the race again in each lane that goes on, and gives those.
    pub(crate) fn draw_all_trials(&mut self, some: LaneSet) -> LaneSet {
        let racing = some.keep(|place| self.lanes[place].goes_on());
        for place in racing {
            self.lanes[place].race.clear();
        }
        for place in racing & self.hooks.sector {
            self.hooks.sector_vetoes[place].acts_on(&self.lanes[place].system);
        }
        // Every antenna counts as changed, four at a time.
        let (mut left, mut first) = (racing, 0);
        while !left.is_empty() {
            left = left.keep(|place| {
                let lane = &mut self.lanes[place];
                let count = lane.system.configuration.partons().len();
                lane.changed = [0, 1, 2, 3].map(|i| (first + i).min(count.saturating_sub(1)));
                first < count
            });
            self.draw_changed(left, |member| member.is_qcd);
            first += 4;
        }
        if self.settings.photons.is_some() {
            self.draw_changed(racing, |member| !member.is_qcd);
        }
        racing
    }

    /// Takes each lane down to its highest trial, and gives those that have one. Under a hook a lane
    /// goes no lower than the floor, and starts afresh from there with fewer trials.
    pub(crate) fn pick_winners(&mut self, some: LaneSet) -> LaneSet {
        let [winners, bounded] = pick_winners(self.lanes, some);
        self.sort_winners(winners, bounded);
        let Some(Acting { floor, .. }) = self.acting else { return winners };
        winners
            & some.keep(|place| {
                let lane = &mut self.lanes[place];
                if lane.failure.is_none() {
                    lane.scale = lane.scale.max(floor);
                }
                lane.scale > floor
            })
    }

    /// Gives the winners their channels and points, and keeps those inside the resolved phase space.
    pub(crate) fn draw_points(&mut self, some: LaneSet) -> LaneSet {
        self.by_winner(some, |family, lanes, some, _, _| family.draw_points(lanes, some))
    }

    /// The lanes whose hooks must see a trial before it is accepted. A mere veto comes first only if
    /// there are variations, so that a trial which it stops costs them no variance.
    pub(crate) fn with_hooks_first(&self) -> LaneSet {
        match (&self.acting, &self.settings.variations[..]) {
            (None | Some(Acting { only_vetoes: true, .. }), []) => LaneSet::default(),
            (Some(_), _) => LaneSet::ALL,
            (None, _) => self.hooks.sector,
        }
    }

    /// Gives trials their momenta, and keeps those that no hook vetoes.
    pub(crate) fn map_and_ask_hooks(&mut self, some: LaneSet) -> LaneSet {
        let photons = self.photons;
        self.by_winner(some, |family, lanes, some, hooks, acting| {
            family.map(lanes, some);
            let hooked =
                if acting.is_some() { some } else { some & (hooks.sector | hooks.own | photons) };
            if hooked.is_empty() {
                return some;
            }
            (some - hooked) | family.ask_hooks(lanes, hooked, hooks, acting)
        })
    }

    /// Keeps the trials that are accepted.
    pub(crate) fn accept(&mut self, some: LaneSet) -> LaneSet {
        let matched =
            (some & self.hooks.decays).keep(|place| self.lanes[place].system.decay.is_some());
        let accepted = self.by_winner(some - matched, |family, lanes, some, hooks, acting| {
            family.accept(lanes, some, acting.filter(|it| !it.only_vetoes).map(|_| &hooks.factors))
        });
        accepted | matched.keep(|place| self.accept_in_decay(place))
    }

    /// Whether a trial in a matched decay is accepted, with the matrix element for its first gluon.
    #[inline(never)]
    fn accept_in_decay(&mut self, place: usize) -> bool {
        let Lane { system, trial, .. } = &self.lanes[place];
        self.hooks.factors.reset();
        if let Some(exact) = system.exact_function(trial) {
            self.hooks.factors.match_to(exact, trial);
        }
        let accepted = self.by_winner(LaneSet::only(place), |family, lanes, only, hooks, _| {
            family.accept(lanes, only, Some(&hooks.factors))
        });
        !accepted.is_empty()
    }

    /// Gives vetoed winners their next trials, unless their lanes have failed.
    pub(crate) fn retry(&mut self, some: LaneSet) {
        self.by_winner(some, |family, lanes, some, _, _| {
            family.retry(lanes, some);
            some
        });
    }

    /// Carries out a hook's hardest direct branching where one comes before the lane's next ordinary
    /// branching or its end, and gives those lanes.
    pub(crate) fn branch_directly(&mut self, some: LaneSet) -> LaneSet {
        let Some(acting) = &mut self.acting else { return LaneSet::default() };
        some.keep(|place| self.lanes[place].failure.is_none()).keep(|place| {
            let lane = &mut self.lanes[place];
            match self.hooks.hardest_direct(acting, lane) {
                Ok(None) => return false,
                Ok(Some(Direct { steps, scale2, .. })) => {
                    for step in &steps {
                        self.jobs[place].observe(&lane.system.configuration, step.ends[0]);
                        lane.system.configuration.branch(step, self.settings.recoil);
                    }
                    lane.outcome.branchings += steps.len();
                    lane.scale = scale2.ln();
                }
                Err(error) => lane.fail(error),
            }
            true
        })
    }

    /// Carries out accepted trials, and gives the lanes that go on in this run of the chain.
    pub(crate) fn branch(&mut self, some: LaneSet) -> LaneSet {
        if some.is_empty() {
            return some;
        }
        for place in (some - self.photons) & self.observed {
            let Lane { system, trial, .. } = &self.lanes[place];
            self.jobs[place].observe(&system.configuration, trial.ends[0]);
        }
        let mut going_on =
            self.by_winner(some, |family, lanes, some, _, _| family.branch(lanes, some));
        for place in some & self.hooks.decays {
            self.hooks.decays.set(place, self.lanes[place].system.keeps_decay());
        }
        if self.settings.restart == Restart::Markov {
            going_on = going_on.keep(|place| {
                let lane = &mut self.lanes[place];
                lane.scale = lane.system.smallest_scale_squared(self.settings).ln().min(lane.scale);
                lane.goes_on()
            });
        }
        let is_asked_again = self.acting.as_ref().is_some_and(|it| !it.only_vetoes);
        if is_asked_again { LaneSet::default() } else { going_on }
    }

    /// Gives new trials to the radiators that a branching has changed. The others keep theirs, unless
    /// a Markov restart has skipped past them.
    pub(crate) fn draw_changed_trials(&mut self, mut some: LaneSet) {
        if some.is_empty() {
            return;
        }
        if !(some & self.photons).is_empty() {
            self.draw_all_trials(some & self.photons);
        }
        self.draw_changed(some - self.photons, |_| true);
        while self.settings.restart == Restart::Markov && !some.is_empty() {
            some = some.keep(|place| {
                let lane = &mut self.lanes[place];
                let (winner, scale) = lane.race.winner();
                lane.winner = winner;
                // The race may have rounded up a trial that was drawn just below it.
                scale > lane.scale + 1e-9
            });
            let bounded = some.keep(|place| self.lanes[place].has_bounded_winner());
            self.sort_winners(some, bounded);
            self.by_winner(some, |family, lanes, some, _, _| {
                family.redraw_winners(lanes, some);
                some
            });
        }
    }

    #[inline(always)]
    fn draw_changed(&mut self, some: LaneSet, is_due: impl Fn(&Member<F>) -> bool) {
        for Member { family, lanes, .. } in self.families.iter_mut().filter(|member| is_due(member))
        {
            if !(some & *lanes).is_empty() {
                family.draw(self.lanes, some & *lanes);
            }
        }
    }

    /// Notes which family has won in each of some lanes, of which those with a
    /// [bounded winner](Lane::has_bounded_winner) are known.
    #[inline(always)]
    fn sort_winners(&mut self, some: LaneSet, mut bounded: LaneSet) {
        let (unbounded, lanes) = (some - bounded, &*self.lanes);
        // Of a system's bounded families, the one with the highest number has the first slots.
        let mut families = &mut self.families[..];
        let mut number = 0;
        while let [member, later @ ..] = families {
            member.won = member.lanes & if member.is_bounded { some & bounded } else { unbounded };
            if member.is_bounded && !member.won.is_empty() {
                let shared = later.iter().filter(|its| its.is_bounded).map(|its| its.lanes);
                let doubtful = member.won & shared.fold(LaneSet::default(), BitOr::bitor);
                let is_lost = |place: usize| lanes[place].winner < lanes[place].first_slot(number);
                member.won = member.won - doubtful.keep(is_lost);
                bounded = bounded - member.won;
            }
            if !member.is_qcd {
                self.photons = member.won;
            }
            (families, number) = (later, number + 1);
        }
    }

    /// Has each family take a step for the lanes that it has won, and joins what they give back.
    #[inline(always)]
    fn by_winner(
        &mut self,
        mut some: LaneSet,
        step: impl Fn(&mut F, &mut PerLane<Lane>, LaneSet, &mut Hooks, Option<&mut Acting>) -> LaneSet,
    ) -> LaneSet {
        let (mut result, mut families) = (LaneSet::default(), self.families.iter_mut());
        while !some.is_empty()
            && let Some(Member { family, won, .. }) = families.next()
        {
            let own = some & *won;
            if !own.is_empty() {
                result = result | step(family, self.lanes, own, self.hooks, self.acting.as_mut());
                some = some - own;
            }
        }
        result
    }
}

/// The lanes that have a winner, and those in which it is a bounded one.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
fn pick_winners(lanes: &mut PerLane<Lane>, some: LaneSet) -> [LaneSet; 2] {
    let (mut winners, mut bounded) = (LaneSet::default(), LaneSet::default());
    for place in some {
        winners.insert_if(place, lanes[place].pick_winner());
        bounded.insert_if(place, lanes[place].has_bounded_winner());
    }
    [winners, bounded]
}
