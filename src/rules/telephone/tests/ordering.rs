use crate::rules::tests::prelude::*;

cases!(orders);

fn orders(seen: &mut Seen) {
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
