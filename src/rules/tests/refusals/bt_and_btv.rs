//! Routes, BA and BLA, and a BT or BTV from its order to its end.

use super::*;

pub fn routes(seen: &mut Seen) {
    let mut b = Bench::new(plain(Bad), &[(A, C), (A, C)]);
    b.place(FIRST, MAIN);
    let appear = |track| Action::Move(SECOND, Move::Appear(track));
    seen.contrast(Rule::StationTrackTaken, (&b, appear(MAIN)), (&b, appear(LOOP)));
    b.place(SECOND, LOOP);
    let (clear, route) = (Interlocking::ClearSignal(b.signal(A, "S1/1")), b.exit(FIRST, Track::I, false));
    let Action::Interlocking(Interlocking::SetRoute { passage, .. }) = route else { unreachable!() };
    let (cancel, second_route) = (Interlocking::CancelRoute(passage), b.exit(SECOND, Track::I, false));
    let free = b.clone();
    seen.until(Rule::SignalNeedsRoute, &mut b, clear, |b| b.act(route));
    seen.contrast(Rule::NotApplicable, (&free, cancel), (&b, cancel));
    seen.contrast(Rule::RouteConflict, (&b, second_route), (&free, second_route));
    seen.until(Rule::StopAtSignal, &mut b, Action::Move(FIRST, Move::Advance), |b| b.act(clear));
    let mut too_close = b.clone();
    too_close.act(Action::Move(FIRST, Move::ComeTooClose(b.signal(A, "S1/1"))));
    seen.contrast(Rule::RouteInUse, (&too_close, cancel), (&b, cancel));
    for rule in [Rule::ContraviaNeedsBtv, Rule::NoWrongLineAspect] {
        seen.contrast(rule, (&free, free.exit(FIRST, Track::II, true)), (&free, free.exit(FIRST, Track::I, true)));
    }
}

pub fn missing_equipment(seen: &mut Seen) {
    let mut b = Bench::new(without_exit(plain(Bau), A, LOOP, Direction::Up), &[(A, B), (A, B)]);
    b.place(FIRST, MAIN).place(SECOND, LOOP);
    seen.contrast(Rule::NoExitSignal, (&b, b.exit(SECOND, Track::I, true)), (&b, b.exit(FIRST, Track::I, true)));

    // Trains off the branch run toward A, so one from A that takes it can go no further.
    let mut junction = plain(Bau);
    junction.stations[1].branch = Some(Direction::Down);
    let [through, ending] = [C, B].map(|to| {
        let mut b = Bench::new(junction.clone(), &[(A, to)]);
        b.place(FIRST, MAIN).clear_exit(FIRST, Track::I);
        b
    });
    let onto_branch = through.entry(FIRST, B, Track::I, StationTrack::Branch);
    seen.contrast(Rule::NoWayOn, (&through, onto_branch), (&ending, onto_branch));
}

pub fn nominal_block(seen: &mut Seen) {
    for (block, [canton, direction, out_of_order]) in [
        (Bau, [Rule::BaCantonFree, Rule::BaDirection, Rule::BaOutOfOrder]),
        (Blau, [Rule::BlaCantonFree, Rule::BlaDirection, Rule::BlaOutOfOrder]),
        (Bsl, [Rule::BslCantonFree, Rule::BslDirection, Rule::BslOutOfOrder]),
        (Bca, [Rule::BcaCantonFree, Rule::BcaDirection, Rule::BcaOutOfOrder]),
    ] {
        let mut b = Bench::new(plain(block), &[(A, B), (A, B), (B, A)]);
        b.place(FIRST, MAIN).place(SECOND, LOOP).place(TrainId(2), LOOP);
        let [first, second, opposing] = [FIRST, SECOND, TrainId(2)].map(|train| b.exit(train, Track::I, true));
        let idle = b.clone();
        seen.contrast(
            out_of_order,
            (idle.clone().act(Order::FailBlock { stretch: AB, track: None }), first),
            (&idle, first),
        );
        seen.contrast(
            Rule::TrackClosed,
            (idle.clone().act(Order::CloseTrack { stretch: AB, track: None }), first),
            (&idle, first),
        );
        seen.contrast(direction, (b.act(first), opposing), (&idle, opposing));
        b.advance(FIRST, if matches!(block, Bau | Bca) { 2 } else { 3 });
        let entry = b.entry(FIRST, B, Track::I, MAIN);
        seen.until(canton, &mut b, second, |b| {
            if matches!(block, Bau | Bca) { b.advance(FIRST, 1) } else { b.act(entry).advance(FIRST, 2) }
        });
    }
    let past = |opening| Bench::new(with_closed(plain(Bau), B, opening), &[(A, C)]).place(FIRST, MAIN).clone();
    let (nc, ac) = (past(Opening::Nc), past(Opening::Ac));
    seen.contrast(Rule::NcStationClosed, (&nc, nc.exit(FIRST, Track::I, true)), (&ac, ac.exit(FIRST, Track::I, true)));
}

