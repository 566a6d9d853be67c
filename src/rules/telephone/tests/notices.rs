use crate::rules::tests::prelude::*;

cases!(long_notices);

fn long_notices(seen: &mut Seen) {
    for (regime, from, to, rule) in [(Bt, A, C, Rule::BtLongNotice), (Btv, C, A, Rule::ContraviaLongNotice)] {
        let mut b = under(regime, plain(Bad), AC, &[(from, to)]);
        let leave = b.place(FIRST, MAIN).play_to(|action| action == notice(FIRST, from, AuthoriseNotice { to }));
        seen.contrast(rule, (&b, notice(FIRST, from, Notify { to })), (&b, notice(FIRST, from, Notify { to: B })));
        seen.until(rule, &mut b, notice(FIRST, from, Notify { to }), |b| b.act(leave));
    }
    let waiting = |block| under(Bt, plain(block), AC, &[(A, C)]).place(FIRST, MAIN).clone();
    let long = notice(FIRST, A, AuthoriseNotice { to: C });
    seen.contrast(Rule::BanalisedNoticePerHop, (&waiting(Bab), long), (&waiting(Bau), long));
}