pub fn orders(seen: &mut Seen) {
    let (bt, btv, restore) = (establish(Bt, AB), establish(Btv, AB), Order::Restore { stretch: AB, track: ON_I });
    let empty = |line| Bench::new(line, &[]);
    for block in [Bau, Bab, Blau, Blab] {
        seen.contrast(Rule::BtvNeedsPlainDouble, (&empty(plain(block)), btv), (&empty(plain(Blad)), btv));
    }
    let failed = |line| empty(line).act(Order::FailBlock { stretch: AB, track: ON_I }).clone();
    seen.contrast(Rule::CtcBtvNeedsBlock, (&failed(line(Bad, true)), btv), (&failed(in_ml(Bad)), btv));
    let cut = |track| empty(plain(Bad)).act(Order::CloseTrack { stretch: AB, track: Some(track) }).clone();
    seen.contrast(Rule::TrackClosed, (&cut(Track::I), btv), (&cut(Track::II), btv));
    let closed = |station| empty(with_closed(plain(Bad), station, Opening::Ac));
    seen.contrast(Rule::BlockBetweenOpenStations, (&closed(A), bt), (&closed(B), bt));
    seen.until(Rule::OtherRegimeEndsFirst, &mut under(Btv, line(Bad, true), AB, &[]), bt, |b| {
        b.act(restore).play_out()
    });
    let mut b = under(Bt, plain(Bad), AB, &[]);
    seen.contrast(Rule::OneRegimePerTrack, (&b, bt), (&b, establish(Bt, BC)));
    seen.contrast(Rule::NothingToRestore, (&empty(plain(Bad)), restore), (&b, restore));
    b.act(Order::RepairBlock { stretch: AB, track: None }).act(restore);
    seen.until(Rule::RestorationUnderWay, &mut b, bt, Bench::play_out);
}

pub fn modes(seen: &mut Seen) {
    let (to_ml, to_mc) = (Order::SetControl(B, Control::Local), Order::SetControl(B, Control::Central));
    seen.contrast(Rule::McNeedsCtc, (&Bench::new(plain(Bad), &[]), to_mc), (&Bench::new(in_ml(Bad), &[]), to_mc));
    let mut b = Bench::new(line(Bad, true), &[]);
    seen.until(Rule::MlNeedsRc, &mut b, to_ml, |b| b.act(Order::Staff(B)));
    seen.contrast(Rule::CtcBtStationsInMc, (b.clone().order_bt(AB), to_ml), (b.order_btv(AB), to_ml));
    for (regime, rule) in [(Bt, Rule::TakingPartNeedsMl), (Btv, Rule::BtvTakingPartNeedsMl)] {
        let pair = under(regime, in_ml(Bad), AB, &[]);
        seen.contrast(rule, (&pair, to_mc), (&pair, Order::SetControl(C, Control::Central)));
    }
}

pub fn establishing_between_stations(seen: &mut Seen) {
    for (regime, [authorisation, closing, proposal, arrival]) in [
        (Bt, [Rule::BtAuthorisation, Rule::BtExitsClosed, Rule::BtProposal, Rule::BtLastTrainArrived]),
        (Btv, [Rule::BtvAuthorisation, Rule::BtvExitsClosed, Rule::BtvProposal, Rule::BtvLastTrainArrived]),
    ] {
        let mut b = Bench::new(plain(Bad), &[(A, C), (A, C)]);
        b.place(FIRST, MAIN).clear_exit(FIRST, Track::I).advance(FIRST, 3).act(establish(regime, AB));
        let propose = |by, last| formality(AB, Propose { by, last });
        let right = propose(A, Some(FIRST));
        seen.too_early(authorisation, &b, right);
        seen.until(closing, b.act(formality(AB, Authorise)), right, |b| b.act(formality(AB, CloseExits(A))));
        seen.contrast(proposal, (&b, propose(B, None)), (&b, right));
        seen.contrast(proposal, (&b, propose(A, None)), (&b, right));
        b.act(right).place(SECOND, MAIN);
        seen.too_early(arrival, &b, formality(AB, Agree));
        seen.too_early(regime.pick(Rule::NotYetInForce, Rule::BtvNotYetInForce), &b, dispatch(SECOND, A, Ask));
    }
    let mut single = Bench::new(plain(Bau), &[]);
    single
        .order_bt(AB)
        .act(formality(AB, CloseExits(A)))
        .act(formality(AB, Authorise))
        .act(formality(AB, Propose { by: A, last: None }));
    seen.until(Rule::BtEndsClosed, &mut single, formality(AB, Agree), |b| b.act(formality(AB, CloseExits(B))));
}

pub fn establishing_by_the_ctc(seen: &mut Seen) {
    for (regime, free) in [(Bt, Rule::BtStretchFree), (Btv, Rule::BtvStretchFree)] {
        let mut b = Bench::new(line(Bad, true), &[(A, D)]);
        b.place(FIRST, MAIN).clear_exit(FIRST, Track::I).advance(FIRST, 3).act(establish(regime, AC));
        seen.too_early(free, &b, formality(AC, Start));
        seen.too_early(regime.pick(Rule::BtEndsClosed, Rule::BtvEndsClosed), &b, formality(AC, ConfirmFree));
        seen.too_early(free, b.act(formality(AC, CloseExits(A))), formality(AC, ConfirmFree));
    }
    let mut b = Bench::new(line(Bad, true), &[(A, C)]);
    b.order_bt(AC);
    seen.too_early(Rule::CtcBtNotYetInForce, b.clone().place(FIRST, MAIN), dispatch(FIRST, A, Book { to: C }));
    seen.too_early(Rule::CtcCallsForRcs, &b, formality(AC, Start));
    seen.too_early(Rule::ThroughRoutes, &b, formality(AC, Start));

    let mut growing = under(Bt, line(Bad, true), AB, &[(A, B)]);
    growing.place(FIRST, MAIN).play_to(is_advance);
    seen.too_early(Rule::CtcBtOneCanton, growing.order_bt(BC), formality(BC, Start));
}

pub fn bt_cycle(seen: &mut Seen) {
    let mut b = under(Bt, plain(Bad), AC, &[(A, C), (A, B)]);
    b.act(Action::Move(FIRST, Move::Appear(MAIN)));
    let go = dispatch(FIRST, A, Go);
    for rule in [Rule::LineGranted, Rule::ExitRouteSet, Rule::BtNotice, Rule::GoWhenReady] {
        seen.too_early(rule, &b, go);
    }
    let granted = [dispatch(FIRST, A, Ask), dispatch(FIRST, A, Grant)];
    b.act(b.exit(FIRST, Track::I, false));
    let (clear, entry) = (Interlocking::ClearSignal(b.signal(A, "S1/1")), b.entry(FIRST, B, Track::I, MAIN));
    seen.until(Rule::EntryAfterGranting, &mut b.clone(), entry, |b| b.act(granted[0]).act(granted[1]));
    seen.until(Rule::AskAfterGranting, &mut b, dispatch(FIRST, B, Ask), |b| b.act(granted[0]).act(granted[1]));

    let mut nominal = Bench::new(plain(Bad), &[(A, C)]);
    nominal.place(FIRST, MAIN);
    nominal.act(nominal.exit(FIRST, Track::I, false));
    seen.contrast(Rule::BtExitsStayAtStop, (&b, clear), (&nominal, clear));

    b.play_to(|action| action == go);
    let before_go = b.clone();
    seen.contrast(
        Rule::StopBeforeCancelling,
        (b.act(go), dispatch(FIRST, A, Cancel)),
        (&before_go, dispatch(FIRST, A, Cancel)),
    );
    b.advance(FIRST, 2).place(SECOND, LOOP);
    seen.too_early(Rule::ArrivalComplete, &b, dispatch(FIRST, A, ReportArrival));
    seen.too_early(Rule::CantonFree, b.act(dispatch(SECOND, A, Ask)), dispatch(SECOND, A, Grant));

    // Coming off a working block, the train has to stop for its notice.
    let mut running = under(Bt, plain(Bad), BC, &[(A, C)]);
    running.place(FIRST, MAIN).play_to(|action| action == Action::Move(FIRST, Move::Halt));
    seen.too_early(Rule::NoticeAtStandstill, &running, dispatch(FIRST, B, Notify { to: C }));
}

pub fn btv_cycle(seen: &mut Seen) {
    let mut b = under(Btv, plain(Bad), AB, &[(B, A), (A, B)]);
    b.place(FIRST, MAIN);
    seen.too_early(Rule::ContraviaNotice, &b, dispatch(FIRST, B, Go));
    b.act(dispatch(FIRST, B, Ask)).act(dispatch(FIRST, B, Grant));
    seen.contrast(
        Rule::ContraviaExitsStayAtStop,
        (&b, b.exit(FIRST, Track::I, true)),
        (&b, b.exit(FIRST, Track::I, false)),
    );
    b.place(SECOND, MAIN).act(dispatch(SECOND, A, Ask));
    seen.too_early(Rule::BtvNoOpposingTrain, &b, dispatch(SECOND, A, Grant));
    seen.too_early(Rule::LineGranted, &b, b.exit(SECOND, Track::I, true));
}

pub fn ctc_cycle(seen: &mut Seen) {
    let mut bt = under(Bt, line(Bad, true), AC, &[(A, C)]);
    seen.too_early(Rule::CtcBooksTrain, bt.place(FIRST, MAIN), dispatch(FIRST, A, Notify { to: C }));
    let unlock = Interlocking::UnlockThrough(B, Track::I);
    seen.contrast(Rule::ThroughRoutes, (bt.clone().act(dispatch(FIRST, A, Book { to: C })), unlock), (&bt, unlock));

    let mut b = under(Btv, line(Bad, true), AC, &[(C, A)]);
    b.place(FIRST, MAIN);
    seen.contrast(
        Rule::CtcBtvStationByStation,
        (&b, dispatch(FIRST, C, Book { to: A })),
        (&b, dispatch(FIRST, C, Book { to: B })),
    );
    seen.too_early(Rule::CtcChecksContravia, &b, dispatch(FIRST, C, Notify { to: B }));
    let mut normal = under(Btv, line(Bad, true), AC, &[(A, C)]);
    normal.place(FIRST, MAIN);
    seen.too_early(Rule::CtcBtvBooksTrain, &normal, normal.exit(FIRST, Track::I, true));
    b.play_to(is_advance);
    b.act(b.entry(FIRST, B, Track::I, MAIN)).advance(FIRST, 8);
    seen.until(Rule::CtcLogsContravia, &mut b, dispatch(FIRST, C, ReportArrival), |b| {
        b.act(dispatch(FIRST, C, LogDeparture))
    });
}

pub fn long_notices(seen: &mut Seen) {
    for (regime, from, to, rule) in [(Bt, A, C, Rule::BtLongNotice), (Btv, C, A, Rule::ContraviaLongNotice)] {
        let mut b = under(regime, plain(Bad), AC, &[(from, to)]);
        let leave = b.place(FIRST, MAIN).play_to(|action| action == dispatch(FIRST, from, AuthoriseNotice { to }));
        seen.contrast(rule, (&b, dispatch(FIRST, from, Notify { to })), (&b, dispatch(FIRST, from, Notify { to: B })));
        seen.until(rule, &mut b, dispatch(FIRST, from, Notify { to }), |b| b.act(leave));
    }
    let waiting = |block| under(Bt, plain(block), AC, &[(A, C)]).place(FIRST, MAIN).clone();
    let long = dispatch(FIRST, A, AuthoriseNotice { to: C });
    seen.contrast(Rule::BanalisedNoticePerHop, (&waiting(Bab), long), (&waiting(Bau), long));
}

pub fn restoring(seen: &mut Seen) {
    let (repair, propose) = (Order::RepairBlock { stretch: AB, track: None }, formality(AB, ProposeEnd { by: A }));
    seen.until(Rule::RestoreNeedsRepair, &mut under(Bt, plain(Bad), AB, &[]), propose, |b| b.act(repair));
    let under_way = |regime, line, journey| {
        let mut b = under(regime, line, AB, &[journey]);
        b.place(FIRST, MAIN).play_to(is_advance);
        b.advance(FIRST, 2).act(repair).clone()
    };
    seen.until(Rule::RestoreAfterLastTrain, &mut under_way(Bt, plain(Blad), (A, B)), propose, Bench::play_out);
    seen.until(
        Rule::CtcRestoresWhenFree,
        &mut under_way(Bt, line(Bad, true), (A, B)),
        formality(AB, End),
        Bench::play_out,
    );
    let mut bad = under_way(Bt, plain(Bad), (A, B));
    seen.until(Rule::NoticeEndsWithBt, &mut bad, Action::EndNotice(FIRST), |b| {
        b.act(propose).act(formality(AB, AgreeEnd))
    });
    for (ctc, rule, end) in
        [(false, Rule::BtvEndsAfterLastTrain, propose), (true, Rule::CtcEndsBtvWhenFree, formality(AB, End))]
    {
        seen.contrast(
            rule,
            (&under_way(Btv, line(Bad, ctc), (B, A)), end),
            (&under_way(Btv, line(Bad, ctc), (A, B)), end),
        );
    }
}

pub fn rebase(seen: &mut Seen) {
    // Only where signals divide cantons does a driver who passes one by himself run on sight.
    let behind_a_train = |block| {
        let mut b = Bench::new(with_closed(plain(block), B, Opening::Ac), &[(A, C), (A, C)]);
        b.place(FIRST, MAIN).play_to(|action| matches!(action, Action::Interlocking(Interlocking::SetRoute { passage, .. }) if passage.station == C));
        let exit = b.place(SECOND, MAIN).exit(SECOND, Track::I, false);
        let site = crate::line::Site::Gate(B, crate::line::Gate::Exit(MAIN, Direction::Up));
        let miss = Action::Move(SECOND, Move::MissSignal(b.signal(A, "S1/1")));
        b.act(exit).force(miss);
        b.act(Order::Signal { site, fault: Some(SignalFault::AtStop) }).act(Action::Tell(SECOND, B));
        while let Some(step) = guide::next_move(b.world(), b.train(SECOND)) {
            b.act(step);
        }
        let pass = Action::Move(SECOND, Move::PassOnOwnCheck(b.signal(B, "S1/1")));
        (b, pass)
    };
    let (refused, allowed) = (behind_a_train(Blad), behind_a_train(Bsl));
    seen.contrast(Rule::TrainInCantonAhead, (&refused.0, refused.1), (&allowed.0, allowed.1));

    let mut b = Bench::new(line(Blad, true), &[(A, B), (A, B)]);
    b.place(FIRST, MAIN)
        .clear_exit(FIRST, Track::I)
        .advance(FIRST, 4)
        .act(Order::FailBlock { stretch: AB, track: None })
        .place(SECOND, MAIN);
    b.act(b.exit(SECOND, Track::I, false));
    let (rebase, entry) = (Action::Rebase(SECOND, b.signal(A, "S1/1")), b.entry(FIRST, B, Track::I, MAIN));
    seen.until(Rule::RebaseWayFree, &mut b, rebase, |b| {
        b.act(entry).advance(FIRST, 2).act(obtain(SECOND, A, Clearance::LastTrainChecked))
    });
}
